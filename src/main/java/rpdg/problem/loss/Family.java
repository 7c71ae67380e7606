package rpdg.problem.loss;

import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rpdg.problem.Coefficients;

/**
 * A loss as the kernels see it: applied to a batch of rows, with one margin a row or one a class.
 * All sums are weighted by the rows' weights.
 */
public interface Family extends Serializable {
  /** Where in the sums the loss goes, smoothed if it has a kink. */
  int VALUE = 0;

  /** Where the amount goes by which the unsmoothed loss exceeds the smoothed one. */
  int EXCESS = 1;

  /** Where the amount goes by which the unsmoothed loss exceeds its minorant of these slopes. */
  int SLACK = 2;

  /** Where the first or second derivative in the scale goes. */
  int SCALE = 3;

  /** Where the sums start that {@link #balance} takes. */
  int FLOWS = 4;

  static Family of(Loss loss) {
    return loss instanceof Kinked kinked ? new Smoothed(kinked, null) : new Pointwise(loss);
  }

  static Family multinomial(int classes) {
    return new Multinomial(classes);
  }

  /** Huber's loss, minimised over its scale too. */
  static Family huber(double epsilon) {
    return new Huber(epsilon, 0, null);
  }

  /** See {@link Loss#name}. */
  String name();

  /** The margins that a row has. */
  default int outputs() {
    return 1;
  }

  /** Whether a positive scale is fitted along with the coefficients. */
  default boolean hasScale() {
    return false;
  }

  /** The loss, if this family is no more than one function of one margin. */
  default Optional<Loss> loss() {
    return Optional.empty();
  }

  /** The loss, if it has a kink and is smoothed. */
  default Optional<Kinked> kinked() {
    return loss().filter(Kinked.class::isInstance).map(Kinked.class::cast);
  }

  /** Whether the loss grows in straight lines from a kink, so that scaled slopes prove nothing. */
  default boolean piecewiseLinear() {
    return hasScale() || kinked().isPresent();
  }

  /** The loss, if it has a parameter that can be estimated. */
  default Optional<Estimable> estimable() {
    return loss().filter(Estimable.class::isInstance).map(Estimable.class::cast);
  }

  /** This family with the parameter that a fit has chosen, if it has one. */
  default Family fitted(Coefficients model) {
    return estimable()
        .filter(Estimable::estimated)
        .map(loss -> of(loss.with(model.scale(), false)))
        .orElse(this);
  }

  /** The width to which a kink is smoothed; 0 if nothing is. */
  default double width() {
    return 0;
  }

  /** See {@link Loss#convex}. */
  default boolean convex() {
    return loss().map(Loss::convex).orElse(true);
  }

  /** See {@link Loss#positiveMargins}. */
  default boolean positiveMargins() {
    return loss().map(Loss::positiveMargins).orElse(false);
  }

  /** See {@link Loss#outward}; for one output. */
  default int outward(double label) {
    return labels().outward(label);
  }

  /** Whether the curvature is the same at every margin. */
  default boolean quadratic() {
    return outputs() == 1 && Double.isInfinite(curvatureRange(1));
  }

  /** Where the rows' centres come from, if a kink is smoothed around other slopes than 0. */
  default @Nullable Centre centre() {
    return null;
  }

  Labels labels();

  /** The greatest curvature in any direction of a row's margins; infinity where there is none. */
  double maxCurvature();

  /** See {@link Loss#curvatureRange}. */
  double curvatureRange(double scale);

  /** The length of the sums that {@link #slopes} adds to. */
  default int sumCount() {
    return FLOWS + 2;
  }

  /** The sum of the sizes of the slopes, from what {@link #slopes} added up. */
  default double meanSlope(double[] sums) {
    return sums[FLOWS + 1];
  }

  /** The mean of the rows' curvatures, and of their squares. */
  record Curvatures(double mean, double meanSquare) {}

  /**
   * From what {@link #slopes} added up; 0 unless the loss {@linkplain Loss#addCurvatures tells}.
   */
  default Curvatures curvatures(double[] sums) {
    return new Curvatures(0, 0);
  }

  /** Replaces the margins with the weighted slopes, and adds to the sums. */
  void slopes(Batch rows, double[] sums);

  /**
   * Replaces the margins with the weighted second derivatives; returns that in the scale.
   *
   * @param caution where curvature falls off exponentially, a row's counts as at least this share
   *     of its slope. Else a badly fitted row, steep and flat, would draw a step far too long.
   */
  double curvatures(Batch rows, double caution);

  /**
   * Like {@link #curvatures}, for a family of several outputs whose loss depends only on their
   * differences. A row's second derivative in the difference of margins k and l is their tie,
   * {@code factors[k] factors[l]}, and its curvature in a margin is the sum of that margin's ties.
   *
   * @param factors laid out like margins
   */
  default void ties(Batch rows, double caution, double[] factors) {
    throw new UnsupportedOperationException("One output has no ties");
  }

  /**
   * One row's unweighted slopes, and its q. The row's curvature is {@code diag(q)}, less {@code q
   * q'} under several outputs. A loss with a kink has neither.
   */
  default void derivatives(double[] margins, double label, double[] slopes, double[] q) {
    throw new UnsupportedOperationException(name() + " has a kink");
  }

  /**
   * Returns factors for {@link #dualSlopes} under which each output's slopes sum to 0. That makes a
   * dual point feasible when the intercepts are free. By default they shrink the slopes of one
   * sign.
   */
  default double[] balance(double[] sums) {
    double down = (sums[FLOWS + 1] - sums[FLOWS]) / 2;
    double up = (sums[FLOWS + 1] + sums[FLOWS]) / 2;
    return new double[] {down > up ? up / down : 1, up > down ? down / up : 1};
  }

  /** The factors that change no slope. */
  default double[] unbalanced() {
    return new double[] {1, 1};
  }

  /**
   * Replaces the margins with the weighted slopes u under the given factors. For each level t, adds
   * {@code t u z - conjugate(t u)}, a minorant of the unsmoothed loss, to that level's support.
   * Returns the minorant's derivative in the scale at level 1.
   */
  double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports);
}
