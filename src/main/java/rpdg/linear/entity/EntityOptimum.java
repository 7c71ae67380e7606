package rpdg.linear.entity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.ColumnStatistics;
import rpdg.linear.strength.StrengthEvidence;
import rpdg.linear.strength.StrengthSearch;
import rpdg.problem.loss.Loss;

/**
 * Where a fit ended, in the solver's terms.
 *
 * @param held the places of the head that did not move
 * @param relations as {@link Relations#find} gives them
 * @param solutions the effects that explain each place of the head
 * @param lastStep Newton's, if rows are separated; otherwise 0
 * @param withoutFeatures the loss that the effects alone would leave, if it is a quadratic
 * @param evidence that of the last round of variances, from which the other two numbers are too
 */
public record EntityOptimum(
    HeadModel head,
    Loss loss,
    double[] x,
    double[] strengths,
    boolean[] held,
    int[][] relations,
    double[][] solutions,
    double[] lastStep,
    double withoutFeatures,
    @Nullable StrengthEvidence evidence,
    double pearson,
    double headFreedom) {
  /**
   * At an optimum Newton's step is 0. Where features separate rows, it keeps moving their margins.
   */
  private static final double MOVING = 1e-3;

  public EntityStart asStart() {
    return new EntityStart(Arrays.copyOfRange(x, head.size(), x.length), strengths);
  }

  /**
   * The greatest share of its L1 term's slope that the loss has in any coefficient. It takes a
   * pass.
   */
  public double l1Share(EntityData data) {
    try (EntityPoint point = EntityPoint.at(data, loss, x, strengths)) {
      double[] slope = Arrays.copyOf(point.sums().gradient, head.size());
      return head.limits(x, held).dualNorm(slope);
    }
  }

  /** Whether a random effect's variance has been estimated as 0. */
  boolean vanished(int effect) {
    return evidence != null && evidence.freedom()[effect] < StrengthSearch.VANISHED;
  }

  /** The features whose coefficients have no finite estimate. */
  IntStream undetermined() {
    ColumnStatistics table = head.coordinates().columns();
    return IntStream.range(1, head.size())
        .filter(j -> Math.abs(lastStep[j]) * table.range(j - 1) > MOVING)
        .map(head::feature)
        .sorted();
  }
}
