package rpdg.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.Estimates;
import rpdg.ml.Inference;
import rpdg.ml.Inference.Estimate;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.terms.cell.Words;

/** The report's estimates with their intervals, its joint tests, and the measures of fit. */
public final class InferenceSection implements Section {

  private static final int MOST_LISTED = 300;

  private final InferenceTable table;
  private final Inference inference;
  private final Estimates estimates;

  /** What e to the power of a coefficient is called, if the link gives it a meaning. */
  private final @Nullable String ratio;

  public InferenceSection(InferenceTable table) {
    this.table = table;
    this.inference = table.inference();
    this.estimates = inference.estimates();
    this.ratio = ratio(estimates.glm());
  }

  public InferenceTable table() {
    return table;
  }

  static @Nullable String ratio(Glm glm) {
    if (glm.link().equals(PowerLink.LOG)) {
      return glm.distribution().unitDispersion() ? "Rate ratio" : "Ratio of means";
    }
    return glm.link() == ProbabilityLink.LOGIT
        ? "Odds ratio"
        : glm.link() == ProbabilityLink.CLOGLOG ? "Hazard ratio" : null;
  }

  @Override
  public void write(Page page) {
    page.heading("Estimates and 95% intervals");
    page.note(assumption());
    if (estimates.penalised()) {
      page.note(
          "Under a ridge, the intervals are for the shrunken coefficients that endless data would"
              + " give at this penalty. They leave out the ridge's bias.");
    }
    if (table.rows().anyMatch(row -> estimates.standing(row) == Estimates.Standing.BOUNDED)) {
      page.note("The intervals take each coefficient that has reached a bound as known.");
    }

    list(page);
    tests(page);
    measures(page);
  }

  private String assumption() {
    return switch (estimates.kind()) {
      case MODEL ->
          "The standard errors are the model's: they take rows to be independent%s, with the variance of the %s family."
              .formatted(
                  Double.isNaN(estimates.goodness().logLikelihood())
                      ? " given any random effects"
                      : "",
                  estimates.glm().distribution().label());
      case ROBUST ->
          "The standard errors are robust: they take rows to be independent, whatever their variance.";
      case CLUSTERED ->
          "The standard errors are clustered: they take the %s to be independent, whatever ties the rows within each."
              .formatted(Words.count(inference.clusters(), "cluster"));
    };
  }

  private boolean baseline(int row, Estimate at) {
    return at.status().equals("fixed")
        && at.coefficient() == 0
        && row < inference.numFeatures()
        && table.design().factor(row).isPresent();
  }

  private void list(Page page) {
    int features = inference.numFeatures();
    List<String> header = new ArrayList<>(List.of("Feature", "Coefficient", "Std. error", "p"));
    header.addAll(ratio == null ? List.of("95% interval") : List.of(ratio, "95% interval"));
    BitSet basis = BasisFunctions.of(table.design());
    IntStream listed = IntStream.range(0, features).filter(row -> !basis.get(row));
    page.figures(
        header,
        IntStream.concat(listed.limit(MOST_LISTED), IntStream.of(features))
            .mapToObj(this::cells)
            .toList());
    List<String> widened =
        table
            .rows()
            .filter(row -> !estimates.tails(row).equals(estimates.tails()))
            .mapToObj(row -> basis.get(row) ? table.design().groupName(row) : table.name(row))
            .distinct()
            .toList();
    if (!widened.isEmpty() && estimates.kind() == ErrorKind.MODEL) {
      page.note(
          "The p-values and intervals allow for the noise of the estimated variances, after Satterthwaite.");
    } else if (!widened.isEmpty()) {
      page.note(
          "Few %s carry %s, so the p-values and intervals there allow for how little is known of the standard error."
              .formatted(inference.clusters() > 0 ? "clusters" : "rows", Words.list(widened)));
    }
    if (features > MOST_LISTED || !basis.isEmpty()) {
      page.note(
          (basis.isEmpty() ? "" : "Curves are drawn under Effects. ")
              + "inference.csv has all "
              + Words.count(features, "feature")
              + ".");
    }
  }

  private List<String> cells(int row) {
    Estimate at = inference.estimate(row);
    String[] cells = new String[ratio == null ? 5 : 6];
    Arrays.fill(cells, "");
    cells[0] = table.name(row);
    cells[1] = figure(at.coefficient(), 4);
    if (Double.isNaN(at.stdError())) {
      cells[2] = baseline(row, at) ? "baseline" : at.status();
      return List.of(cells);
    }
    cells[2] = figure(at.stdError(), 3);
    cells[3] = chance(at.pValue());
    if (ratio != null) {
      cells[4] = shown(at.coefficient(), at);
    }
    cells[cells.length - 1] = shown(at.lower(), at) + " to " + shown(at.upper(), at);
    return List.of(cells);
  }

  /** A coefficient or its ratio, with digits enough to tell the interval's ends apart. */
  private String shown(double value, Estimate at) {
    double size = ratio == null ? Math.abs(value) : 1;
    int digits = (int) Math.max(3, Math.min(10, 2.5 + Math.log10(size / at.stdError())));
    return figure(ratio == null ? value : Math.exp(value), digits);
  }

  /** Keeps trailing zeros, or a limit of 0.9998 would read as exactly 1. */
  private static String figure(double value, int digits) {
    double size = Math.abs(value);
    return size == 0 || (size >= Math.pow(10, digits) && size < 1e12)
        ? Words.number(value, digits)
        : String.format(Locale.ROOT, "%." + digits + "g", value);
  }

  private static String chance(double pValue) {
    return Double.isNaN(pValue) ? "none" : pValue < 1e-4 ? "< 0.0001" : figure(pValue, 2);
  }

  private void tests(Page page) {
    List<List<String>> rows = new ArrayList<>();
    for (InferenceTable.TermTest term : table.tests()) {
      Inference.JointTest test = term.test();
      String statistic =
          Double.isNaN(test.statistic()) ? "none" : Words.number(test.statistic(), 4);
      rows.add(
          List.of(
              term.term(),
              Integer.toString(test.coefficients()),
              statistic,
              chance(test.pValue())));
    }
    if (!rows.isEmpty()) {
      page.heading("Joint tests");
      page.note(
          "Each is Wald's test that all coefficients of the terms are 0, but for any that is fixed or"
              + " at a bound. There is none if one is undetermined, or if the clusters are too few.");
      page.figures(List.of("Terms", "Coefficients", "Statistic", "p"), rows);
    }
  }

  private void measures(Page page) {
    page.heading("Measures of fit");
    page.figures(
        List.of("Measure", "Value"),
        List.of(
            measure("Pearson's dispersion", inference.pearsonDispersion(), 4),
            measure("Deviance", inference.deviance(), 8),
            measure("Log-likelihood", inference.logLikelihood(), 8),
            measure("AIC", inference.aic(), 8),
            measure("BIC", inference.bic(), 8)));
  }

  private static List<String> measure(String title, double value, int digits) {
    return List.of(title, Double.isNaN(value) ? "none" : Words.number(value, digits));
  }
}
