package rpdg.job.report;

import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.linear.folds.FoldError;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.Selection;
import rpdg.terms.cell.Words;

/** The held-out error against the penalty, and the choice that it led to. */
public record FoldSection(CrossValidated<?> result) implements Section {
  /** The choice in a sentence. There must be errors. */
  public String choice() {
    FoldError chosen = result.errors().get(result.chosen());
    String rule =
        result.request().selection() == Selection.BEST
            ? "has the least held-out error"
            : "is the strongest within one standard error of the best";
    return "In %d-fold cross-validation%s, --reg-param %s %s: %s %s, with standard error %s."
        .formatted(
            result.folds(),
            result.request().forward() ? " forward in time" : "",
            Words.number(chosen.regParam(), 6),
            rule,
            result.request().measure().title(),
            Words.number(chosen.error(), 4),
            Words.number(chosen.stdError(), 2));
  }

  @Override
  public void write(Page page) {
    page.heading("Cross-validation");
    page.note(choice());
    boolean drawn = result.errors().size() > 1 && page.chart(chart());
    page.note(
        (drawn ? "The dashed band is one standard error to either side. " : "")
            + (result.request().forward()
                ? "Each period was scored by a model of the periods before it."
                : "Each row was scored by a model that was fitted without its fold.")
            + " folds.csv has the numbers.");
  }

  private LineChart chart() {
    List<FoldError> all = result.errors();
    Series mean = Series.of("held out", all, FoldError::regParam, FoldError::error);
    Series band =
        new Series(
            "± 1 s.e.", thereAndBack(mean.x(), mean.x()), thereAndBack(edge(-1), edge(1)), true);
    Series chosen = Series.upright("chosen", all.get(result.chosen()).regParam(), List.of(band));
    ChartAxis error = ChartAxis.linear(result.request().measure().title());
    return new LineChart("", ChartAxis.log("penalty"), error, List.of(mean, band, chosen));
  }

  private double[] edge(int side) {
    return result.errors().stream().mapToDouble(at -> at.error() + side * at.stdError()).toArray();
  }

  /** One outline: along the first values, and back along the second. */
  private static double[] thereAndBack(double[] there, double[] back) {
    double[] outline = ArrayUtils.addAll(there, back);
    ArrayUtils.reverse(outline, there.length, outline.length);
    return outline;
  }
}
