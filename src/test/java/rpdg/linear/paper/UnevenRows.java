package rpdg.linear.paper;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import rpdg.problem.loss.Labels;
import rpdg.testing.MemoryData;

/** Seeded weighted rows with columns of unequal scale and mean, and labels from a noisy model. */
record UnevenRows(double[][] features, double[] labels, double[] weights, Labels kind) {
  static final int PARTITIONS = 4;

  static UnevenRows of(int count, int width, double density, Labels kind) {
    Random random = new Random(11);
    double[][] features = new double[count][width];
    double[] labels = new double[count];
    for (int r = 0; r < count; r++) {
      double margin = 0.5 + random.nextGaussian();
      for (int j = 0; j < width; j++) {
        double value = random.nextDouble() < density ? random.nextGaussian() + 0.5 : 0;
        features[r][j] = value * (1 + j % 3);
        margin += j < 2 ? value : 0;
      }
      labels[r] =
          switch (kind) {
            case BINARY -> margin > 1.5 ? 1 : 0;
            case CLASSES -> margin > 2 ? 2 : margin > 1 ? 1 : 0;
            default -> margin;
          };
    }
    return new UnevenRows(features, labels, random.doubles(count, 0.5, 2).toArray(), kind);
  }

  MemoryData data() {
    return new MemoryData(
        labels.length,
        PARTITIONS,
        kind,
        false,
        (reader, r) -> {
          double[] row = features[r];
          int[] columns = IntStream.range(0, row.length).filter(j -> row[j] != 0).toArray();
          double[] values = Arrays.stream(row).filter(value -> value != 0).toArray();
          reader.addSparse(columns, values, values.length, row.length, labels[r], weights[r], 0);
        });
  }
}
