package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import rpdg.job.features.Preparation;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Estimates.Standing;
import rpdg.problem.entity.EffectNoise;
import rpdg.problem.entity.EntityRole;

/**
 * The covariance of a model's coefficients, as an output keeps it. The intercept counts as one
 * feature past the last. A coefficient that is not listed is known, as a baseline's is.
 *
 * @param features those that the fit could move, ascending
 * @param doubtful the features whose coefficients have no standard error though they are not known
 * @param triangle the lower triangle, row by row
 * @param freedom that of Student's law for the limits; infinite for the normal law
 * @param noise that of each random term, if it is needed
 */
public record ModelCovariance(
    int width,
    int[] features,
    BitSet doubtful,
    double[] triangle,
    double freedom,
    List<EffectNoise> noise)
    implements Serializable {
  public static ModelCovariance of(Estimates estimates, Preparation preparation) {
    int width = estimates.model().width();
    Estimates.Covariance whole = estimates.covariance();
    int[] rows = whole.variables();
    int[] features = IntStream.rangeClosed(0, width).filter(j -> rows[j] >= 0).toArray();
    double[] triangle = new double[entries(features.length)];
    BitSet doubtful = new BitSet();
    for (int i = 0; i < features.length; i++) {
      doubtful.set(features[i], estimates.standing(features[i]) != Standing.ESTIMATED);
      for (int j = 0; j <= i; j++) {
        int a = rows[features[i]];
        int b = rows[features[j]];
        triangle[entries(i) + j] = whole.matrix()[Math.max(a, b) * whole.order() + Math.min(a, b)];
      }
    }
    // Absorbed effects take the intercept's place, and have no errors.
    if (preparation.entities().stream().anyMatch(term -> term.role() == EntityRole.ABSORBED)) {
      doubtful.set(width);
    }
    return new ModelCovariance(
        width, features, doubtful, triangle, estimates.tails().freedom(), List.of());
  }

  public ModelCovariance with(List<EffectNoise> ofTerms) {
    return new ModelCovariance(width, features, doubtful, triangle, freedom, ofTerms);
  }

  /** The length of the triangle of so many rows. */
  public static int entries(int order) {
    return Math.multiplyExact(order, order + 1) / 2;
  }

  /** Whether a combination of the coefficients has none that is doubtful. */
  public boolean covers(Combination weights) {
    return IntStream.range(0, weights.size())
        .noneMatch(at -> weights.values()[at] != 0 && doubtful.get(weights.indices()[at]));
  }

  /** The standard error of a combination of the coefficients. */
  public double stdError(Combination weights) {
    int[] rows = new int[weights.size()];
    double variance = 0;
    for (int i = 0; i < rows.length; i++) {
      rows[i] = Arrays.binarySearch(features, weights.indices()[i]);
      if (rows[i] >= 0) {
        int start = entries(rows[i]);
        double sum = weights.values()[i] * triangle[start + rows[i]];
        for (int j = 0; j < i; j++) {
          sum += rows[j] < 0 ? 0 : 2 * weights.values()[j] * triangle[start + rows[j]];
        }
        variance += weights.values()[i] * sum;
      }
    }
    return Math.sqrt(Math.max(0, variance));
  }

  /** The standard errors from an estimate to either of its limits, at a level such as 0.95. */
  public double reach(double level) {
    double below = (1 + level) / 2;
    return Double.isInfinite(freedom)
        ? new NormalDistribution(null, 0, 1).inverseCumulativeProbability(below)
        : new TDistribution(null, freedom, 1e-12).inverseCumulativeProbability(below);
  }
}
