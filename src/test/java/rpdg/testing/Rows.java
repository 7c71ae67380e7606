package rpdg.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import rpdg.problem.loss.Labels;

/** A small table for tests of the layers below the estimators. Its arrays may be changed. */
public record Rows(double[][] x, double[] y, double[] weights, double[] offsets) {
  public static Rows of(double[][] x, double[] y) {
    double[] ones = new double[y.length];
    Arrays.fill(ones, 1);
    return new Rows(x, y, ones, new double[y.length]);
  }

  /** Correlated Gaussian columns with a share of zeros; a row's label is drawn from its margin. */
  public static Rows random(
      Random random,
      int rows,
      int width,
      double density,
      ToDoubleBiFunction<Random, Double> label) {
    double[] truth = random.doubles(width, -1, 1).toArray();
    double[][] x = new double[rows][width];
    double[] y = new double[rows];
    for (int i = 0; i < rows; i++) {
      double shared = random.nextGaussian();
      double margin = 0.3;
      for (int j = 0; j < width; j++) {
        x[i][j] = random.nextDouble() < density ? 0.5 + shared + random.nextGaussian() : 0;
        margin += truth[j] * x[i][j] / Math.sqrt(width * density);
      }
      y[i] = label.applyAsDouble(random, margin);
    }
    return of(x, y);
  }

  public static double coin(Random random, double margin) {
    return random.nextDouble() * (1 + Math.exp(-2 * margin)) < 1 ? 1 : 0;
  }

  public static double noisy(Random random, double margin) {
    return margin + random.nextGaussian();
  }

  /** A numeric CSV file of tests-data, with the label in the given column. */
  public static Rows csv(String name, int labelColumn) {
    List<String> lines;
    try {
      lines = Files.readAllLines(Path.of("tests-data", name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    double[][] cells =
        lines.stream()
            .skip(1)
            .map(
                line ->
                    Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
            .toArray(double[][]::new);
    return of(
        Arrays.stream(cells)
            .map(
                row ->
                    IntStream.range(0, row.length)
                        .filter(j -> j != labelColumn)
                        .mapToDouble(j -> row[j])
                        .toArray())
            .toArray(double[][]::new),
        Arrays.stream(cells).mapToDouble(row -> row[labelColumn]).toArray());
  }

  public int size() {
    return y.length;
  }

  public int width() {
    return x[0].length;
  }

  /** The same rows with the labels ascending. */
  public Rows sortedByLabel() {
    int[] order =
        IntStream.range(0, size())
            .boxed()
            .sorted((a, b) -> Double.compare(y[a], y[b]))
            .mapToInt(i -> i)
            .toArray();
    return new Rows(
        Arrays.stream(order).mapToObj(i -> x[i]).toArray(double[][]::new),
        Arrays.stream(order).mapToDouble(i -> y[i]).toArray(),
        Arrays.stream(order).mapToDouble(i -> weights[i]).toArray(),
        Arrays.stream(order).mapToDouble(i -> offsets[i]).toArray());
  }

  /** Even rows are given to the reader dense and odd ones sparse, as VectorAssembler mixes them. */
  public MemoryData inMemory(int partitions, Labels labels, boolean shift) {
    return new MemoryData(
        size(),
        partitions,
        labels,
        shift,
        (reader, i) -> {
          if (i % 2 == 0) {
            reader.addDense(x[i], width(), y[i], weights[i], offsets[i]);
          } else {
            int[] columns = IntStream.range(0, width()).toArray();
            reader.addSparse(columns, x[i].clone(), width(), width(), y[i], weights[i], offsets[i]);
          }
        });
  }

  public List<Row> labelsAndFeatures() {
    return IntStream.range(0, size())
        .mapToObj(i -> RowFactory.create(y[i], Vectors.dense(x[i]).compressed()))
        .toList();
  }

  /** The labels and features, in the shared session. */
  public Dataset<Row> frame(int partitions) {
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
    return PublicData.frame(
        LocalSpark.session(), spark.parallelize(labelsAndFeatures(), partitions));
  }
}
