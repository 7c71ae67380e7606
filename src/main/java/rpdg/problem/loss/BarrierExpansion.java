package rpdg.problem.loss;

import org.jspecify.annotations.Nullable;
import rpdg.linalg.WideSums;

/**
 * The expansion of {@code max over u in [least, greatest] of u r + s (1 - u^2) / 2}: Huber's loss
 * of a residual r at the scale s, and a hinge or quantile loss for s = 0. The logarithms of u's
 * distances from its ends, times mu, are added inside the maximum. That makes the loss
 * self-concordant, gives every row a curvature, and costs the gap at most mu however far r is.
 *
 * <p>A hinge's barrier at slope 0 would push a row out for ever. So it stands mu beyond that slope,
 * which a row then reaches at about 1 from its kink, where it is settled.
 */
final class BarrierExpansion extends Expansion {
  /** A proof may take a slope this share of the way to an end. */
  private static final double REACH = 0.9;

  /** A hinge's row is settled once its slope is below this share of mu. */
  private static final double SETTLED = 1e-3;

  /** The gap's allowance for the error of the Newton step. */
  private static final double ALLOWANCE = 1.1;

  private static final int NEWTON_STEPS = 40;

  private final @Nullable Kinked function;
  private final Labels labels;
  private double least;
  private double greatest;
  private double kink;
  private int outward;
  private double mu;
  private double beyond;
  private boolean kept;

  private double residual;
  private double scale;
  private double curvature;

  /** The slope's distances from its ends, which the slope itself would round away. */
  private double above;

  private double below;

  BarrierExpansion(Family family, Easing easing) {
    super(1, easing);
    this.function = family.kinked().orElse(null);
    this.labels = family.labels();
    if (family instanceof Huber huber) {
      least = -huber.epsilon();
      greatest = huber.epsilon();
    }
  }

  @Override
  public void begin(double label, double weight, WideSums margins) {
    this.label = label;
    kink = label;
    if (function != null) {
      kink = function.kink(label);
      least = function.leastSlope(label);
      greatest = function.greatestSlope(label);
    }
    outward = labels.outward(label);
    mu = easing.barrier() / weight;
    beyond = outward == 0 ? 0 : Math.min(mu, 1);
    kept = unsettled(margins);
  }

  private boolean unsettled(WideSums margins) {
    if (outward == 0) {
      return true;
    }
    solve(margins, 0);
    return Math.abs(slopes[0]) > (easing.settled() < 0 ? 0 : SETTLED * beyond);
  }

  @Override
  public boolean blocks(WideSums margins) {
    return !kept && unsettled(margins);
  }

  /** A row that blocks from afar needs a slope however far it is. */
  @Override
  public void keep(WideSums margins) {
    if (blocks(margins)) {
      kept = true;
      beyond = 0;
    }
  }

  @Override
  public void expand(WideSums margins, double scale) {
    solve(margins, scale);
    double best = bestSlope();
    value = best * residual + scale * (1 - best * best) / 2;
    leftOut = kept ? 0 : value;
    slopes[0] = kept ? slopes[0] : 0;
    curvature = kept ? curvature : 0;
  }

  private double bestSlope() {
    return residual == 0 ? 0 : Math.max(least, Math.min(greatest, residual / scale));
  }

  /** Finds the maximising slope, through its distance from the nearer barrier. */
  private void solve(WideSums margins, double scale) {
    this.scale = scale;
    residual = (margins.value(0) - kink) + margins.rest(0);
    double under = outward < 0 ? beyond : 0;
    double over = outward > 0 ? beyond : 0;
    double low = least - under;
    double high = greatest + over;
    double span = high - low;
    boolean upper = residual >= scale * (low + high) / 2;
    double near = distance(upper ? residual - scale * high : scale * low - residual, span);
    double far = span - near;
    above = (upper ? far : near) - under;
    below = (upper ? near : far) - over;
    boolean flat = above < 0 || below < 0;
    slopes[0] = flat ? 0 : upper ? greatest - below : least + above;
    curvature = flat ? 0 : 1 / (scale + mu / near / near + mu / far / far);
  }

  /** The root b in (0, span / 2] of {@code pull + scale b + mu / (span - b) - mu / b}. */
  private double distance(double pull, double span) {
    if (scale == 0) {
      double ratio = pull * span / (2 * mu);
      return span / (ratio + 1 + Math.hypot(ratio, 1));
    }
    // The function rises and is concave, so Newton's method climbs to the root from below it.
    double linear = pull + 2 * mu / span;
    double root = Math.hypot(linear, 2 * Math.sqrt(scale) * Math.sqrt(mu));
    double b = linear > 0 ? 2 * mu / (linear + root) : (root - linear) / (2 * scale);
    for (int i = 0; i < NEWTON_STEPS; i++) {
      double far = span - b;
      double step = (mu / b - mu / far - pull - scale * b) / (scale + mu / b / b + mu / far / far);
      b += step;
      if (!(step > 1e-9 * b)) {
        break;
      }
    }
    return b;
  }

  @Override
  public boolean whole() {
    return kept;
  }

  @Override
  public boolean exact() {
    return outward != 0
        ? value <= easing.exactLoss()
        : Math.abs(residual) + scale <= easing.exactMargin() + 4 * Math.ulp(label);
  }

  @Override
  public double curvature(int output, int partner) {
    return curvature;
  }

  @Override
  public double gap(double[] move, double[] change, double error) {
    if (!kept) {
      return 0;
    }
    double doubt = curvature * error;
    if (!(change[0] - doubt >= -REACH * above && change[0] + doubt <= REACH * below)) {
      return Double.POSITIVE_INFINITY;
    }
    double best = bestSlope();
    double slope = slopes[0] + change[0];
    double apart =
        best == greatest ? below - change[0] : best == least ? -above - change[0] : best - slope;
    return ALLOWANCE * apart * (residual - scale * (best + slope) / 2);
  }

  @Override
  public double slopeAlong(WideSums margins, double scale, double[] move, double inScale) {
    solve(margins, scale);
    return slopes[0] * move[0] + inScale * (1 - slopes[0] * slopes[0]) / 2;
  }
}
