package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.List;
import rpdg.linalg.ConjugateGradients;
import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.linear.newton.ActiveSet;
import rpdg.problem.penalty.ElasticNet;

/**
 * A quadratic for the {@link ActiveSet} method, whose matrix is near a {@link BlockMatrix}. Faces
 * are solved by conjugate gradients, which need one step where the two are the same.
 */
public final class BlockFaces implements ActiveSet.Faces {
  private static final int MAX_GRADIENT_STEPS = 20;

  /** The share of the gain so far below which a further round, or a refinement, is not worth it. */
  private static final double ACCURACY = 1e-4;

  private final LinearOperator matrix;
  private final BlockMatrix blocks;
  private final double[] gradient;
  private boolean[] free = new boolean[0];
  private boolean exact;
  private double gain;
  private double gainOfRound;

  /**
   * Takes over the gradient at the start, and keeps it current.
   *
   * @param exact whether the first factorisation must not depend on earlier ones
   */
  BlockFaces(LinearOperator matrix, BlockMatrix blocks, double[] gradient, boolean exact) {
    this.matrix = matrix;
    this.blocks = blocks;
    this.gradient = gradient;
    this.exact = exact;
  }

  /** The quadratic of a small dense matrix, which is full and row-major. */
  public static BlockFaces dense(double[] matrix, double[] gradient) {
    BlockMatrix block = BlockMatrix.dense(matrix, gradient.length);
    return new BlockFaces(block, block, gradient, true);
  }

  /** The minimum with a penalty's L1 term and within its bounds, or the way there so far. */
  public double[] minimise(ElasticNet net, double[] start, int maxSteps) {
    ActiveSet method = new ActiveSet(this, net, start);
    method.solve(maxSteps);
    return method.end();
  }

  @Override
  public List<double[]> select(boolean[] face) {
    free = face;
    blocks.select(face, exact);
    exact = false;
    return List.of();
  }

  @Override
  public double[] newton(double[] step, double[] linear) {
    double[] downhill = new double[step.length];
    Arrays.setAll(downhill, v -> free[v] ? -gradient[v] - linear[v] : 0);
    return new ConjugateGradients(this::multiplyOnFace, blocks::solve)
        .solve(downhill, ACCURACY, MAX_GRADIENT_STEPS);
  }

  private void multiplyOnFace(double[] v, double[] product) {
    matrix.multiply(v, product);
    for (int j = 0; j < product.length; j++) {
      product[j] = free[j] ? product[j] : 0;
    }
  }

  @Override
  public double slope(int variable, double[] step) {
    return gradient[variable];
  }

  @Override
  public boolean take(double[] change, double[] linear, boolean projected) {
    double[] image = matrix.times(change);
    double decrease =
        -Vectors.dot(change, Vectors.plus(gradient, 1, linear)) - Vectors.dot(change, image) / 2;
    if (!(decrease > 0)) {
      return false;
    }
    Vectors.axpy(1, image, gradient);
    gainOfRound += decrease;
    return true;
  }

  @Override
  public boolean goodEnough() {
    gain += gainOfRound;
    boolean slight = gainOfRound <= ACCURACY * gain;
    gainOfRound = 0;
    return slight;
  }
}
