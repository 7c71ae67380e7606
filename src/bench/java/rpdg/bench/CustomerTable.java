package rpdg.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/** A seeded CSV table of six numbers, four texts and a label that a logistic model draws. */
final class CustomerTable {
  private static final String[] NUMBERS = {"age", "fee", "calls", "minutes", "balance", "score"};
  private static final double[] MEANS = {45, 50, 20, 300, 1000, 0};
  private static final double[] SPREADS = {12, 15, 5, 90, 800, 1};
  private static final int[] STEPS_A_UNIT = {1, 100, 1, 10, 100, 1000};
  private static final String[] TEXTS = {"plan", "channel", "device", "city"};
  private static final int[] LEVELS = {3, 5, 12, 40};

  private CustomerTable() {}

  static void write(Path file, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] effects = random.doubles(100, -1, 1).toArray();
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(String.join(",", NUMBERS) + "," + String.join(",", TEXTS) + ",churned\n");
      for (int row = 0; row < rows; row++) {
        out.write(line(random, effects));
      }
    }
  }

  private static String line(SplittableRandom random, double[] effects) {
    StringBuilder line = new StringBuilder();
    double margin = 0;
    for (int j = 0; j < NUMBERS.length; j++) {
      double z = random.nextGaussian();
      margin += effects[j] * z;
      long steps = Math.round((MEANS[j] + SPREADS[j] * z) * STEPS_A_UNIT[j]);
      line.append(STEPS_A_UNIT[j] == 1 ? "" + steps : "" + (double) steps / STEPS_A_UNIT[j]);
      line.append(',');
    }
    int first = NUMBERS.length;
    for (int j = 0; j < TEXTS.length; j++) {
      int level = (int) (LEVELS[j] * Math.pow(random.nextDouble(), 2));
      margin += effects[first + level];
      first += LEVELS[j];
      line.append(TEXTS[j]).append('_').append(level).append(',');
    }
    boolean churned = random.nextDouble() * (1 + Math.exp(-margin)) < 1;
    return line.append(churned ? "yes\n" : "no\n").toString();
  }
}
