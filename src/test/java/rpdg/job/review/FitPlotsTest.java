package rpdg.job.review;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import rpdg.job.report.LineChart.Series;
import rpdg.job.review.Forecasts.Forecast;

/** The curves of five weighted rows, worked out on paper. */
class FitPlotsTest {
  private final Forecasts rows =
      Forecasts.sorted(
          List.of(
              new Forecast(0.9, 1, 2),
              new Forecast(0.5, 0, 3),
              new Forecast(0.1, 0, 3),
              new Forecast(0.5, 1, 1),
              new Forecast(0.1, 1, 1)));

  @Test
  void tiesAreOneStepOfTheRocCurve() {
    Series curve = FitPlots.roc(rows).series().get(0);

    assertThat(curve.x()).containsExactly(0, 0, 0.5, 1);
    assertThat(curve.y()).containsExactly(0, 0.5, 0.75, 1);
  }

  @Test
  void rareEventsHaveOnlyTheirMeanResidual() {
    Forecasts rare = new Forecasts(List.of(new Forecast(0.25, 0, 15), new Forecast(0.25, 1, 1)));

    assertThat(FitPlots.residuals(rare).series())
        .singleElement()
        .satisfies(mean -> assertThat(mean.y()).containsExactly(-0.1875));
  }

  @Test
  void groupsHaveWeightedMeansAndQuantiles() {
    Series calibration = FitPlots.calibration(rows).series().get(0);
    List<Series> residuals = FitPlots.residuals(rows).series();

    assertThat(calibration.x()).containsExactly(new double[] {0.1, 0.5, 0.9}, within(1e-12));
    assertThat(calibration.y()).containsExactly(0.25, 0.25, 1);
    assertThat(FitPlots.lift(rows, false).series().get(0).y()).containsExactly(0.25, 0.25, 1);
    assertThat(residuals.get(0).y())
        .containsExactly(new double[] {0.15, -0.25, 0.1}, within(1e-12));
    assertThat(residuals.get(1).y()).containsExactly(new double[] {0.9, 0.5, 0.1}, within(1e-12));
    assertThat(residuals.get(2).y()).containsExactly(new double[] {-0.1, -0.5, 0.1}, within(1e-12));
  }
}
