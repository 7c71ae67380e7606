package rpdg.linear.entity;

import java.util.Arrays;
import java.util.List;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.DualPointSweep;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ElasticNet;

/**
 * A duality gap from Newton's step, as formula (4) of docs/method.md has it. The step's dual point
 * meets the conditions of the coefficients without a penalty only as well as the step was solved.
 * What it leaves of their gradient is charged at {@link #REACH}, so the gap covers all models whose
 * unpenalised terms are within that distance of this one's.
 *
 * @param gap on the scale of the sum of the rows' losses
 * @param farRows those whose margins the step still moves far, as it does where there is no optimum
 */
record EntityProof(double gap, long farRows) {
  /** In residual standard deviations under least squares, and otherwise on the margin's scale. */
  private static final double REACH = 100;

  /** Takes a pass. */
  static EntityProof of(
      EntityPoint point, HeadModel head, boolean[] held, double[] tilt, double[] end) {
    int size = head.size();
    double[] x = point.x();
    double[] step = Vectors.minus(end, x);
    double[] sums =
        point
            .rows()
            .sum(
                new DualPointSweep(Bundle.of(List.of(step), size)), x.length + DualPointSweep.SUMS);
    double reach =
        Double.isFinite(point.loss().curvatureRange())
            ? REACH
            : REACH * Math.sqrt(2 * point.value() / point.data().totals().weight());
    double gap =
        sums[x.length + DualPointSweep.SLACK] + reach * sums[x.length + DualPointSweep.RESIDUE];
    double[] ridge = point.tailRidge();
    for (int i = 0; i < ridge.length; i++) {
      double slope = sums[size + i] + ridge[i] * x[size + i];
      gap += ridge[i] > 0 ? slope * slope / (2 * ridge[i]) : reach * Math.abs(slope);
    }
    double[] slope = head.plusGradient(Vectors.plus(tilt, 1, sums), end);
    ElasticNet limits = head.limits(x, held);
    gap +=
        ReducedSystem.quadratic(
                head.plusHessian(new double[size * size]), Arrays.copyOf(step, size))
            / 2;
    for (int j = 0; j < size; j++) {
      double tangent = tangent(limits, j, end[j], -slope[j]);
      gap += limits.l1()[j] * (Math.abs(x[j]) - Math.abs(end[j])) + tangent * step[j];
      gap += reach / head.deviation(j) * Math.abs(slope[j] + tangent);
    }
    return new EntityProof(gap, (long) sums[x.length + DualPointSweep.FAR]);
  }

  /** The subgradient of a coefficient's L1 term and bounds that is nearest to the wanted one. */
  private static double tangent(ElasticNet limits, int j, double at, double wanted) {
    double l1 = limits.l1()[j];
    double least = at <= limits.lower()[j] ? Double.NEGATIVE_INFINITY : at > 0 ? l1 : -l1;
    double greatest = at >= limits.upper()[j] ? Double.POSITIVE_INFINITY : at < 0 ? -l1 : l1;
    return Math.max(least, Math.min(greatest, wanted));
  }
}
