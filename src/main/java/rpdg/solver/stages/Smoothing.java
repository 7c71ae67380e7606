package rpdg.solver.stages;

import java.util.ArrayList;
import java.util.List;
import rpdg.problem.loss.Kinked;
import rpdg.solver.State;
import rpdg.solver.Tune;

/**
 * Takes the smoothing of a kink away, level by level. A new level moves each row's centre to its
 * present slope, as the method of multipliers does, and narrows the width only if that gained
 * little the last time: a narrow width makes the problem ill-conditioned.
 */
final class Smoothing {
  /** Every centre keeps a point, on the driver and on the executors. */
  private static final long CENTRE_BYTES = 512L << 20;

  private static final int MOST_CENTRES = 200;

  private record Level(double[] x, double width) {}

  private final StagedProblem problem;
  private final List<Level> centres = new ArrayList<>();
  private double lastSlack = Double.POSITIVE_INFINITY;

  Smoothing(StagedProblem problem) {
    this.problem = problem;
  }

  /** Goes to the next level from a point; returns the factor by which the width shrank. */
  double advance(Point point) {
    double width = width();
    long bytes = (long) Double.BYTES * point.x().length * (centres.size() + 1);
    boolean room = centres.size() < MOST_CENTRES && bytes <= CENTRE_BYTES;
    if (room) {
      recentre(new Level(point.x(), width));
    }
    double slack = point.anchor().slack();
    double factor =
        room && slack < Tune.get("gain", 0.4) * lastSlack ? 1 : Tune.get("narrow", 0.25);
    lastSlack = slack;
    problem.smooth(factor * width);
    if (Tune.log()) System.err.println("   LEVEL " + width());
    return factor;
  }

  private void recentre(Level level) {
    centres.add(level);
    problem.smooth(level.width);
    problem.recentre(level.x);
  }

  private double width() {
    return problem.family().kinked().map(Kinked::width).orElse(0.0);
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
