package rpdg.data.exact;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;
import rpdg.problem.Layout;
import rpdg.problem.loss.Expansion;

/** Looks at every column on its own, where they are too many for one curvature. */
public record ScreeningSweep(Site site) implements Sweep {
  /** The random sums of each column. Columns that nearly agree have nearly proportional ones. */
  public static final int SKETCHES = 3;

  /**
   * What the sweep found.
   *
   * @param gradient of all that is not left out, by parameter
   * @param diagonal of its curvature
   * @param sketches each by column
   */
  public record Screening(double[] gradient, double[] diagonal, double[][] sketches) {}

  @Override
  public int length() {
    return 2 * site.layout().dimension() + SKETCHES * site.layout().stride();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    Layout layout = site.layout();
    int dimension = layout.dimension();
    double[] sums = new double[length()];
    SplittableRandom random = new SplittableRandom(partition);
    RowWalk row = new RowWalk(site, blocks);
    while (row.next()) {
      for (int k = 0; k < layout.outputs(); k++) {
        double slope = row.weight * row.loss.slope(k);
        double curvature = row.weight * curvature(row.loss, k);
        for (int e = 0; e < row.size; e++) {
          int index = k * layout.stride() + row.columns[e];
          sums[index] += slope * row.values[e];
          sums[dimension + index] += curvature * row.values[e] * row.values[e];
        }
      }
      for (int start = 2 * dimension; start < sums.length; start += layout.stride()) {
        double factor = random.nextDouble(-1, 1);
        for (int e = 0; e < row.size; e++) {
          sums[start + row.columns[e]] += factor * row.values[e];
        }
      }
    }
    return sums;
  }

  private double curvature(Expansion loss, int output) {
    int outputs = site.layout().outputs();
    double sum = 0;
    for (int k = 0; k < outputs; k++) {
      sum += k != output || outputs == 1 ? loss.curvature(output, k) : 0;
    }
    return sum;
  }

  /** Reads the total of all partitions. */
  public Screening read(double[] sums) {
    int dimension = site.layout().dimension();
    int stride = site.layout().stride();
    return new Screening(
        Arrays.copyOf(sums, dimension),
        Arrays.copyOfRange(sums, dimension, 2 * dimension),
        IntStream.iterate(2 * dimension, at -> at < sums.length, at -> at + stride)
            .mapToObj(at -> Arrays.copyOfRange(sums, at, at + stride))
            .toArray(double[][]::new));
  }
}
