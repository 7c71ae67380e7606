package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Gram;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Shape;

/**
 * Turns a curvature sweep's sums over the stored rows into means over the solver's centred ones.
 */
final class CurvatureSums {
  private CurvatureSums() {}

  static HessianBlocks toCurvature(Coordinates coordinates, CurvatureSweep sweep, double[] sums) {
    Shape shape = coordinates.shape();
    double[] centres = coordinates.centres();
    double inverse = 1 / coordinates.columns().summary().weight();
    double[] firsts = coordinates.byPlace(sums, 0);
    double[] diagonal = coordinates.byPlace(sums, shape.dimension());

    for (int k = 0; k < shape.outputs(); k++) {
      int start = k * shape.stride();
      for (int j = 1; j < shape.stride(); j++) {
        diagonal[start + j] += centres[j] * (centres[j] * firsts[start] - 2 * firsts[start + j]);
      }
      diagonal[start] = shape.intercept() ? diagonal[start] : 0;
    }
    Arrays.setAll(diagonal, j -> Math.max(0, diagonal[j] * inverse));

    double[] headCentres = Vectors.gather(centres, sweep.head());
    double[][] blocks = new double[sweep.grams().size()][];
    for (int g = 0; g < blocks.length; g++) {
      blocks[g] = block(sums, sweep.triangleStart(g), headCentres, shape.intercept());
      Vectors.scale(inverse, blocks[g]);
    }
    if (!sweep.tied()) {
      int[][] places = new int[blocks.length][];
      Arrays.setAll(
          places, k -> Arrays.stream(sweep.head()).map(j -> k * shape.stride() + j).toArray());
      return new HessianBlocks(places, blocks, diagonal);
    }
    int[] all = IntStream.range(0, shape.dimension()).toArray();
    return new HessianBlocks(
        new int[][] {all}, new double[][] {joined(shape, sweep.grams(), blocks)}, diagonal);
  }

  /** One block over all outputs, in which each pair's block acts on the pair's difference. */
  private static double[] joined(Shape shape, List<Gram> pairs, double[][] blocks) {
    int order = shape.dimension();
    int stride = shape.stride();
    double[] joined = new double[order * order];
    for (int g = 0; g < blocks.length; g++) {
      int[] starts = {pairs.get(g).output() * stride, pairs.get(g).partner() * stride};
      for (int top : starts) {
        for (int left : starts) {
          double sign = top == left ? 1 : -1;
          for (int i = 0; i < stride; i++) {
            Kernels.BEST.axpy(
                sign, blocks[g], i * stride, joined, (top + i) * order + left, stride);
          }
        }
      }
    }
    return joined;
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
