package rpdg.data;

import java.util.Arrays;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.problem.linalg.Vectors;
import rpdg.solver.metric.Curvature;
import rpdg.solver.metric.Shape;

/**
 * Turns a curvature sweep's sums over the stored rows into means over the solver's centred ones.
 */
final class CurvatureSums {
  private CurvatureSums() {}

  static Curvature toCurvature(Coordinates coordinates, CurvatureSweep sweep, double[] sums) {
    Shape shape = coordinates.shape();
    double[] centres = coordinates.centres();
    double inverse = 1 / coordinates.table().summary().weight();
    double[] diagonal = Arrays.copyOfRange(sums, shape.dimension(), 2 * shape.dimension());
    double[][] blocks = new double[shape.outputs()][];
    for (int k = 0; k < shape.outputs(); k++) {
      int start = k * shape.stride();
      for (int j = 1; j < shape.stride(); j++) {
        diagonal[start + j] += centres[j] * (centres[j] * sums[start] - 2 * sums[start + j]);
      }
      diagonal[start] = shape.intercept() ? diagonal[start] : 0;
      blocks[k] =
          block(
              sums,
              sweep.triangleStart(k),
              Vectors.gather(centres, sweep.head()),
              shape.intercept());
      Vectors.scale(inverse, blocks[k]);
    }
    Arrays.setAll(diagonal, j -> Math.max(0, diagonal[j] * inverse));
    return new Curvature(sweep.head(), blocks, diagonal);
  }

  private static double[] block(double[] sums, int triangle, double[] centres, boolean intercept) {
    int order = centres.length;
    double[] block = new double[order * order];
    double[] firsts = new double[order];
    Arrays.setAll(firsts, i -> sums[triangle + i * (i + 1) / 2]);
    for (int i = 0; i < order; i++) {
      int row = triangle + i * (i + 1) / 2;
      double rest = firsts[i] - centres[i] * firsts[0];
      for (int j = intercept ? 0 : 1; j <= i; j++) {
        block[i * order + j] = sums[row + j] - centres[i] * firsts[j] - centres[j] * rest;
        block[j * order + i] = block[i * order + j];
      }
    }
    return block;
  }
}
