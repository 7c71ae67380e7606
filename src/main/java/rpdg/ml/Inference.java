package rpdg.ml;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import rpdg.Internal;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Tails;
import rpdg.problem.BadInputException;
import rpdg.problem.Naming;
import rpdg.terms.cell.Words;

/**
 * Standard errors, tests and measures of fit, from {@link FitSummary#inference}. Features go by the
 * names in their column's metadata, or count from 0. As in MLlib's summaries, the intercept comes
 * after the last.
 */
public final class Inference {
  private static final String INTERCEPT = "(intercept)";

  private final Estimates estimates;
  private final Naming naming;

  /**
   * A coefficient and its test against 0. All but the coefficient are NaN unless it is estimated.
   *
   * @param status {@code estimated}; {@code fixed} for a baseline, equal bounds or an absent
   *     intercept; {@code bounded} where it has reached a bound; {@code redundant}; {@code
   *     undetermined} where no finite estimate exists; or {@code unsupported} where a robust error
   *     would rest on a single row or cluster
   * @param lower with {@code upper}, the 95% limits
   */
  public record Estimate(
      double coefficient,
      double stdError,
      double statistic,
      double pValue,
      double lower,
      double upper,
      String status) {}

  /**
   * Wald's test that some coefficients are all 0. The statistic and the p-value are NaN if one of
   * them is undetermined, or if there are too few clusters.
   *
   * @param coefficients those that were tested, which fixed, bounded, redundant and unsupported
   *     ones are not
   * @param statistic on the scale of a chi-squared variable
   */
  public record JointTest(int coefficients, double statistic, double pValue) {}

  @Internal
  public Inference(Estimates estimates, Naming naming) {
    this.naming = naming;
    this.estimates = estimates;
  }

  /** {@code model}, {@code robust} or {@code clustered}. */
  public String kind() {
    return estimates.kind().label();
  }

  /** The number of features, which is also the intercept's index. */
  public int numFeatures() {
    return estimates.model().width();
  }

  /** A feature's name, or its index if it has none; {@code (intercept)} after the last. */
  public String name(int feature) {
    return checked(feature) == numFeatures() ? INTERCEPT : naming.feature(feature);
  }

  /** The estimate of the one feature with this name. */
  public Estimate estimate(String name) {
    int[] features = features(name, "an estimate");
    if (features.length > 1) {
      throw new BadInputException(
          "%s has %d features. Name one of them, such as %s."
              .formatted(Words.quote(name), features.length, Words.quote(name(features[0]))));
    }
    return estimate(features[0]);
  }

  public Estimate estimate(int feature) {
    double value = estimates.coefficient(checked(feature));
    double error = Math.sqrt(estimates.covariance(feature, feature));
    double statistic = error > 0 ? value / error : Double.NaN;
    Tails tails = estimates.tails(feature);
    double margin = tails.margin();
    return new Estimate(
        value,
        error,
        statistic,
        tails.beyond(statistic * statistic, 1),
        value - margin * error,
        value + margin * error,
        estimates.standing(feature).name().toLowerCase(Locale.ROOT));
  }

  public Estimate intercept() {
    return estimate(numFeatures());
  }

  /** The covariance of two coefficients; NaN unless both are estimated. */
  public double covariance(int first, int second) {
    return estimates.covariance(checked(first), checked(second));
  }

  /** Tests some features together, such as the levels of one column. It starts no Spark job. */
  public JointTest jointTest(int... features) {
    for (int feature : features) {
      checked(feature);
    }
    Estimates.Wald test = estimates.test(features);
    return new JointTest(test.restrictions(), test.statistic(), test.pValue());
  }

  /** The same by name. A column's name stands for all its levels. */
  public JointTest jointTest(String... names) {
    return jointTest(
        Arrays.stream(names)
            .flatMapToInt(name -> Arrays.stream(features(name, "a joint test")))
            .toArray());
  }

  private int[] features(String name, String purpose) {
    return name.equals(INTERCEPT) ? new int[] {numFeatures()} : naming.select(name, purpose);
  }

  @Internal
  public Naming naming() {
    return naming;
  }

  /**
   * Those of the t and F laws behind p-values and limits; infinite for the normal law. A
   * coefficient that rests on few rows or clusters has fewer.
   */
  public double degreesOfFreedom() {
    return estimates.tails().freedom();
  }

  /** The number of clusters; 0 unless the errors are clustered. */
  public long clusters() {
    return estimates.clusters();
  }

  /** The coefficients that were estimated; under a ridge, their effective number. */
  public double parameters() {
    return estimates.goodness().parameters();
  }

  /** 1 for the binomial, Poisson and negative binomial families, and else Pearson's. */
  public double dispersion() {
    return estimates.goodness().dispersion();
  }

  /** Pearson's statistic over its degrees of freedom. Well above 1, counts are overdispersed. */
  public double pearsonDispersion() {
    return estimates.goodness().pearsonDispersion();
  }

  /** The weighted sum of the unit deviances. */
  public double deviance() {
    return estimates.goodness().deviance();
  }

  /** NaN, as are AIC and BIC, for a Tweedie family whose density has no closed form. */
  public double logLikelihood() {
    return estimates.goodness().logLikelihood();
  }

  public double aic() {
    return estimates.goodness().aic();
  }

  public double bic() {
    return estimates.goodness().bic();
  }

  /** The measures of fit and the degrees of freedom, by the names of their methods. */
  @Internal
  public Map<String, Double> figures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("degreesOfFreedom", degreesOfFreedom());
    figures.put("parameters", parameters());
    figures.put("dispersion", dispersion());
    figures.put("pearsonDispersion", pearsonDispersion());
    figures.put("deviance", deviance());
    figures.put("logLikelihood", logLikelihood());
    figures.put("aic", aic());
    figures.put("bic", bic());
    return figures;
  }

  @Internal
  public Estimates estimates() {
    return estimates;
  }

  private int checked(int feature) {
    return Objects.checkIndex(feature, numFeatures() + 1);
  }
}
