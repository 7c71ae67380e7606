package rpdg.linear.newton;

import java.util.Arrays;
import java.util.List;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.ElasticNet;

/**
 * Minimises a convex quadratic plus an L1 term within a box. A face is a choice of free variables,
 * each on one side of 0. Each round frees the variables that want to move, and takes Newton steps
 * until it has the minimum of a face. A variable that stops at 0 or at a bound lies exactly on it.
 */
public final class ActiveSet {
  /**
   * The quadratic. Its argument is the step from the start, and {@code linear} the L1 term's slope.
   */
  public interface Faces {
    /** Factorises a face, and returns directions in it along which the quadratic is constant. */
    List<double[]> select(boolean[] free);

    /** The way from a step to the minimum of the selected face. */
    double[] newton(double[] step, double[] linear);

    double slope(int variable, double[] step);

    /** What rounding may have added to that slope. */
    default double doubt(int variable, double[] step) {
      return 0;
    }

    /**
     * Takes a change of the step unless it may raise the objective, and tells whether it did.
     *
     * @param projected whether it was bent at an edge, and so is no multiple of a Newton step
     */
    boolean take(double[] change, double[] linear, boolean projected);

    /** Whether the round that has just ended gained too little for another to be worth it. */
    default boolean goodEnough() {
      return false;
    }
  }

  /** The Newton steps after which a solver settles for a mere descent. */
  public static final int MOST_STEPS = 100;

  private static final int PROJECTIONS = 6;

  /** A sum within this share of its terms may have either sign. */
  public static final double DOUBT = 1e-12;

  private final Faces faces;
  private final ElasticNet net;
  private final double[] start;
  private final boolean[] free;
  private final boolean[] doubted;
  private final double[] linear;

  /** The step is kept apart from its end, as it may be too small to change the start. */
  private double[] step;

  private double[] end;

  /** Takes a feasible start. */
  public ActiveSet(Faces faces, ElasticNet net, double[] start) {
    this.faces = faces;
    this.net = net;
    this.start = start;
    this.step = new double[start.length];
    this.end = start;
    this.free = new boolean[start.length];
    this.doubted = new boolean[start.length];
    this.linear = new double[start.length];
    for (int v = 0; v < start.length; v++) {
      free[v] = net.interior(v, start[v]);
      linear[v] = net.l1()[v] * Math.signum(start[v]);
    }
  }

  /** Returns whether it has reached the minimum, and no mere descent. */
  public boolean solve(int maxSteps) {
    releaseClear();
    for (int steps = 0; steps < maxSteps; steps++) {
      if (descend()) {
        if (faces.goodEnough()) {
          return false;
        }
        if (!releaseClear() && !releaseDoubtful()) {
          return true;
        }
      }
    }
    return false;
  }

  public double[] step() {
    return step;
  }

  public double[] end() {
    return end;
  }

  /** Moves towards the face's minimum; returns whether it got there without meeting an edge. */
  private boolean descend() {
    boolean slid = false;
    for (double[] flat : faces.select(free)) {
      slid |= slide(flat);
    }
    if (slid) {
      return false;
    }
    double[] direction = faces.newton(step, linear);
    double[] reaches = reaches(direction);
    double firstEdge = Arrays.stream(reaches).min().orElse(Double.POSITIVE_INFINITY);
    double length = 1;
    for (int i = 0; i < PROJECTIONS && length > firstEdge; i++, length /= 3) {
      if (move(direction, reaches, length, true)) {
        return false;
      }
    }
    move(direction, reaches, Math.min(1, firstEdge), false);
    return firstEdge > 1;
  }

  /** Follows a flat direction to an edge if that lowers the L1 term, and tells whether it did. */
  private boolean slide(double[] flat) {
    double slope = 0;
    double gross = 0;
    boolean allFree = true;
    for (int v = 0; v < flat.length; v++) {
      slope += flat[v] * linear[v];
      gross += Math.abs(flat[v] * linear[v]);
      allFree &= free[v] || flat[v] == 0;
    }
    if (!(allFree && Math.abs(slope) > DOUBT * gross)) {
      return false;
    }
    double[] direction = Vectors.times(-Math.signum(slope), flat);
    double[] reaches = reaches(direction);
    return move(direction, reaches, Arrays.stream(reaches).min().orElseThrow(), false);
  }

  /** The length of step at which each variable meets its edge. */
  private double[] reaches(double[] direction) {
    double[] reaches = new double[direction.length];
    for (int v = 0; v < reaches.length; v++) {
      reaches[v] =
          direction[v] == 0
              ? Double.POSITIVE_INFINITY
              : Math.max(0, (edge(v, direction[v]) - end[v]) / direction[v]);
    }
    return reaches;
  }

  private double edge(int v, double direction) {
    if (direction > 0) {
      return linear[v] < 0 ? Math.min(0, net.upper()[v]) : net.upper()[v];
    }
    return linear[v] > 0 ? Math.max(0, net.lower()[v]) : net.lower()[v];
  }

  /** Tries a length, with each variable stopped at its edge, and tells whether it was taken. */
  private boolean move(double[] direction, double[] reaches, double length, boolean projected) {
    double[] nextStep = step.clone();
    double[] nextEnd = end.clone();
    for (int v = 0; v < direction.length; v++) {
      if (reaches[v] <= length) {
        nextEnd[v] = edge(v, direction[v]);
        nextStep[v] = nextEnd[v] - start[v];
      } else if (direction[v] != 0) {
        nextStep[v] += length * direction[v];
        nextEnd[v] = net.clamp(v, start[v] + nextStep[v]);
      }
    }
    boolean taken = faces.take(Vectors.minus(nextStep, step), linear, projected);
    step = taken ? nextStep : step;
    end = taken ? nextEnd : end;
    // A move to the first edge is refused only if it is too short to gain, so that edge is met too.
    for (int v = 0; v < direction.length && (taken || !projected); v++) {
      free[v] &= reaches[v] > length;
    }
    return taken;
  }

  /** Frees the variables that clearly want to move, and tells whether there were any. */
  private boolean releaseClear() {
    boolean released = false;
    for (int v = 0; v < free.length; v++) {
      released |= !free[v] && release(v, -faces.doubt(v, step));
    }
    return released;
  }

  /** Frees one that rounding leaves in doubt, whose step on the next face will tell. */
  private boolean releaseDoubtful() {
    for (int v = 0; v < free.length; v++) {
      if (!free[v] && !doubted[v] && release(v, faces.doubt(v, step))) {
        doubted[v] = true;
        return true;
      }
    }
    return false;
  }

  private boolean release(int v, double limit) {
    double slope = faces.slope(v, step);
    free[v] = descends(v, 1, slope, limit) || descends(v, -1, slope, limit);
    return free[v];
  }

  private boolean descends(int v, int sign, double slope, double limit) {
    linear[v] = net.l1()[v] * (end[v] == 0 ? sign : Math.signum(end[v]));
    boolean room = sign > 0 ? end[v] < net.upper()[v] : end[v] > net.lower()[v];
    return room && sign * (slope + linear[v]) < limit;
  }
}
