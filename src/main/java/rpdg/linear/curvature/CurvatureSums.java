package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Gram;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Layout;

/**
 * Turns a curvature sweep's sums over the stored rows into means over the solver's centred ones.
 */
public final class CurvatureSums {
  private CurvatureSums() {}

  public static HessianBlocks toCurvature(
      Coordinates coordinates, CurvatureSweep sweep, double[] sums) {
    Layout layout = coordinates.layout();
    double[] centres = coordinates.centres();
    double inverse = 1 / coordinates.columns().summary().weight();
    double[] firsts = coordinates.byIndex(sums, 0);
    double[] diagonal = coordinates.byIndex(sums, layout.dimension());

    for (int k = 0; k < layout.outputs(); k++) {
      int start = k * layout.stride();
      for (int j = 1; j < layout.stride(); j++) {
        diagonal[start + j] += centres[j] * (centres[j] * firsts[start] - 2 * firsts[start + j]);
      }
      diagonal[start] = layout.intercept() ? diagonal[start] : 0;
    }
    Arrays.setAll(diagonal, j -> Math.max(0, diagonal[j] * inverse));

    double[] subspaceCentres = Vectors.gather(centres, sweep.subspace());
    double[][] blocks = new double[sweep.grams().size()][];
    for (int g = 0; g < blocks.length; g++) {
      blocks[g] = block(sums, sweep.triangleStart(g), subspaceCentres, layout.intercept());
      Vectors.scale(inverse, blocks[g]);
    }
    if (!sweep.tied()) {
      int[][] indices = new int[blocks.length][];
      Arrays.setAll(
          indices,
          k -> Arrays.stream(sweep.subspace()).map(j -> k * layout.stride() + j).toArray());
      return new HessianBlocks(indices, blocks, diagonal);
    }
    int[] all = IntStream.range(0, layout.dimension()).toArray();
    return new HessianBlocks(
        new int[][] {all}, new double[][] {joined(layout, sweep.grams(), blocks)}, diagonal);
  }

  /** One block over all outputs, in which each pair's block acts on the pair's difference. */
  private static double[] joined(Layout layout, List<Gram> pairs, double[][] blocks) {
    int order = layout.dimension();
    int stride = layout.stride();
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

  /** Unpacks and centres a triangle over stored columns, of which the first is all ones. */
  public static double[] block(double[] sums, int triangle, double[] centres, boolean intercept) {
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
