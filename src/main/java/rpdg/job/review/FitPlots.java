package rpdg.job.review;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.job.report.LineChart;
import rpdg.job.report.LineChart.ChartAxis;
import rpdg.job.report.LineChart.Series;
import rpdg.job.report.Page;
import rpdg.job.report.Section;
import rpdg.job.review.Forecasts.Forecast;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.loss.Link;
import rpdg.terms.cell.Words;

/**
 * How predictions meet the labels: ROC and calibration for classes, lift and residuals for numbers.
 *
 * @param source such as "training"
 */
record FitPlots(TrainedModel model, List<ScoredRow> rows, String source) implements Section {
  private static final int GROUPS = 10;
  private static final int ROC_POINTS = 100;

  @Override
  public void write(Page page) {
    String from = " From " + Words.count(rows.size(), source + " row") + ".";
    if (model.loss().link().classifies()) {
      String pooled =
          model.coefficients().outputs() > 1 ? " Each class counts against all others." : "";
      Forecasts forecasts = ofClasses();
      plot(
          page,
          "ROC curve",
          roc(forecasts),
          "The nearer to the top left, the better the model ranks." + pooled + from);
      if (model.loss().link() != Link.SIGN) {
        plot(
            page,
            "Calibration",
            calibration(forecasts),
            "On the diagonal, probabilities can be taken at their word." + pooled + from);
      }
    } else {
      boolean rates = model.preparation().exposure();
      plot(
          page,
          "Lift",
          lift(ofNumbers(rates), rates),
          "Rows in groups of equal weight, by their prediction. The lines should be steep, and agree."
              + from);
      plot(
          page,
          "Residuals",
          residuals(ofNumbers(false)),
          "The label less the prediction. A bend in the mean calls for a curve or an interaction."
              + from);
    }
  }

  private static void plot(Page page, String heading, LineChart chart, String note) {
    page.heading(heading);
    page.note(page.chart(chart) ? note : "There is no plot of these rows.");
  }

  /** Of many classes, a row gives its own and one other, which stands for all the rest. */
  private Forecasts ofClasses() {
    List<Forecast> all = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      ScoredRow row = rows.get(i);
      double[] logs = model.loss().logProbabilities(row.margins());
      int others = logs.length - 1;
      int own = (int) row.label();
      if (others == 1) {
        all.add(new Forecast(Math.exp(logs[1]), own, row.weight()));
      } else {
        all.add(new Forecast(Math.exp(logs[own]), 1, row.weight()));
        all.add(
            new Forecast(
                Math.exp(logs[(own + 1 + i % others) % logs.length]), 0, others * row.weight()));
      }
    }
    return Forecasts.sorted(all);
  }

  private Forecasts ofNumbers(boolean rates) {
    List<Forecast> all = new ArrayList<>();
    for (ScoredRow row : rows) {
      double exposure = rates ? Math.exp(row.offset()) : 1;
      double predicted = model.loss().predict(row.margins());
      // A group's rate is its total over its exposure, whatever the fit made of the exposure.
      double weight = row.weight() * Math.pow(exposure, 1 - model.preparation().exposurePower());
      all.add(new Forecast(predicted / exposure, row.label() / exposure, weight));
    }
    return Forecasts.sorted(all);
  }

  static LineChart roc(Forecasts forecasts) {
    double positives = forecasts.sum(Forecast::observed);
    double negatives = forecasts.weight() - positives;
    List<Forecasts> groups =
        forecasts.groups(
            ROC_POINTS, each -> each.weight() / (each.observed() == 1 ? positives : negatives));
    double[] wrong = new double[groups.size() + 1];
    double[] found = new double[wrong.length];
    for (int i = 1; i < wrong.length; i++) {
      Forecasts group = groups.get(groups.size() - i);
      found[i] = found[i - 1] + group.sum(Forecast::observed) / positives;
      wrong[i] = wrong[i - 1] + group.sum(each -> 1 - each.observed()) / negatives;
    }
    return new LineChart(
        "",
        ChartAxis.linear("false positive rate"),
        ChartAxis.linear("true positive rate"),
        List.of(new Series("model", wrong, found), diagonal("chance", 1)));
  }

  /** Half of a group's size is its rows and half its expected events, which may be rare. */
  static LineChart calibration(Forecasts forecasts) {
    double mean = forecasts.predicted();
    List<Forecasts> groups =
        forecasts.groups(GROUPS, each -> each.weight() * (mean + each.predicted()));
    return new LineChart(
        "",
        ChartAxis.linear("predicted probability"),
        ChartAxis.linear("observed share"),
        List.of(
            Series.of("model", groups, Forecasts::predicted, Forecasts::observed),
            diagonal("calibrated", groups.get(groups.size() - 1).predicted())));
  }

  static LineChart lift(Forecasts forecasts, boolean rates) {
    List<Forecasts> groups = forecasts.groups(GROUPS, Forecast::weight);
    double[] numbers = IntStream.rangeClosed(1, groups.size()).asDoubleStream().toArray();
    return new LineChart(
        "",
        ChartAxis.linear("group"),
        ChartAxis.linear(rates ? "label for a unit of exposure" : "mean label"),
        List.of(
            new Series("observed", numbers, column(groups, Forecasts::observed)),
            new Series("predicted", numbers, column(groups, Forecasts::predicted))));
  }

  static LineChart residuals(Forecasts forecasts) {
    List<Forecasts> groups = forecasts.groups(2 * GROUPS, Forecast::weight);
    List<Series> lines = new ArrayList<>();
    lines.add(Series.of("mean", groups, Forecasts::predicted, g -> g.observed() - g.predicted()));
    // Among rare events, the quantiles only mirror the prediction, and dwarf the mean.
    if (forecasts.sum(each -> each.observed() == 0 ? 0 : 1) > 0.2 * forecasts.weight()) {
      lines.add(
          Series.of("90% below", groups, Forecasts::predicted, g -> g.residual(0.9)).withDashes());
      lines.add(
          Series.of("10% below", groups, Forecasts::predicted, g -> g.residual(0.1)).withDashes());
    }
    return new LineChart("", ChartAxis.linear("prediction"), ChartAxis.linear("residual"), lines);
  }

  private static Series diagonal(String name, double end) {
    return new Series(name, new double[] {0, end}, new double[] {0, end}, true);
  }

  private static double[] column(List<Forecasts> groups, ToDoubleFunction<Forecasts> value) {
    return groups.stream().mapToDouble(value).toArray();
  }
}
