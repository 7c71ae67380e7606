package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rpdg.linear.model.Point;
import rpdg.solver.StoppingRule;

/**
 * The step of a smooth loss under a ridge, by block coordinate ascent on the rows' slopes as in
 * Shalev-Shwartz and Zhang (2013). Its model is the loss itself. Each row's move allows for that
 * row's length, which no diagonal over the columns can, and standardized text has rows of very
 * unlike lengths.
 */
final class SmoothAscent {
  /** The share of the allowed gap, and of the point's own, that the step may leave. */
  private static final double FORCING = 0.1;

  /** The work on each level of slow rows, as a share of a sweep over all rows. */
  private static final double FOCUS = 0.15;

  /** The ascent gives up once this many rounds together have not gained a digit. */
  private static final int PATIENCE = 6;

  /** Groups are shuffled in runs of this many neighbours, which memory can stream. */
  private static final int RUN = 16;

  /** The sum of a sweep's releases. More would overshoot where one group decides the intercept. */
  private static final double RELEASE = 2;

  private final DualRows rows;
  private final SmoothRows losses;
  private final SplittableRandom random;
  private final List<RowGroup> groups;
  private final GroupSlopes slopes;

  /** Each group's recent share of the gap. */
  private final double[] lags;

  SmoothAscent(DualRows rows, SmoothRows losses, long seed) {
    this.rows = rows;
    this.losses = losses;
    this.random = new SplittableRandom(seed);
    this.groups = RowGroup.partition(rows, losses.members());
    this.slopes = new GroupSlopes(rows, losses);
    this.lags = new double[groups.size()];
    rows.setInterceptStiffness(1 / interceptRidge());
  }

  /**
   * Each group resists a move of the intercept, the more the less its coefficients can make up for
   * that. The length of those resistances is weak beside their sum, so the intercept is soon free,
   * yet too strong for one group to upset, even one of empty rows.
   */
  private double interceptRidge() {
    double squares = 0;
    for (RowGroup group : groups) {
      double weight = Arrays.stream(group.rows()).mapToDouble(losses::weight).sum();
      squares += Math.pow(group.stiffness(0, 0) + 1 / (weight * losses.curvature()), -2);
    }
    return Math.sqrt(squares);
  }

  /** Leaves the step from a point in the rows, and tells whether it is as accurate as wanted. */
  boolean solve(Point evaluation, StoppingRule rule) {
    rows.start(evaluation.gradient());
    double own = rows.size();
    // Far from the optimum the point's slopes overshoot. Slopes of 0 leave the objective as gap.
    boolean far = own > evaluation.objective();
    if (far) {
      Arrays.stream(losses.members()).forEach(slopes::clear);
    }
    int[] all = IntStream.range(0, groups.size()).toArray();
    double mark = Double.POSITIVE_INFINITY;
    for (int rounds = 0; rounds < PATIENCE; rounds++) {
      // From afar, the step's own ridge is the better guess at the final objective.
      double objective = far ? rule.constant() + rows.size() : evaluation.objective();
      double wanted = FORCING * Math.min(own, rule.allowed(objective));
      double negligible = wanted / (10.0 * all.length);
      double gap = sweep(all, negligible, Math.min(1, RELEASE / all.length));
      if (gap <= wanted) {
        return true;
      }
      if (gap < mark / 10) {
        mark = gap;
        rounds = -1;
      }
      focus(all, negligible);
    }
    return false;
  }

  /** Most of the gap is in a few groups, and most of theirs in fewer, so those get more sweeps. */
  private void focus(int[] all, double negligible) {
    for (int[] slow = slowest(all); slow.length > 1; slow = slowest(slow)) {
      double fewer = (double) all.length / slow.length;
      for (int done = 0; done < Math.min(Math.sqrt(fewer), FOCUS * fewer); done++) {
        sweep(slow, negligible, 0);
      }
    }
  }

  /** Those that lag more than the mean; none if rounding would make that all. */
  private int[] slowest(int[] some) {
    double mean = Arrays.stream(some).mapToDouble(g -> lags[g]).average().orElseThrow();
    int[] above = Arrays.stream(some).filter(g -> lags[g] > mean).toArray();
    return above.length < some.length ? above : new int[0];
  }

  /** Moves each group in turn, releasing the intercepts by a share. Returns the gap that it met. */
  private double sweep(int[] some, double negligible, double release) {
    double gap = 0;
    int[] runs = IntStream.range(0, (some.length + RUN - 1) / RUN).toArray();
    for (int run : Shuffling.of(runs, random)) {
      for (int at = run * RUN; at < Math.min(some.length, (run + 1) * RUN); at++) {
        double own = slopes.move(groups.get(some[at]), negligible);
        rows.releaseIntercepts(release);
        lags[some[at]] = lags[some[at]] / 4 + own;
        gap += own;
      }
    }
    return gap;
  }
}
