package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.exact.DirectionSweep;
import rpdg.data.exact.HessianSweep.Hessian;
import rpdg.data.exact.Site;
import rpdg.data.exact.Subspace;
import rpdg.linalg.PivotedCholesky;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.Ridge;
import rpdg.problem.penalty.SparseQuadratic;

/**
 * The smooth part of the objective at a site, to second order in the subspace's variables: the
 * loss, and the terms that the driver adds. Those are the ridge, and a barrier that keeps Huber's
 * scale above 0.
 */
final class Quadratic {
  /** A second derivative within this share of its stand-in may be that of columns that agree. */
  private static final double FLAT = 1e-9;

  final Subspace subspace;
  final Hessian loss;
  final ExactReads reads;
  final Site site;
  final double barrier;
  private final double[] addedSlopes;
  private final double[] addedCurvatures;
  private final SparseQuadratic coupling;

  /** The curvature of the loss and of the coupling. */
  private final double[][] matrix;

  /**
   * The derivatives along a direction; see {@link DirectionSweep.Derivatives}.
   *
   * @param flat whether nothing changes along it, down to the rounding of the data
   */
  record Along(
      double slope, boolean flat, double size, double[] withVariables, double[] withDirections) {}

  Quadratic(
      ExactReads reads, Site site, Subspace subspace, double[] x, double barrier, Hessian loss) {
    this.reads = reads;
    this.site = site;
    this.subspace = subspace;
    this.barrier = barrier;
    this.loss = loss;
    Ridge ridge = reads.coordinates().net().ridge();
    int[] indices = subspace.indices();
    this.coupling = ridge.coupling().restrictedTo(indices);
    this.matrix = plusCoupling(loss.matrix());
    this.addedCurvatures = Vectors.gather(ridge.weights(), indices);
    this.addedSlopes = Vectors.gather(ridge.plusGradient(new double[x.length], x), indices);
    if (subspace.layout().scale()) {
      double scale = x[subspace.layout().scaleIndex()];
      addedSlopes[subspace.size() - 1] = loss.inScale() - barrier / scale;
      addedCurvatures[subspace.size() - 1] = barrier / scale / scale;
    }
  }

  private double[][] plusCoupling(double[][] ofLoss) {
    double[][] sum =
        coupling.isEmpty()
            ? ofLoss
            : Arrays.stream(ofLoss).map(double[]::clone).toArray(double[][]::new);
    coupling.forEachTerm((v, w, term) -> sum[v][w] += term);
    return sum;
  }

  double entry(int v, int w) {
    return matrix[v][w] + (v == w ? addedCurvatures[v] : 0);
  }

  /** The derivative in a variable, after a step. */
  double slope(int v, double[] step) {
    return loss.gradient()[v]
        + addedSlopes[v]
        + Vectors.dot(matrix[v], step)
        + addedCurvatures[v] * step[v];
  }

  /** The size of the terms of {@link #slope}. */
  double grossSlope(int v, double[] step) {
    double sum = loss.gross()[v] + Math.abs(addedSlopes[v]);
    for (int w = 0; w < step.length; w++) {
      sum += Math.abs(entry(v, w) * step[w]);
    }
    return sum;
  }

  /**
   * Takes one pass, for a loss that is not convex: whether its own second derivative is negative
   * along no direction of these variables. Else a point without a slope is a saddle.
   */
  boolean curvesUp(int[] variables) {
    double[][] signed = plusCoupling(reads.hessian(site.signed(), subspace).matrix());
    int[] bent = Arrays.stream(variables).filter(v -> entry(v, v) > 0).toArray();
    double[] slack = Arrays.stream(bent).mapToDouble(v -> FLAT * entry(v, v)).toArray();
    PivotedCholesky factor =
        new PivotedCholesky(
            (i, j) ->
                signed[bent[i]][bent[j]] + (i == j ? addedCurvatures[bent[i]] + 2 * slack[i] : 0),
            slack);
    return IntStream.range(0, bent.length).allMatch(factor::has);
  }

  /** Takes one pass. */
  List<Along> along(List<double[]> directions) {
    List<DirectionSweep.Derivatives> read = reads.derivatives(site, subspace, directions);
    List<Along> all = new ArrayList<>();
    for (int d = 0; d < read.size(); d++) {
      double[] direction = directions.get(d);
      DirectionSweep.Derivatives rows = read.get(d);
      double share = rows.differs() ? 1 : 0;
      double[] added = new double[direction.length];
      Arrays.setAll(added, v -> addedCurvatures[v] * direction[v]);
      coupling.addCurvatureAlong(direction, added);
      boolean anyAdded = Arrays.stream(added).anyMatch(entry -> entry != 0);
      double[] withDirections = new double[read.size()];
      Arrays.setAll(
          withDirections,
          e ->
              (read.get(e).differs() ? share * rows.withDirections()[e] : 0)
                  + (anyAdded ? Vectors.dot(added, directions.get(e)) : 0));
      all.add(
          new Along(
              share * rows.slope() + Vectors.dot(addedSlopes, direction),
              !rows.differs() && !anyAdded,
              share * rows.size(),
              Vectors.plus(added, share, rows.withVariables()),
              withDirections));
    }
    return all;
  }
}
