package rpdg.problem.loss;

import java.io.Serializable;
import rpdg.linalg.WideSums;

/**
 * One row's loss to second order, for the exact steps of docs/method.md. A sweep reuses one
 * instance for its rows in turn. Nothing here is weighted.
 *
 * <p>A row is <em>settled</em> if its loss is negligible and can only fall as its margin moves on.
 * It is left out, which can only lower the optimum, because its curvature may hide what the other
 * rows ask for. Under a softmax the same holds for each wrong class of a row.
 */
public abstract class Expansion {
  /**
   * How a loss is eased.
   *
   * @param settled the loss up to which a row is settled; negative to keep every row
   * @param barrier what smoothing a kink, or the edge of the margins' domain, may cost each row,
   *     times that row's weight
   * @param exactMargin the distance within which a margin counts as fitting its label exactly
   * @param exactLoss the same for a loss that is least at no finite margin
   * @param signed whether a loss that is not convex gives its second derivative, and no stand-in
   */
  public record Easing(
      double settled, double barrier, double exactMargin, double exactLoss, boolean signed)
      implements Serializable {}

  final Easing easing;
  final double[] slopes;
  double label;
  double value;
  double leftOut;

  Expansion(int outputs, Easing easing) {
    this.easing = easing;
    this.slopes = new double[outputs];
  }

  public static Expansion of(Family family, Easing easing) {
    if (family.piecewiseLinear()) {
      return new BarrierExpansion(family, easing);
    }
    return family.outputs() > 1
        ? new SoftmaxExpansion(family.outputs(), easing)
        : new SmoothExpansion(family.loss().orElseThrow(), easing);
  }

  /** Goes to a row, of which only what is unsettled at these margins is kept. */
  public abstract void begin(double label, double weight, WideSums margins);

  /** Whether something that is left out would be unsettled at other margins. */
  public abstract boolean blocks(WideSums margins);

  /** Keeps what is unsettled at other margins too. */
  public abstract void keep(WideSums margins);

  /** Works out the value, and the derivatives of what is kept. */
  public abstract void expand(WideSums margins, double scale);

  /** The loss, with nothing left out or smoothed. */
  public double value() {
    return value;
  }

  /** The part of the value that is left out. */
  public double leftOut() {
    return leftOut;
  }

  /** Whether no part of the row is left out. */
  public abstract boolean whole();

  /** Whether the row is fitted exactly, but for rounding. */
  public abstract boolean exact();

  public double slope(int output) {
    return slopes[output];
  }

  /**
   * The second derivative in an output's margin or, for two outputs, in their margins' difference.
   */
  public abstract double curvature(int output, int partner);

  /** The output that moves are measured from, where only differences matter; else -1. */
  public int reference() {
    return -1;
  }

  /** Sets {@code change} to what a move of the margins does to the slopes, to first order. */
  public void times(double[] move, double[] change) {
    change[0] = curvature(0, 0) * move[0];
  }

  /**
   * A bound on the kept loss less its minorant of the slopes plus their change under a move.
   * Infinity unless these lie well within the range of the loss's slopes.
   *
   * @param error what rounding the step may have taken from the move
   */
  public abstract double gap(double[] move, double[] change, double error);

  /**
   * The derivative along a move at other margins, with nothing left out. It spoils what {@link
   * #expand} worked out.
   */
  public abstract double slopeAlong(WideSums margins, double scale, double[] move, double inScale);
}
