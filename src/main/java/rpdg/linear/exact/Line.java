package rpdg.linear.exact;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.exact.Site;
import rpdg.data.exact.StepSweep;
import rpdg.linalg.Vectors;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Ridge;

/**
 * The objective along a step from a site. Lengths are judged by the sign of the derivative, which
 * stays sharp where the objective is too large, or the step too small, for values to differ.
 */
final class Line {
  private static final double[] FIRST = {0, 0.5, 1, 2};
  private static final double[] SHORTER = {1e-3, 0.004, 0.016, 0.04, 0.07, 0.1, 0.15, 0.25, 0.35};
  private static final double[] LONGER = {2, 4, 8, 16};
  private static final int POINTS = 15;

  /** Enough passes to find a length to the last bit. */
  private static final int MOST_PASSES = 18;

  private final ExactReads reads;
  private final Site site;
  private final ElasticNet net;
  private final double[] x;
  private final double[] step;
  private final double barrier;
  private final StepSweep.Trial trial;

  /** The derivatives at the first lengths. */
  private final double[] slopes;

  /** The greatest length known to descend, with its derivative, and the least known not to. */
  private double low;

  private double slopeAtLow;
  private double high = Double.POSITIVE_INFINITY;

  /** Takes one pass. */
  Line(Quadratic model, double[] x, double[] step) {
    this.reads = model.reads;
    this.site = model.site;
    this.net = reads.coordinates().net();
    this.x = x;
    this.step = step;
    this.barrier = model.barrier;
    this.trial = reads.trial(site, step, FIRST);
    this.slopes = withPenalty(trial.slopes(), FIRST);
  }

  StepSweep.Trial trial() {
    return trial;
  }

  /** The objective's fall over the whole step, were it linear. */
  double descent() {
    return -slopes[0];
  }

  /** Whether twice the step leaves the domain, or comes near enough to its edge to overflow. */
  boolean meetsEdge() {
    return !Double.isFinite(trial.slopes()[FIRST.length - 1]);
  }

  /** Formula (4) of docs/method.md, given that the step is the model's minimum. */
  double gap() {
    Layout layout = site.layout();
    if (layout.scale() && !(trial.room() >= 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double inScale = layout.scale() ? x[layout.scaleIndex()] * trial.room() : 0;
    double gap = trial.gap() + inScale + Math.abs(trial.pull() + penaltyChange(net, x, step));
    return gap >= 0 ? gap : Double.POSITIVE_INFINITY;
  }

  /** The change in the penalty, even over a step that is too small to change x. */
  static double penaltyChange(ElasticNet net, double[] x, double[] step) {
    Ridge ridge = net.ridge();
    double change = couplingSlope(ridge, x, step, 0.5);
    for (int j = 0; j < x.length; j++) {
      double end = x[j] + step[j];
      boolean oneSide = Math.signum(end) == Math.signum(x[j]);
      change +=
          net.l1()[j] * (oneSide ? Math.signum(end) * step[j] : Math.abs(end) - Math.abs(x[j]))
              + ridge.weights()[j] * step[j] * (x[j] - ridge.centre()[j] + step[j] / 2);
    }
    return change;
  }

  /**
   * A length that does not raise the objective by more than the noise; 0 if there is none.
   *
   * @param thorough whether to go on until the derivative has at least halved
   */
  double length(double noise, boolean thorough) {
    if (slopes[0] < -noise && slopes[2] < slopes[0] / 5 && slopes[3] <= 0) {
      narrow(LONGER);
      return Math.max(2, low);
    }
    // By convexity, the mean of these two derivatives bounds the rise over the whole step.
    if (slopes[1] + slopes[2] <= noise) {
      return 1;
    }
    if (!(slopes[0] < 0)) {
      return 0;
    }
    low = slopes[1] <= 0 ? 0.5 : 0;
    slopeAtLow = slopes[low > 0 ? 1 : 0];
    high = low + 0.5;
    if (low == 0) {
      narrow(SHORTER);
    }
    for (int pass = 0; thorough && pass < MOST_PASSES && steep(); pass++) {
      narrow(IntStream.rangeClosed(1, POINTS).mapToDouble(this::between).sorted().toArray());
    }
    return low;
  }

  /** Whether the derivative has yet to halve, while rounding still tells the two ends apart. */
  private boolean steep() {
    return slopeAtLow < slopes[0] / 2 && high - low > 0x1p-40 * high && high > Double.MIN_NORMAL;
  }

  private double between(int i) {
    double share = i / (POINTS + 1.0);
    if (low == 0) {
      return Math.scalb(high, -i * i);
    }
    return high > 4 * low ? low * Math.pow(high / low, share) : low + share * (high - low);
  }

  /** One pass, for ascending lengths. */
  private void narrow(double[] lengths) {
    double[] found = withPenalty(reads.trial(site, step, lengths).slopes(), lengths);
    for (int l = 0; l < lengths.length && lengths[l] < high; l++) {
      if (found[l] <= 0) {
        low = lengths[l];
        slopeAtLow = found[l];
      } else {
        high = lengths[l];
      }
    }
  }

  private double[] withPenalty(double[] ofLoss, double[] lengths) {
    double[] total = new double[lengths.length];
    Arrays.setAll(total, l -> ofLoss[l] + penaltySlope(lengths[l]));
    return total;
  }

  /** The derivative on the way to a length, or from 0; infinity outside the bounds. */
  private double penaltySlope(double length) {
    Ridge ridge = net.ridge();
    Layout layout = site.layout();
    double slope = couplingSlope(ridge, x, step, length);
    for (int j = 0; j < layout.coefficients(); j++) {
      double at = x[j] + length * step[j];
      if (length > 1 && net.clamp(j, at) != at) {
        return Double.POSITIVE_INFINITY;
      }
      double side = at != 0 ? at : x[j] != 0 ? x[j] : step[j];
      slope +=
          step[j]
              * (net.l1()[j] * Math.signum(side) + ridge.weights()[j] * (at - ridge.centre()[j]));
    }
    if (!layout.scale()) {
      return slope;
    }
    double scale = x[layout.scaleIndex()] + length * step[layout.scaleIndex()];
    return scale > 0
        ? slope - barrier * step[layout.scaleIndex()] / scale
        : Double.POSITIVE_INFINITY;
  }

  private static double couplingSlope(Ridge ridge, double[] x, double[] step, double length) {
    double[] gradient = new double[x.length];
    ridge.coupling().addGradient(x, gradient);
    return Vectors.dot(gradient, step) + 2 * length * ridge.coupling().value(step);
  }
}
