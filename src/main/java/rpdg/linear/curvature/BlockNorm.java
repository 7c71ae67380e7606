package rpdg.linear.curvature;

import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.linear.newton.ActiveSet;
import rpdg.problem.penalty.ElasticNet;

/**
 * The prox of an elastic net in the norm of a {@link BlockMatrix}. Under the diagonal it is a soft
 * threshold, and in the dense blocks an {@link ActiveSet} finds it.
 */
final class BlockNorm implements ProximalGradient.Norm {
  private final BlockMatrix matrix;
  private final ElasticNet net;
  private final int[] covered;
  private final BlockMatrix blocks;
  private final ElasticNet blocksNet;
  private final double[] scratch;

  BlockNorm(BlockMatrix matrix, ElasticNet net) {
    this.matrix = matrix;
    this.net = net;
    this.covered = matrix.covered();
    this.blocks = matrix.restrictedTo(covered);
    this.blocksNet = net.restrictedTo(covered);
    this.scratch = new double[net.dimension()];
  }

  @Override
  public double squared(double[] v) {
    matrix.multiply(v, scratch);
    return Vectors.dot(v, scratch);
  }

  @Override
  public void prox(double[] slope, double[] centre, double weight, double[] x) {
    double[] inBlocks = Vectors.gather(x, covered);
    double[] diagonal = matrix.diagonal();
    for (int j = 0; j < x.length; j++) {
      double own = weight * diagonal[j];
      x[j] = net.maximiser(j, own * centre[j] - slope[j], own);
    }
    LinearOperator weighted = (v, product) -> blocks.multiply(weight, v, product);
    double[] gradient = weighted.times(Vectors.minus(inBlocks, Vectors.gather(centre, covered)));
    Vectors.axpy(1, Vectors.gather(slope, covered), gradient);
    BlockFaces faces = new BlockFaces(weighted, blocks, gradient, false);
    Vectors.scatter(faces.minimise(blocksNet, inBlocks, ActiveSet.MOST_STEPS), covered, x);
  }
}
