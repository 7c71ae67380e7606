package rpdg.linear.exact;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ElasticNet;

/**
 * The step that minimises a {@link Quadratic} plus the L1 term within the bounds: PDG's full step
 * in the exact curvature. An active-set method finds it, with a new {@link Basis} for each face.
 */
final class NewtonStep {
  private static final int MOST_FACES = 100;

  /** A slope within this share of its terms may have either sign. */
  private static final double DOUBT = 1e-12;

  private final Quadratic model;
  private final ElasticNet net;
  private final double[] start;
  private final boolean[] movable;
  private final double[] step;

  /** Where the step ends. A variable that has met 0 or a bound lies exactly on it. */
  private final double[] end;

  private final boolean[] free;
  private final boolean[] doubted;

  /** The L1 term's slope, on the side of 0 that each free variable keeps to. */
  private final double[] linear;

  private Basis basis;
  private boolean solved;

  NewtonStep(Quadratic model, ElasticNet whole, double[] x, boolean[] movable) {
    int[] places = IntStream.range(0, model.head.size()).map(model.head::place).toArray();
    this.model = model;
    this.net = whole.restrictedTo(places);
    this.start = Vectors.gather(x, places);
    this.movable = movable;
    this.step = new double[places.length];
    this.end = start.clone();
    this.free = new boolean[places.length];
    this.doubted = new boolean[places.length];
    this.linear = new double[places.length];
    if (model.head.shape().scale()) {
      // Its barrier stands in for its bound.
      net.lower()[places.length - 1] = Double.NEGATIVE_INFINITY;
    }
    for (int v = 0; v < places.length; v++) {
      boolean inside = end[v] > net.lower()[v] && end[v] < net.upper()[v];
      free[v] = movable[v] && inside && (end[v] != 0 || net.l1()[v] == 0);
      linear[v] = net.l1()[v] * Math.signum(end[v]);
    }
    basis = face();
    for (int faces = 1; faces < MOST_FACES; faces++) {
      solved = !slide() && !move(basis.newton(step, linear), 1) && !release();
      if (solved) {
        break;
      }
      basis = face();
    }
  }

  private Basis face() {
    return new Basis(model, IntStream.range(0, free.length).filter(v -> free[v]).toArray());
  }

  /** Follows the flat directions that lower the L1 term; returns whether there were any. */
  private boolean slide() {
    boolean slid = false;
    for (double[] direction : basis.flat()) {
      double slope = 0;
      double gross = 0;
      boolean allFree = true;
      for (int v = 0; v < direction.length; v++) {
        slope += direction[v] * linear[v];
        gross += Math.abs(direction[v] * linear[v]);
        allFree &= free[v] || direction[v] == 0;
      }
      if (allFree && Math.abs(slope) > DOUBT * gross) {
        slid |= move(Vectors.times(-Math.signum(slope), direction), Double.POSITIVE_INFINITY);
      }
    }
    return slid;
  }

  /** Moves up to a length, or to the first edge; returns whether it met one. */
  private boolean move(double[] direction, double most) {
    double[] reaches = new double[direction.length];
    Arrays.setAll(
        reaches,
        v ->
            direction[v] == 0
                ? Double.POSITIVE_INFINITY
                : Math.max(0, (edge(v, direction[v]) - end[v]) / direction[v]));
    double length = Math.min(most, Arrays.stream(reaches).min().orElse(most));
    boolean met = false;
    for (int v = 0; v < direction.length; v++) {
      if (reaches[v] <= length) {
        end[v] = edge(v, direction[v]);
        step[v] = end[v] - start[v];
        free[v] = false;
        met = true;
      } else if (direction[v] != 0) {
        step[v] += length * direction[v];
        end[v] = net.clamp(v, start[v] + step[v]);
      }
    }
    return met;
  }

  private double edge(int v, double direction) {
    if (direction > 0) {
      return linear[v] < 0 ? Math.min(0, net.upper()[v]) : net.upper()[v];
    }
    return linear[v] > 0 ? Math.max(0, net.lower()[v]) : net.lower()[v];
  }

  /**
   * Frees the variables that clearly want to move, or else one that rounding leaves in doubt: its
   * step in the next basis will tell. Returns whether it freed any.
   */
  private boolean release() {
    boolean released = false;
    for (boolean clearly : new boolean[] {true, false}) {
      for (int v = 0; v < free.length && (clearly || !released); v++) {
        if (movable[v] && !free[v] && (clearly || !doubted[v])) {
          double doubt = DOUBT * model.grossSlope(v, step);
          double limit = clearly ? -doubt : doubt;
          free[v] = descends(v, 1, limit) || descends(v, -1, limit);
          doubted[v] |= free[v] && !clearly;
          released |= free[v];
        }
      }
    }
    return released;
  }

  private boolean descends(int v, int sign, double limit) {
    linear[v] = net.l1()[v] * (end[v] == 0 ? sign : Math.signum(end[v]));
    boolean room = sign > 0 ? end[v] < net.upper()[v] : end[v] > net.lower()[v];
    return room && sign * (model.slope(v, step) + linear[v]) < limit;
  }

  /** Whether the step is the minimum, and no mere descent. */
  boolean solved() {
    return solved && basis.resolved();
  }

  /** That of the last face. */
  Basis basis() {
    return basis;
  }

  /** Over all places. */
  double[] step() {
    return model.head.spread(step);
  }

  /** The point that the whole step leads to. */
  double[] endFrom(double[] x) {
    double[] target = x.clone();
    for (int v = 0; v < end.length; v++) {
      target[model.head.place(v)] = end[v];
    }
    return target;
  }
}
