package rpdg.problem.loss;

import rpdg.linalg.WideSums;

/** The expansion of a smooth loss of one margin. */
final class SmoothExpansion extends Expansion {
  /** A row with a slope has at least this share of it as curvature, which may have underflowed. */
  private static final double LEAST_CURVATURE = 1e-100;

  private final Loss loss;
  private int outward;
  private boolean kept;
  private double margin;
  private double curvature;

  SmoothExpansion(Loss loss, Easing easing) {
    super(1, easing);
    this.loss = loss;
  }

  @Override
  public void begin(double label, double weight, WideSums margins) {
    this.label = label;
    outward = outward(loss.labels(), label);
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
    value = Math.max(0, loss.value(margin, label) + rest * (slope + second * rest / 2));
    leftOut = kept ? 0 : value;
    slopes[0] = kept ? slope + second * rest : 0;
    double least = LEAST_CURVATURE * Math.abs(slope) / loss.curvatureRange();
    curvature = kept ? Math.max(second, least) : 0;
  }

  @Override
  public boolean whole() {
    return kept;
  }

  @Override
  public boolean exact() {
    if (outward != 0) {
      return value <= easing.exactLoss();
    }
    double distance = easing.exactMargin() + 4 * Math.ulp(margin);
    return Math.abs(slopes[0]) <= distance * curvature;
  }

  @Override
  public double curvature(int output, int partner) {
    return curvature;
  }

  /**
   * Over so short a move the curvature keeps half its size, so the loss takes the changed slope
   * within twice the move, and falls short of its minorant by at most the product of the two.
   */
  @Override
  public double gap(double[] move, double[] change, double error) {
    if (curvature == 0) {
      return 0;
    }
    boolean near =
        Math.abs(move[0]) + error <= loss.curvatureRange() / 4
            && loss.curvature(margin + 2 * move[0], label) >= loss.curvature(margin, label) / 2;
    boolean inRange =
        outward == 0 || outward * (slopes[0] / 2 + change[0]) + curvature * error <= 0;
    return near && inRange ? 2 * move[0] * change[0] : Double.POSITIVE_INFINITY;
  }

  @Override
  public double slopeAlong(WideSums margins, double scale, double[] move, double inScale) {
    double at = margins.value(0);
    return (loss.slope(at, label) + loss.curvature(at, label) * margins.rest(0)) * move[0];
  }
}
