package rpdg.linear.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Shape;
import rpdg.problem.loss.Smoothable;
import rpdg.solver.Candidate;
import rpdg.solver.State;

/**
 * Takes the smoothing of a kink away, level by level. A new level moves each row's centre to its
 * present slope, as the method of multipliers does, and narrows the width only if that gained
 * little the last time: a narrow width makes the sum ill-conditioned.
 */
final class Smoothing {
  /** Every centre keeps a point, on the driver and on the executors. */
  private static final long CENTRE_BYTES = 512L << 20;

  private static final int MOST_CENTRES = 200;

  /** Huber's scale counts as near 0 below this share of the labels' spread. */
  private static final double SMALL_SCALE = 0.02;

  /** A level that leaves more than this share of the slack narrows the width by the next factor. */
  private static final double GOOD_GAIN = 0.4;

  private static final double NARROWING = 0.25;

  /** A starting model is near the kinks already, so it is smoothed this much less. */
  private static final double WARM = 1.0 / 16;

  private record Level(double[] x, double width) {}

  private final LinearSum sum;
  private final List<Level> centres = new ArrayList<>();

  private double lastSlack = Double.POSITIVE_INFINITY;

  Smoothing(LinearSum sum) {
    this.sum = sum;
  }

  /**
   * Sets a kink's first width. Beyond the metric's block only the L2 term keeps the problem well
   * conditioned, so the weaker that is there, the wider the smoothing must be.
   */
  void start(boolean warm, int blockSize) {
    if (sum.family().kinked().isPresent()) {
      double[] l2 = sum.penalty().ridge().weights();
      double reach =
          IntStream.range(blockSize, sum.shape().stride())
              .filter(j -> l2[j] > 0)
              .mapToDouble(j -> sum.scales().variances()[j] / l2[j])
              .sum();
      sum.smooth(Math.max(sum.scales().typicalLoss(), reach / sum.rows()) * (warm ? WARM : 1));
    }
  }

  /** Whether smoothing is what keeps the gap open, given the smoothed problem's remaining error. */
  static boolean limits(Point point, double error, double allowed) {
    double slack = point.anchor().slack();
    return error < slack && slack > Math.max(allowed / 2, Candidate.NOISE * point.objective());
  }

  /** Whether Huber's scale is so near 0, where its loss has a kink, that smoothing must begin. */
  boolean mustBegin(Point point) {
    Shape shape = sum.shape();
    return shape.scale()
        && width() == 0
        && point.x()[shape.scalePlace()] < SMALL_SCALE * sum.scales().typicalLoss();
  }

  /** Goes to the next level from a point; returns whether the width changed. */
  boolean advance(Point point) {
    double width = width();
    if (width == 0) {
      sum.smooth(SMALL_SCALE / NARROWING * sum.scales().typicalLoss());
      return true;
    }
    long bytes = (long) Double.BYTES * point.x().length * (centres.size() + 1);
    boolean room = centres.size() < MOST_CENTRES && bytes <= CENTRE_BYTES;
    if (room) {
      recentre(new Level(point.x(), width));
    }
    double slack = point.anchor().slack();
    double factor = room && slack < GOOD_GAIN * lastSlack ? 1 : NARROWING;
    lastSlack = slack;
    sum.smooth(factor * width);
    return factor < 1;
  }

  private void recentre(Level level) {
    centres.add(level);
    sum.smooth(level.width);
    sum.recentre(level.x);
  }

  private double width() {
    return sum.family() instanceof Smoothable family ? family.width() : 0;
  }

  void save(State state) {
    state.put("smoothing", width(), lastSlack);
    state.put("smoothing.widths", centres.stream().mapToDouble(Level::width).toArray());
    for (int i = 0; i < centres.size(); i++) {
      state.put("smoothing.x." + i, centres.get(i).x);
    }
  }

  void restore(State state) {
    double[] widths = state.array("smoothing.widths");
    for (int i = 0; i < widths.length; i++) {
      recentre(new Level(state.array("smoothing.x." + i), widths[i]));
    }
    sum.smooth(state.array("smoothing")[0]);
    lastSlack = state.array("smoothing")[1];
  }
}
