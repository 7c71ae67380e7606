package rpdg.linear.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linear.curvature.DampedCurvature.DampedStep;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Smoothing;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.State;
import rpdg.solver.StoppingRule;

/**
 * Smooths a kink as in Section 4.2 of the paper, and takes that away level by level. A new level
 * moves each row's centre to its present slope, as the method of multipliers does, and narrows the
 * width only if that gained little the last time: a narrow width makes the sum ill-conditioned.
 */
final class Multipliers implements Smoothing<DampedStep>, State.Rebuilt {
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
  private final StoppingRule rule;
  @Saved private List<Level> centres = new ArrayList<>();
  @Saved private double width;

  @Saved private double lastSlack = Double.POSITIVE_INFINITY;

  Multipliers(LinearSum sum, StoppingRule rule) {
    this.sum = sum;
    this.rule = rule;
  }

  /**
   * Sets a kink's first width. Beyond the metric's block only the L2 term keeps the problem well
   * conditioned, so the weaker that is there, the wider the smoothing must be.
   */
  void start(boolean warm, int blockSize) {
    if (sum.family().kinked().isPresent()) {
      double[] l2 = sum.penalty().ridge().weights();
      double reach =
          IntStream.range(blockSize, sum.layout().stride())
              .filter(j -> l2[j] > 0)
              .mapToDouble(j -> sum.scales().variances()[j] / l2[j])
              .sum();
      smooth(Math.max(sum.scales().typicalLoss(), reach / sum.rows()) * (warm ? WARM : 1));
    }
  }

  /** Huber's loss has its kink at the scale 0, and is smoothed only once the scale is near that. */
  @Override
  public boolean limits(Point point, double expectedGap) {
    boolean mustBegin =
        width == 0
            && sum.layout().scale()
            && sum.layout().scaleOf(point.x()) < SMALL_SCALE * sum.scales().typicalLoss();
    return mustBegin || exceeds(point, expectedGap * 2 / 3);
  }

  /** Where no gap exists, only a vanishing step shows that the smoothed problem is solved. */
  @Override
  public boolean limits(Point point, DampedStep step) {
    return exceeds(point, 1e6 * step.descent());
  }

  /** Whether the smoothing costs more than the smoothed problem's remaining error, and too much. */
  private boolean exceeds(Point point, double error) {
    double slack = point.evaluation().slack();
    double objective = point.objective();
    return error < slack
        && slack > Math.max(rule.allowed(objective) / 2, Candidate.NOISE * objective);
  }

  @Override
  public double[] lessen(Point point) {
    if (width == 0) {
      smooth(SMALL_SCALE / NARROWING * sum.scales().typicalLoss());
      return point.x();
    }
    long bytes = (long) Double.BYTES * point.x().length * (centres.size() + 1);
    boolean room = centres.size() < MOST_CENTRES && bytes <= CENTRE_BYTES;
    if (room) {
      centres.add(new Level(point.x(), width));
      sum.recentre(point.x());
    }
    double slack = point.evaluation().slack();
    smooth(room && slack < GOOD_GAIN * lastSlack ? width : NARROWING * width);
    lastSlack = slack;
    return point.x();
  }

  private void smooth(double next) {
    width = next;
    sum.smooth(width);
  }

  @Override
  public void rebuild() {
    for (Level level : centres) {
      sum.smooth(level.width);
      sum.recentre(level.x);
    }
    sum.smooth(width);
  }
}
