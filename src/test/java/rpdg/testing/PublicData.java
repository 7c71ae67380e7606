package rpdg.testing;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Public data sets as DataFrames of {@code label} and {@code features}, read without our readers.
 */
public final class PublicData {
  /** Where Debian's dataset-fashion-mnist puts its files. */
  public static final Path FASHION = Path.of("/usr/share/datasets/fashion-mnist");

  public static final int PARTITIONS = 4;

  private static final int PIXELS = 784;
  private static final int SHIRT = 6;

  private PublicData() {}

  public static Dataset<Row> frame(SparkSession spark, JavaRDD<Row> rows) {
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("label", DataTypes.DoubleType, false)
            .add("features", SQLDataTypes.VectorType(), false));
  }

  /** A LIBSVM file, with the label -1 read as 0. */
  public static Dataset<Row> libsvm(SparkSession spark, Path file) {
    return spark
        .read()
        .format("libsvm")
        .load(file.toString())
        .withColumn("label", functions.greatest(functions.col("label"), functions.lit(0.0)))
        .repartition(PARTITIONS);
  }

  /** Fashion-MNIST's training images as raw pixels: all ten classes, or shirts against the rest. */
  public static Dataset<Row> fashion(SparkSession spark, boolean allClasses) {
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(List.of(0, 1, 2, 3), PARTITIONS)
            .flatMap(quarter -> fashionQuarter(quarter, allClasses).iterator());
    return frame(spark, rows);
  }

  private static List<Row> fashionQuarter(int quarter, boolean allClasses) {
    byte[] labels = idx("train-labels-idx1-ubyte.gz", 8);
    byte[] pixels = idx("train-images-idx3-ubyte.gz", 16);
    List<Row> rows = new ArrayList<>();
    for (int i = quarter * labels.length / 4; i < (quarter + 1) * labels.length / 4; i++) {
      int first = i * PIXELS;
      double[] image = new double[PIXELS];
      Arrays.setAll(image, j -> pixels[first + j] & 0xFF);
      double label = allClasses ? labels[i] : labels[i] == SHIRT ? 1 : 0;
      rows.add(RowFactory.create(label, Vectors.dense(image)));
    }
    return rows;
  }

  private static byte[] idx(String name, int header) {
    try (DataInputStream in =
        new DataInputStream(new GZIPInputStream(Files.newInputStream(FASHION.resolve(name))))) {
      in.skipNBytes(header);
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
