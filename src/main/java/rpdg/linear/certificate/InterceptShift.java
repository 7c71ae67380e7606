package rpdg.linear.certificate;

import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.ElasticNet;

/**
 * Bounds what it costs a gap to make the slopes sum to 0, without the pass that would do so. Each
 * row's slope moves by its curvature times one number, as under a Newton step in the intercept.
 * That moves a centred column's sum by no more than Cauchy and Schwarz allow.
 */
final class InterceptShift {
  /** The share of a sum of curvatures that rounding may have added or taken. */
  private static final double ROUNDING = 1e-9;

  private final LinearSum sum;

  /** The ridge's gap if every column's slope were its standard deviation; infinite without one. */
  private final double reach;

  InterceptShift(LinearSum sum) {
    this.sum = sum;
    ElasticNet box = sum.coordinates().net();
    double[] ridge = sum.penalty().ridge().weights();
    double[] variances = sum.scales().variances();
    double total = 0;
    for (int j = 1; j < variances.length; j++) {
      total += box.lower()[j] == box.upper()[j] ? 0 : variances[j] / (2 * ridge[j]);
    }
    this.reach = total;
  }

  /**
   * What the balanced slopes add to the gap at most; infinity if there is no such bound.
   *
   * @param rest the gap of the point's own slopes, with the intercept left out
   */
  double cost(LossEvaluation evaluation, double rest) {
    Family.Curvatures curvatures = sum.family().curvatures(evaluation.sums());
    double mean = curvatures.mean() * (1 - ROUNDING);
    double shift = Math.abs(evaluation.gradient()[0]) / mean;
    if (!(shift <= 1 && Double.isFinite(reach))) {
      return Double.POSITIVE_INFINITY;
    }
    double variance = Math.max(0, curvatures.meanSquare() * (1 + ROUNDING) - mean * mean);
    double added = shift * shift * variance * reach;
    return mean * shift * shift + added + 2 * Math.sqrt(added * rest);
  }
}
