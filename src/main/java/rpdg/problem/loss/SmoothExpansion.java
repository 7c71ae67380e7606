package rpdg.problem.loss;

import rpdg.linalg.WideSums;

/**
 * The expansion of a smooth loss of one margin. Where margins must be above 0, the derivatives
 * include those of {@code -barrier log(margin)}.
 */
final class SmoothExpansion extends Expansion {
  /** A row with a slope has at least this share of it as curvature, which may have underflowed. */
  private static final double LEAST_CURVATURE = 1e-100;

  private final Loss loss;
  private int outward;
  private boolean kept;
  private double margin;
  private double curvature;
  private double barrier;
  private boolean exact;

  SmoothExpansion(Loss loss, Easing easing) {
    super(1, easing);
    this.loss = loss;
  }

  @Override
  public void begin(double label, double weight, WideSums margins) {
    this.label = label;
    outward = loss.outward(label);
    barrier = loss.positiveMargins() && outward == 0 ? easing.barrier() / weight : 0;
    kept = unsettled(margins);
  }

  private boolean unsettled(WideSums margins) {
    return outward == 0 || !(loss.value(margins.value(0), label) <= easing.settled());
  }

  @Override
  public boolean blocks(WideSums margins) {
    return !kept && unsettled(margins);
  }

  @Override
  public void keep(WideSums margins) {
    kept = kept || unsettled(margins);
  }

  @Override
  public void expand(WideSums margins, double scale) {
    margin = margins.value(0);
    double rest = margins.rest(0);
    double slope = loss.slope(margin, label);
    double second = loss.curvature(margin, label);
    double signed = loss.convex() ? second : loss.secondDerivative(margin, label);
    value = Math.max(0, loss.value(margin, label) + rest * (slope + signed * rest / 2));
    leftOut = kept ? 0 : value;
    slopes[0] = kept ? slope + signed * rest : 0;
    double least = LEAST_CURVATURE * Math.abs(slope) / loss.curvatureRange(margin, label);
    curvature = easing.signed() ? signed : kept ? Math.max(second, least) : 0;
    double distance = easing.exactMargin() * loss.marginUnit(margin) + 4 * Math.ulp(margin);
    exact =
        outward != 0
            ? value <= easing.exactLoss()
            : Double.isFinite(value) && Math.abs(slopes[0]) < distance * curvature;
    if (barrier > 0) {
      slopes[0] -= barrier / (margin + rest);
      curvature += barrier / margin / margin;
    }
  }

  @Override
  public boolean whole() {
    return kept;
  }

  @Override
  public boolean exact() {
    return exact;
  }

  @Override
  public double curvature(int output, int partner) {
    return curvature;
  }

  /**
   * Over so short a move the curvature keeps half its size, so the loss takes the changed slope
   * within twice the move, and falls short of its minorant by at most the product of the two. A
   * barrier's slope keeps that a minorant on the domain if it is lowered by the barrier itself.
   */
  @Override
  public double gap(double[] move, double[] change, double error) {
    if (curvature == 0) {
      return 0;
    }
    boolean near =
        Math.abs(move[0]) + error <= loss.curvatureRange(margin, label) / 4
            && loss.curvature(margin + 2 * move[0], label) >= loss.curvature(margin, label) / 2;
    boolean inRange =
        outward == 0 || outward * (slopes[0] / 2 + change[0]) + curvature * error <= 0;
    double ofBarrier = barrier == 0 ? 0 : barrier * (1 + 4 * Math.abs(move[0]) / margin);
    return near && inRange ? 2 * move[0] * change[0] + ofBarrier : Double.POSITIVE_INFINITY;
  }

  @Override
  public double slopeAlong(WideSums margins, double scale, double[] move, double inScale) {
    double at = margins.value(0);
    double slope = loss.slope(at, label) + loss.secondDerivative(at, label) * margins.rest(0);
    return (barrier > 0 && at > 0 ? slope - barrier / at : slope) * move[0];
  }
}
