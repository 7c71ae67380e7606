package rpdg.linear.gathered;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ElasticNet;

/**
 * The prox step under an L1 term or bounds: coordinate descent on a working set's model, as in
 * glmnet and LIBLINEAR. Every move lowers the model, and zeros and bounds are exact.
 *
 * <p>Progress is measured by the residual {@code sum |x_j| |slope_j + l1_j sign x_j|}, which is
 * what the non-zeros add to a lasso's gap.
 */
final class CoordinateDescent {
  /** The share of the first residual that is left to the next iteration. */
  private static final double FORCING = 0.05;

  /** The share of the allowed gap that each of its two causes may take. */
  private static final double GAP_SHARE = 0.3;

  /** The sweeps between two extrapolations. */
  private static final int MEMORY = 8;

  private static final int MAX_ROUNDS = 30;

  /** A column with no more entries than this costs little beyond its visit. */
  private static final int RARE = 16;

  /** Moving a little past the L1 term's edge ends the one-sided sweeps sooner. */
  private static final double OVERSHOOT = 1.2;

  private final WorkingSet model;
  private final ElasticNet net;
  private final SplittableRandom random;

  CoordinateDescent(WorkingSet model, ElasticNet whole, long seed) {
    this.model = model;
    this.net = whole.restrictedTo(model.indices());
    this.random = new SplittableRandom(seed);
  }

  /** Takes the gap at which the fit will stop, and returns the whole point. */
  double[] solve(double allowedGap) {
    int[] all = Shuffling.of(IntStream.range(0, net.dimension()).toArray(), random);
    double residual = sweep(all);
    double enough = Math.max(FORCING * residual, GAP_SHARE * allowedGap);
    for (int round = 0; round < MAX_ROUNDS && residual > enough; round++) {
      sweepNonZeros(Arrays.stream(all).filter(i -> model.values()[i] != 0).toArray(), enough);
      residual = sweep(Shuffling.of(all, random));
    }
    if (residual < 10 * GAP_SHARE * allowedGap) {
      double tolerated = GAP_SHARE * allowedGap / net.nonsmooth(model.values());
      int round = 0;
      while (round < MAX_ROUNDS && sweepViolators(all) > tolerated) {
        round++;
      }
    }
    return model.point();
  }

  /** Rare columns that share a row converge slowest and cost least, so they get extra sweeps. */
  private void sweepNonZeros(int[] members, double enough) {
    int[] rare = Arrays.stream(members).filter(i -> model.entries(i) <= RARE).sorted().toArray();
    long extra = rare.length == 0 ? 0 : Math.min(MAX_ROUNDS, cost(members) / (2 * cost(rare)));
    List<double[][]> states = new ArrayList<>();
    states.add(model.copyState());
    double residual = Double.POSITIVE_INFINITY;
    while (states.size() <= MEMORY && residual > enough) {
      residual = sweep(members);
      for (int repeat = 0; repeat < extra; repeat++) {
        sweep(rare);
      }
      states.add(model.copyState());
    }
    double[][] last = states.get(states.size() - 1);
    Anderson.extrapolate(states, model.curvatures()).ifPresent(state -> moveIfBetter(state, last));
    // Along columns that sum to another, as one-hot fields do, only the L1 term pulls, and the
    // sweeps drift at a constant speed. That has no fixed point to extrapolate to, so the drift is
    // doubled.
    double[][] origin = states.get(states.size() / 2);
    for (int doubled = 0; doubled < MEMORY && residual > enough; doubled++) {
      if (!doubleDrift(origin)) {
        break;
      }
    }
  }

  private boolean doubleDrift(double[][] origin) {
    double[][] present = model.copyState();
    double[][] further = new double[present.length][];
    Arrays.setAll(further, part -> Vectors.between(origin[part], present[part], 2));
    return moveIfBetter(further, present);
  }

  private long cost(int[] members) {
    return Arrays.stream(members).mapToLong(i -> model.entries(i) + RARE).sum();
  }

  /** Tries a state, projected onto the box and the orthant of the present one. */
  private boolean moveIfBetter(double[][] state, double[][] present) {
    double before = objective();
    model.setState(state);
    double[] x = model.values();
    for (int i = 0; i < x.length; i++) {
      double projected = net.clamp(i, net.l1()[i] > 0 && x[i] * present[0][i] <= 0 ? 0 : x[i]);
      if (projected != x[i]) {
        model.move(i, projected);
      }
    }
    boolean better = objective() < before;
    if (!better) {
      model.setState(present);
    }
    return better;
  }

  private double objective() {
    return model.change() + net.nonsmoothChange(model.start(), model.values());
  }

  /** Minimises along each member in turn, and returns the residual that it met. */
  private double sweep(int[] members) {
    double[] x = model.values();
    double residual = 0;
    for (int i : members) {
      double to = minimiser(i, model.slope(i));
      if (to != x[i]) {
        residual +=
            model.curvatures()[i] * Math.abs(to - x[i]) * Math.max(Math.abs(to), Math.abs(x[i]));
        model.move(i, to);
      }
    }
    return residual;
  }

  /**
   * Moves only the members whose slope exceeds their L1 term, and returns the greatest excess, as a
   * share of that term. The certificate scales all slopes down by that share, so one such member
   * costs the gap far more than any number that fall short.
   */
  private double sweepViolators(int[] members) {
    double[] x = model.values();
    double greatest = 0;
    for (int i : members) {
      double l1 = net.l1()[i];
      double slope = l1 > 0 && net.ridge().weights()[i] == 0 ? model.slope(i) : 0;
      double to = Math.abs(slope) > l1 ? minimiser(i, slope) : x[i];
      if (to != x[i]) {
        greatest = Math.max(greatest, Math.abs(slope) / l1 - 1);
        double further = net.clamp(i, x[i] + OVERSHOOT * (to - x[i]));
        model.move(i, to * x[i] > 0 && further * x[i] > 0 ? further : to);
      }
    }
    return greatest;
  }

  private double minimiser(int i, double slope) {
    double curvature = model.curvatures()[i];
    double x = model.values()[i];
    return curvature > 0 ? net.maximiser(i, curvature * x - slope, curvature) : x;
  }
}
