package rpdg.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import rpdg.testing.LocalSpark;

/** A small table in memory. Tests may change its arrays before they ask for a DataFrame. */
record Sample(double[][] x, double[] label, double[] weight, double[] offset) {
  static final int ROWS = 120;
  static final int WIDTH = 4;
  static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType)
          .add("offset", DataTypes.DoubleType);

  /** Noisy rows with labels that suit a loss; "multinomial" gives three classes. */
  static Sample forLoss(String loss) {
    Random random = new Random(7);
    double[][] x = new double[ROWS][WIDTH];
    double[] label = new double[ROWS];
    for (int i = 0; i < ROWS; i++) {
      for (int j = 0; j < WIDTH; j++) {
        x[i][j] = random.nextDouble() < 0.35 ? 0 : (0.3 + random.nextGaussian()) * (0.5 + j / 2.0);
      }
      double margin = 0.4 + 1.2 * x[i][0] - 0.6 * x[i][1] + 0.2 * x[i][2];
      double noisy = margin + random.nextGaussian();
      label[i] =
          switch (loss) {
            case "logistic", "hinge", "squared-hinge" -> noisy > 0 ? 1 : 0;
            case "multinomial" -> noisy < -0.2 ? 0 : noisy < 1 ? 1 : 2;
            case "binomial" -> Math.rint(4 / (1 + Math.exp(-noisy))) / 4;
            case "poisson", "tweedie", "negative-binomial" -> Math.floor(Math.exp(noisy / 2));
            case "gamma" -> Math.exp(noisy / 2);
            default -> 3 * noisy;
          };
    }
    return new Sample(
        x,
        label,
        random.doubles(ROWS, 0.2, 3).toArray(),
        random.doubles(ROWS, -0.5, 0.5).toArray());
  }

  /** Rows of weight 1 without an offset. */
  static Sample of(double[][] x, double... label) {
    double[] ones = new double[label.length];
    Arrays.fill(ones, 1);
    return new Sample(x, label, ones, new double[label.length]);
  }

  int width() {
    return x[0].length;
  }

  double[] column(int j) {
    return Arrays.stream(x).mapToDouble(row -> row[j]).toArray();
  }

  Sample unweighted() {
    return of(x, label);
  }

  List<Row> rows(boolean sparse) {
    List<Row> rows = new ArrayList<>();
    IntStream.range(0, x.length)
        .forEach(
            i -> {
              Vector dense = Vectors.dense(x[i].clone());
              rows.add(
                  RowFactory.create(
                      sparse ? dense.toSparse() : dense, label[i], weight[i], offset[i]));
            });
    return rows;
  }

  Dataset<Row> frame() {
    return frame(rows(false), 2);
  }

  static Dataset<Row> frame(List<Row> rows, int partitions) {
    return LocalSpark.session().createDataFrame(parallelize(rows, partitions), SCHEMA);
  }

  static JavaRDD<Row> parallelize(List<Row> rows, int partitions) {
    return JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext())
        .parallelize(rows, partitions);
  }
}
