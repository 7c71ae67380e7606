package rpdg.linear.adaptive;

import rpdg.linear.metric.Curvature;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.Cut;
import rpdg.problem.Components;
import rpdg.problem.Shape;
import rpdg.problem.loss.Family;

/** The loss of a linear model as a sum of components, with what the stages ask beyond gradients. */
public interface StagedProblem extends Components {
  /**
   * What reads cost, in nanoseconds of a typical machine. They are reckoned from sizes and never
   * measured, so that a run repeats exactly.
   *
   * @param widened the cost of a curvature after {@link #widen}; infinity if that is not on offer
   * @param curvaturePasses the passes that a curvature takes at most
   * @param mostFree the most free coefficients of a lasso that a curvature's block will cover
   */
  record Costs(
      double anchor,
      double step,
      double curvature,
      double widened,
      double curvaturePasses,
      int mostFree) {}

  /**
   * Sizes that come from the data.
   *
   * @param variances the mean square of each place's column as the solver sees it, for one output
   * @param ranges the distance between the least and greatest value of each of them
   * @param typicalLoss the size of the loss before anything is fitted
   * @param leastShare the lightest row's share of the total weight
   */
  record Scales(double[] variances, double[] ranges, double typicalLoss, double leastShare) {}

  Shape shape();

  /** The family, with its present smoothing. */
  Family family();

  /** Sets the smoothing width of a loss with a kink. */
  void smooth(double width);

  /** Smooths a kink around the slopes that the rows now have at x. */
  void recentre(double[] x);

  /** One pass. */
  Anchor anchor(double[] x);

  /** One pass, for a dual point near the anchor's whose gradient in free intercepts is 0. */
  Cut cut(Anchor anchor, boolean balance, double[] levels);

  /** See {@link Family#curvatures}. */
  Curvature curvature(Anchor anchor, double caution, long seed);

  /** Makes the block of each later curvature cover all columns. */
  void widen();

  /** A component's share of the rows. */
  double share(int component);

  Costs costs();

  Scales scales();

  /** The rows read so far, over all rows. */
  double passes();

  long jobs();

  /** Sets the counts, to continue an earlier run. */
  void restoreCounts(double passes, long jobs);
}
