package rpdg.linear.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.IntStream;
import rpdg.linalg.PivotedCholesky;
import rpdg.linalg.Vectors;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.Glm;

/**
 * A model's coefficients with their covariance. The intercept counts as one feature past the last.
 *
 * @param tails the usual law of the statistics, as R has it
 * @param clusters 0 unless the errors are clustered
 * @param penalised whether a ridge holds any coefficient back
 * @param distance from the optimum, in the model's standard errors at Pearson's dispersion
 */
public record Estimates(
    ErrorKind kind,
    Glm glm,
    Coefficients model,
    Covariance covariance,
    Tails tails,
    Support support,
    Goodness goodness,
    long clusters,
    boolean penalised,
    double distance) {
  /** A joint test needs each coefficient to keep this share of its variance given the others. */
  private static final double INDEPENDENT = 1e-10;

  /** A smooth's degrees of freedom are rounded up for its test, unless this little is over. */
  private static final double SLIGHT = 0.05;

  /** Whether a coefficient has a standard error, or else why not. */
  public enum Standing {
    ESTIMATED,
    /** A baseline, or another coefficient whose bounds meet. */
    FIXED,
    /** It has reached a bound, where an estimate is not normally distributed. */
    BOUNDED,
    /** Its column is constant, or a combination of earlier ones. Its coefficient is 0. */
    REDUNDANT,
    /** The data leaves it free to run off, as when a level has no events. */
    UNDETERMINED,
    /** It rests on a single row or cluster, whose residuals cannot show their own noise. */
    UNSUPPORTED
  }

  /**
   * The covariance of the coefficients that the fit could move.
   *
   * @param variables for each feature, its row of the matrix, or -1
   * @param matrix row-major, with {@code order} rows
   * @param shares for each row, what it counts for in a joint test: 1, but less in a smooth
   * @param fixed the features that the user has fixed
   * @param bounded the other features whose coefficients have reached a bound
   */
  public record Covariance(
      int[] variables,
      int order,
      double[] matrix,
      double[] shares,
      BitSet fixed,
      BitSet bounded,
      BitSet undetermined) {}

  /**
   * Wald's test that some coefficients are all 0.
   *
   * @param restrictions those of them that do not follow from the others
   * @param statistic NaN if one is undetermined, or if the clusters are no more than they are
   */
  public record Wald(int restrictions, double statistic, double pValue) {}

  public Standing standing(int feature) {
    if (covariance.bounded.get(feature)) {
      return Standing.BOUNDED;
    }
    if (covariance.variables[feature] < 0) {
      return covariance.fixed.get(feature) ? Standing.FIXED : Standing.REDUNDANT;
    }
    if (covariance.undetermined.get(feature)) {
      return Standing.UNDETERMINED;
    }
    boolean supported = support.laws().get(covariance.variables[feature]) != null;
    return supported ? Standing.ESTIMATED : Standing.UNSUPPORTED;
  }

  /** The law of a coefficient's statistic, which may have heavier tails than the usual one. */
  public Tails tails(int feature) {
    return standing(feature) == Standing.ESTIMATED
        ? Objects.requireNonNull(support.laws().get(covariance.variables[feature]))
        : tails;
  }

  public double coefficient(int feature) {
    // Adding 0 turns -0 into 0.
    return (feature == model.width() ? model.intercepts()[0] : model.get(0, feature)) + 0.0;
  }

  /** NaN unless both are estimated. */
  public double covariance(int first, int second) {
    if (standing(first) != Standing.ESTIMATED || standing(second) != Standing.ESTIMATED) {
      return Double.NaN;
    }
    int a = covariance.variables[first];
    int b = covariance.variables[second];
    double entry = covariance.matrix[Math.max(a, b) * covariance.order + Math.min(a, b)];
    return a == b ? Math.max(0, entry) : entry;
  }

  /**
   * Passes over fixed, bounded, redundant and unsupported features. An undetermined one leaves no
   * statistic.
   */
  public Wald test(int[] features) {
    int[] tested =
        Arrays.stream(features)
            .distinct()
            .filter(j -> covariance.variables[j] >= 0 && standing(j) != Standing.UNSUPPORTED)
            .toArray();
    double[] least =
        Arrays.stream(tested).mapToDouble(j -> INDEPENDENT * covariance(j, j)).toArray();
    Wald none = new Wald(tested.length, Double.NaN, Double.NaN);
    // The clusters' scores add up to 0, so they span one direction less than their number.
    if (tested.length == 0
        || (clusters > 0 && tested.length >= clusters)
        || !Arrays.stream(least).allMatch(variance -> variance > 0)) {
      return none;
    }
    PivotedCholesky factor = new PivotedCholesky((i, j) -> covariance(tested[i], tested[j]), least);
    // Under a ridge no level is a baseline, and one of them follows from the others.
    int independent = (int) IntStream.range(0, tested.length).filter(factor::has).count();
    double shares =
        Arrays.stream(tested).mapToDouble(j -> covariance.shares[covariance.variables[j]]).sum();
    int rank = (int) Math.min(independent, Math.max(1, Math.ceil(shares - SLIGHT)));
    double[] values = Arrays.stream(tested).mapToDouble(this::coefficient).toArray();
    double[] tempered = Arrays.stream(tested).mapToDouble(this::tempered).toArray();
    double statistic = Vectors.dot(values, factor.solve(values));
    double trusted = Math.min(statistic, Vectors.dot(tempered, factor.solve(tempered)));
    return new Wald(rank, statistic, jointTails(rank).beyond(trusted, rank));
  }

  /** The coefficient that would have this one's p-value under the usual law. */
  private double tempered(int feature) {
    Tails own = tails(feature);
    double value = coefficient(feature);
    if (own.equals(tails)) {
      return value;
    }
    double variance = covariance(feature, feature);
    double wald = value * value / variance;
    return Math.copySign(
        Math.sqrt(variance * Math.min(wald, tails.wald(own.beyond(wald, 1), 1))), value);
  }

  /** A covariance that few clusters estimate is noisy off its diagonal too: Hotelling's law. */
  private Tails jointTails(int restrictions) {
    double left = (double) (clusters - restrictions);
    Tails hotelling = new Tails(left, left / tails.freedom());
    return clusters > 0 && tails.failsUnder(hotelling, restrictions) ? hotelling : tails;
  }
}
