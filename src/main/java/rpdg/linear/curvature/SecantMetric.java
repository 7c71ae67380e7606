package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.linear.model.CostModel;
import rpdg.linear.model.LinearSum;
import rpdg.linear.newton.ActiveSet;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Saved;

/**
 * The matrix B of a step: a multiple of the dense blocks and their diagonal, corrected by secant
 * pairs as in L-BFGS. It models the curvature of the loss and the L2 term together.
 */
public final class SecantMetric implements StepSolver {
  /** A metric that is partly a diagonal is too rough a model to repay more than these. */
  private static final int ROUGH_SECANTS = 5;

  private static final int ROUGH_STEPS = 10;
  private static final double ROUGH_ACCURACY = 0.2;

  /** A penalty that ties coefficients together has no other solver, so it gets a thorough one. */
  private static final int FINE_STEPS = 2000;

  private static final double FINE_ACCURACY = 1e-3;

  private final Layout layout;
  private final Penalty penalty;
  private final LinearSum sum;
  private final boolean smooth;
  @Saved private final Secants secants;
  private BlockMatrix metric;
  @Saved private double multiple = 1;
  private boolean exact = true;

  /** See {@link #setCurvature}. */
  public SecantMetric(LinearSum sum, HessianBlocks curvature, double damping) {
    this.layout = sum.layout();
    this.penalty = sum.penalty();
    this.sum = sum;
    this.smooth = penalty.smooth();
    this.secants = new Secants(sum.memory().secants());
    this.metric = BlockMatrix.of(curvature, sum, damping);
    resetMultiple();
  }

  private SecantMetric(SecantMetric other, Penalty penalty) {
    this.layout = other.layout;
    this.penalty = penalty;
    this.sum = other.sum;
    this.smooth = penalty.smooth();
    this.secants = new Secants(ROUGH_SECANTS);
    this.metric = other.metric;
    this.multiple = other.multiple;
  }

  /** The same curvature with no secants yet, for the prox of another penalty. */
  public SecantMetric under(Penalty other) {
    return new SecantMetric(this, other);
  }

  public double[] diagonal() {
    return metric.diagonal();
  }

  /**
   * Replaces the loss's curvature, and keeps the secant pairs.
   *
   * @param damping a curvature that every row is taken to have as well, on the diagonal alone
   */
  public void setCurvature(HessianBlocks curvature, double damping) {
    metric = BlockMatrix.of(curvature, sum, damping);
    exact = true;
  }

  public void forget() {
    secants.clear();
    resetMultiple();
  }

  /** With K equally likely classes, the true curvature is K / (K - 1) times their own blocks'. */
  private void resetMultiple() {
    int classes = layout.outputs();
    multiple = classes == 1 || metric.blockCount() == 1 ? 1 : classes / (classes - 1.0);
  }

  /** Makes what follows independent of past factor updates, as it is after a restore. */
  public void startIteration() {
    exact = true;
  }

  /** Takes in a step and the change in gradient over it. */
  public void learn(double[] step, double[] change) {
    Secants.Pair pair = new Secants.Pair(step, change);
    double ratio = (smooth ? dualLength(change) : dualLengthOnFace(change, step)) / pair.product();
    if (pair.product() > 0 && ratio > 1e-8 && ratio < 1e8) {
      secants.add(pair);
      multiple = Math.max(0.1, Math.min(1e4, ratio));
    }
  }

  /** The squared length in the inverse of the metric alone. */
  private double dualLength(double[] change) {
    return Vectors.dot(change, solveMetric(change));
  }

  /**
   * The same on the parameters that moved, by the factor that the iteration's prox step left
   * behind.
   */
  private double dualLengthOnFace(double[] change, double[] step) {
    double[] moved = new double[step.length];
    Arrays.setAll(moved, j -> step[j] != 0 ? change[j] : 0);
    return Vectors.dot(moved, metric.solve(moved));
  }

  /** See {@link CostModel}. */
  public double proxCost() {
    double solve = (4.0 * secants.size() + 8) * layout.dimension() + metric.blockEntries();
    return CostModel.MULTIPLICATION * (smooth ? solve : 2 * solve + 50 * metric.blockEntries());
  }

  /** Each kind of penalty gets the fastest step solver that can take it. */
  @Override
  public double[] minimise(double[] x, double[] gradient) {
    if (smooth) {
      return Vectors.minus(x, secants.solve(gradient, this::solveMultiple));
    }
    return penalty
        .elasticNet()
        .map(net -> byActiveSet(net, x, gradient))
        .orElseGet(() -> byProximalGradient(x, gradient));
  }

  private double[] byProximalGradient(double[] x, double[] gradient) {
    LinearOperator matrix = corrected(IntStream.range(0, x.length).toArray(), metric);
    return new ProximalGradient(matrix, new DiagonalNorm(metric.diagonal(), penalty), penalty)
        .solve(x, gradient, 1, FINE_ACCURACY, FINE_STEPS);
  }

  /**
   * The active-set method is exact, but takes a step for each few parameters that reach a kink. So
   * on many places it only settles the stiffest directions, which would hold a gradient method
   * back.
   */
  private double[] byActiveSet(ElasticNet whole, double[] x, double[] gradient) {
    int[] indices = workingSet(whole, x, gradient);
    BlockMatrix part = metric.restrictedTo(indices);
    ElasticNet net = whole.restrictedTo(indices);
    boolean dense = 4L * part.covered().length >= indices.length;
    if (!dense) {
      secants.keep(ROUGH_SECANTS);
    }
    LinearOperator matrix = corrected(indices, part);
    double[] slope = Vectors.gather(gradient, indices);
    double[] solution =
        new BlockFaces(matrix, part, slope, exact)
            .minimise(net, Vectors.gather(x, indices), dense ? ActiveSet.MOST_STEPS : 1);
    exact = false;
    if (!dense) {
      solution =
          new ProximalGradient(matrix, new BlockNorm(part, net), net)
              .solve(solution, slope, multiple, ROUGH_ACCURACY, ROUGH_STEPS);
    }
    double[] target = x.clone();
    Vectors.scatter(solution, indices, target);
    return target;
  }

  private LinearOperator corrected(int[] indices, BlockMatrix part) {
    return secants.matrixOn(indices, (v, product) -> part.multiply(multiple, v, product));
  }

  /** The parameters that a step may move. In a wide lasso they are few. */
  private int[] workingSet(ElasticNet net, double[] x, double[] gradient) {
    boolean[] working = new boolean[x.length];
    for (int j = 0; j < working.length; j++) {
      working[j] = net.movable(j, x[j], gradient[j]);
    }
    Arrays.stream(metric.covered()).forEach(j -> working[j] = true);
    secants.markMoved(working);
    return IntStream.range(0, working.length).filter(j -> working[j]).toArray();
  }

  private double[] solveMultiple(double[] right) {
    return scaled(1 / multiple, solveMetric(right));
  }

  private double[] solveMetric(double[] right) {
    if (exact) {
      boolean[] all = new boolean[right.length];
      Arrays.fill(all, true);
      metric.select(all, true);
      exact = false;
    }
    double[] solution = metric.solve(right);
    layout.removeMeanOverOutputs(solution);
    return solution;
  }

  private static double[] scaled(double factor, double[] v) {
    Vectors.scale(factor, v);
    return v;
  }
}
