package rpdg.linear.adaptive;

import java.util.ArrayList;
import java.util.List;
import rpdg.problem.Shape;
import rpdg.problem.loss.Smoothable;
import rpdg.solver.State;

/**
 * Takes the smoothing of a kink away, level by level. A new level moves each row's centre to its
 * present slope, as the method of multipliers does, and narrows the width only if that gained
 * little the last time: a narrow width makes the problem ill-conditioned.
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

  private record Level(double[] x, double width) {}

  private final StagedProblem problem;
  private final List<Level> centres = new ArrayList<>();

  private double lastSlack = Double.POSITIVE_INFINITY;

  Smoothing(StagedProblem problem) {
    this.problem = problem;
  }

  /** Whether Huber's scale is so near 0, where its loss has a kink, that smoothing must begin. */
  boolean mustBegin(Point point) {
    Shape shape = problem.shape();
    return shape.scale()
        && width() == 0
        && point.x()[shape.scalePlace()] < SMALL_SCALE * problem.scales().typicalLoss();
  }

  /** Goes to the next level from a point; returns whether the width changed. */
  boolean advance(Point point) {
    double width = width();
    if (width == 0) {
      problem.smooth(SMALL_SCALE / NARROWING * problem.scales().typicalLoss());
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
    problem.smooth(factor * width);
    return factor < 1;
  }

  private void recentre(Level level) {
    centres.add(level);
    problem.smooth(level.width);
    problem.recentre(level.x);
  }

  private double width() {
    return problem.family() instanceof Smoothable family ? family.width() : 0;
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
    problem.smooth(state.array("smoothing")[0]);
    lastSlack = state.array("smoothing")[1];
  }
}
