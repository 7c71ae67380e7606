package rpdg.job.report;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.ml.fit.Fitted;
import rpdg.terms.cell.Words;

/**
 * The fits of a path: how the largest coefficients grow as the penalty falls, and a row for each.
 */
record PathSection(TrainResult result) implements Section {
  /** With the line at the model's penalty, each has a colour of its own. */
  private static final int DRAWN = 5;

  private static final int LONGEST_NAME = 48;

  @Override
  public void write(Page page) {
    if (result.path().size() < 2) {
      return;
    }
    page.heading("Regularisation path");
    List<ListedCoefficient> largest = ListedCoefficient.largest(result.model(), DRAWN);
    if (!largest.isEmpty() && page.chart(chart(largest))) {
      page.note("The largest coefficients of this model, at each penalty. path.csv has all.");
    }
    page.table(
        List.of("Penalty", "Objective", "Not zero", "Stop"),
        result.path().stream().map(this::row).toList());
  }

  private LineChart chart(List<ListedCoefficient> drawn) {
    List<Series> lines = new ArrayList<>();
    for (ListedCoefficient entry : drawn) {
      lines.add(
          Series.of(
              StringUtils.abbreviateMiddle(entry.name(result.model()), "…", LONGEST_NAME),
              result.path(),
              Fitted::regParam,
              fitted -> fitted.fit().coefficients().get(entry.output(), entry.column())));
    }
    lines.add(Series.upright("this model", result.model().regParam(), lines));
    return new LineChart("", ChartAxis.log("penalty"), ChartAxis.linear("coefficient"), lines);
  }

  private List<String> row(Fitted<?> fitted) {
    boolean chosen = fitted.regParam() == result.model().regParam();
    return List.of(
        Words.number(fitted.regParam(), 4) + (chosen ? " (this model)" : ""),
        Words.number(fitted.fit().outcome().last().objective(), 6),
        Long.toString(fitted.fit().coefficients().nonZero()),
        fitted.stopReason().label());
  }
}
