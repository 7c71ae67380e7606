package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.linear.curvature.BlockFaces;
import rpdg.linear.newton.ActiveSet;
import rpdg.problem.penalty.ElasticNet;

/**
 * The step of a kinked loss under a ridge, by coordinate ascent on the rows' slopes as in Hsieh and
 * others (2008). Its model is the smoothed loss itself. A quadratic model is wrong as soon as a row
 * leaves its kink, so where most rows lie at theirs, Newton's method takes a hundred iterations.
 */
final class KinkedAscent {
  /** The share of the slack, and of the descent, that the step may leave as its own error. */
  private static final double FORCING = 0.3;

  /** The work on the moving rows between two sweeps over all rows, in such sweeps. */
  private static final int ROUND = 3;

  private static final int MAX_ROUNDS = 50;

  /** The rows that are solved together. That costs about one sweep of a corpus. */
  private static final int TOGETHER = 256;

  /**
   * What a sweep met, in each row just before its move.
   *
   * @param shortfall how far the step's objective is above the slopes' bound
   * @param gap about what the certificate will add to the slack, since it takes the slopes that the
   *     margins give and not these
   */
  private record Errors(double shortfall, double gap, double slack) {}

  private final DualRows rows;
  private final KinkedRows losses;
  private final double[] gradient;
  private final SplittableRandom random;
  private final int[] all;
  private final double[] slopes;
  private final double[] one = new double[1];

  /** Each row's recent shortfalls. */
  private final double[] lags;

  /** Takes the smooth part's gradient at the point. */
  KinkedAscent(DualRows rows, KinkedRows losses, double[] gradient, long seed) {
    this.rows = rows;
    this.losses = losses;
    this.gradient = gradient;
    this.random = new SplittableRandom(seed);
    this.all = IntStream.range(0, losses.count()).filter(i -> losses.weight(i) > 0).toArray();
    this.slopes = new double[losses.count()];
    this.lags = new double[losses.count()];
  }

  /** Takes the gap at which the fit will stop. Empty if no step was found that surely descends. */
  Optional<double[]> solve(double allowedGap) {
    // The point's own slopes overshoot when the centres have just moved.
    double own = startAt(i -> losses.slope(i, 0));
    if (own < startAt(losses::centre)) {
      startAt(i -> losses.slope(i, 0));
    }
    for (int round = 1; ; round++) {
      double[] before = slopes.clone();
      Errors errors = sweep(all);
      double mostGap = FORCING * Math.max(errors.slack, allowedGap);
      double mostShortfall = FORCING * descent();
      boolean descends = errors.shortfall <= mostShortfall;
      if (round == MAX_ROUNDS || (descends && errors.gap <= mostGap)) {
        return descends ? Optional.of(rows.step()) : Optional.empty();
      }
      int[] moving =
          Arrays.stream(all)
              .filter(i -> slopes[i] != before[i] || !losses.atAnEnd(i, slopes[i]))
              .toArray();
      boolean settled = moving.length == 0;
      for (long work = 0; work < ROUND * cost(all) && !settled; work += cost(moving)) {
        errors = sweep(moving);
        settled = errors.gap <= mostGap / 2 && errors.shortfall <= mostShortfall / 2;
      }
      if (!settled) {
        solveTogether(slowest(moving));
      }
    }
  }

  /** Returns the {@link #descent}. */
  private double startAt(IntToDoubleFunction start) {
    rows.start(gradient);
    for (int i : all) {
      slopes[i] = losses.slope(i, 0);
      move(i, start.applyAsDouble(i));
    }
    return descent();
  }

  /** How far the point's objective is above the slopes' bound. */
  private double descent() {
    return rows.size()
        + Arrays.stream(all).mapToDouble(i -> losses.shortfall(i, 0, slopes[i])).sum();
  }

  private long cost(int[] members) {
    return Arrays.stream(members).mapToLong(rows::entries).sum();
  }

  private void move(int i, double to) {
    double slope = losses.clamp(i, to);
    one[0] = losses.weight(i) * (slope - slopes[i]);
    rows.add(i, one);
    slopes[i] = slope;
  }

  private double marginChange(int i) {
    rows.marginChanges(i, one);
    return one[0];
  }

  /** Maximises along each member in turn. */
  private Errors sweep(int[] members) {
    double shortfall = 0;
    double gap = 0;
    double slack = 0;
    for (int i : Shuffling.of(members, random)) {
      double change = marginChange(i);
      double bend =
          losses.weight(i) * (rows.stiffness(i) + rows.interceptStiffness()) + losses.width();
      double distance = losses.slope(i, change) - slopes[i];
      double own = losses.shortfall(i, change, slopes[i]);
      lags[i] = lags[i] / 2 + own;
      shortfall += own;
      gap += losses.weight(i) * bend * distance * distance / 2;
      slack += losses.slack(i, change);
      move(i, slopes[i] + losses.rise(i, change, slopes[i]) / bend);
    }
    return new Errors(shortfall, gap, slack);
  }

  private int[] slowest(int[] members) {
    return Arrays.stream(members)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -lags[i]))
        .limit(TOGETHER)
        .mapToInt(i -> i)
        .toArray();
  }

  /** Rows that nearly agree undo each other's moves for thousands of sweeps, but they are few. */
  private void solveTogether(int[] some) {
    int n = some.length;
    double[] matrix = rows.stiffness(some);
    Arrays.setAll(matrix, at -> matrix[at] + rows.interceptStiffness());
    double[] falls = new double[n];
    ElasticNet box = ElasticNet.blank(n, 0);
    for (int k = 0; k < n; k++) {
      int i = some[k];
      matrix[k * (n + 1)] += losses.width() / losses.weight(i);
      falls[k] = -losses.rise(i, marginChange(i), slopes[i]);
      box.lower()[k] = losses.weight(i) * (losses.clamp(i, Double.NEGATIVE_INFINITY) - slopes[i]);
      box.upper()[k] = losses.weight(i) * (losses.clamp(i, Double.POSITIVE_INFINITY) - slopes[i]);
    }
    double[] changes =
        BlockFaces.dense(matrix, falls).minimise(box, new double[n], ActiveSet.MOST_STEPS);
    for (int k = 0; k < n; k++) {
      move(some[k], slopes[some[k]] + changes[k] / losses.weight(some[k]));
      lags[some[k]] = 0;
    }
  }
}
