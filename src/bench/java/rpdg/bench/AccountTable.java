package rpdg.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** A seeded Parquet table of three numbers, three texts with 200,000 levels in all, and a label. */
final class AccountTable {
  private static final int FILES = 4;
  private static final String[] NUMBERS = {"age", "fee", "score"};
  private static final String[] TEXTS = {"account", "product", "shop"};
  private static final int[] LEVELS = {100_000, 90_000, 10_000};
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          """
          message row {
            required double age; required double fee; required double score;
            required binary account (STRING); required binary product (STRING);
            required binary shop (STRING); required binary churned (STRING);
          }""");

  private AccountTable() {}

  static void write(Path folder, int rows) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    double[] effects = random.doubles(IntStream.of(LEVELS).sum(), -1, 1).toArray();
    Files.createDirectories(folder);
    for (int part = 0; part < FILES; part++) {
      LocalOutputFile file = new LocalOutputFile(folder.resolve("part-" + part + ".parquet"));
      try (ParquetWriter<Group> out = ExampleParquetWriter.builder(file).withType(SCHEMA).build()) {
        for (int row = 0; row < rows / FILES; row++) {
          out.write(row(random, effects));
        }
      }
    }
  }

  private static Group row(SplittableRandom random, double[] effects) {
    Group row = new SimpleGroup(SCHEMA);
    double margin = 0;
    for (String number : NUMBERS) {
      double z = random.nextGaussian();
      margin += z / 2;
      row.add(number, 40 + 10 * z);
    }
    int first = 0;
    for (int j = 0; j < TEXTS.length; j++) {
      int level = random.nextInt(LEVELS[j]);
      margin += effects[first + level];
      first += LEVELS[j];
      row.add(TEXTS[j], TEXTS[j] + "_" + level);
    }
    return row.append("churned", random.nextDouble() * (1 + Math.exp(-margin)) < 1 ? "yes" : "no");
  }
}
