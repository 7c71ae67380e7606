package rpdg.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import rpdg.testing.PublicData;

/** Claim counts of freMTPL2freq. */
final class MotorClaims {
  private static final List<String> BRANDS =
      List.of("B1", "B2", "B3", "B4", "B5", "B6", "B10", "B11", "B12", "B13", "B14");
  private static final List<String> REGIONS =
      List.of(
          "R11", "R21", "R22", "R23", "R24", "R25", "R26", "R31", "R41", "R42", "R43", "R52", "R53",
          "R54", "R72", "R73", "R74", "R82", "R83", "R91", "R93", "R94");

  /** The number of levels of each factor, in the order of {@link #levels}. */
  private static final int[] SIZES = {6, 12, 21, 36, 21, BRANDS.size(), 2, 21, REGIONS.size()};

  /** The factors that are text in the file. */
  private static final int[] TEXTS = {0, 5, 6, 8};

  private static final List<String> NUMBERS =
      List.of("VehPower", "VehAge", "DrivAge", "BonusMalus", "Density");

  private MotorClaims() {}

  /** With a column for each level and each pair of levels. */
  static Dataset<Row> crossed(SparkSession spark, Path file) {
    Dataset<Row> policies = read(spark, file).repartition(PublicData.PARTITIONS);
    return frame(spark, policies.javaRDD().map(MotorClaims::encode));
  }

  /**
   * The table as it stands: five numbers and four text columns, in the file's own order, which
   * begins with the policies that had claims.
   */
  static Dataset<Row> plain(SparkSession spark, Path file) {
    return frame(spark, read(spark, file).javaRDD().map(MotorClaims::encodePlain));
  }

  private static Dataset<Row> read(SparkSession spark, Path file) {
    return spark.read().option("header", true).csv(file.toString());
  }

  private static Row encodePlain(Row policy) {
    int[] levels = levels(policy);
    double[] row = new double[NUMBERS.size() + Arrays.stream(TEXTS).map(f -> SIZES[f]).sum()];
    int first = 0;
    for (String column : NUMBERS) {
      row[first++] = number(policy, column);
    }
    for (int f : TEXTS) {
      row[first + levels[f]] = 1;
      first += SIZES[f];
    }
    return RowFactory.create(
        number(policy, "ClaimNb"),
        Vectors.dense(row).compressed(),
        Math.log(number(policy, "Exposure")));
  }

  private static Dataset<Row> frame(SparkSession spark, JavaRDD<Row> rows) {
    return spark.createDataFrame(
        rows,
        new StructType()
            .add("label", DataTypes.DoubleType, false)
            .add("features", SQLDataTypes.VectorType(), false)
            .add("offset", DataTypes.DoubleType, false));
  }

  /** The last level of a binned factor takes all greater values. */
  private static int[] levels(Row policy) {
    int[] levels = {
      policy.<String>getAs("Area").charAt(0) - 'A',
      (int) number(policy, "VehPower") - 4,
      (int) number(policy, "VehAge"),
      (int) (number(policy, "DrivAge") - 18) / 2,
      (int) (number(policy, "BonusMalus") - 50) / 4,
      BRANDS.indexOf(policy.<String>getAs("VehBrand")),
      policy.getAs("VehGas").equals("Diesel") ? 1 : 0,
      (int) (2 * Math.log(number(policy, "Density"))),
      REGIONS.indexOf(policy.<String>getAs("Region"))
    };
    if (Arrays.stream(levels).anyMatch(level -> level < 0)) {
      throw new IllegalArgumentException("An unknown level in the policy " + policy);
    }
    Arrays.setAll(levels, f -> Math.min(levels[f], SIZES[f] - 1));
    return levels;
  }

  private static Row encode(Row policy) {
    int[] levels = levels(policy);
    int[] columns = new int[SIZES.length * (SIZES.length + 1) / 2];
    int width = 0;
    int next = 0;
    for (int f = 0; f < SIZES.length; f++) {
      columns[next++] = width + levels[f];
      width += SIZES[f];
      for (int g = 0; g < f; g++) {
        columns[next++] = width + levels[f] * SIZES[g] + levels[g];
        width += SIZES[f] * SIZES[g];
      }
    }
    double[] ones = new double[columns.length];
    Arrays.fill(ones, 1);
    return RowFactory.create(
        number(policy, "ClaimNb"),
        Vectors.sparse(width, columns, ones),
        Math.log(number(policy, "Exposure")));
  }

  private static double number(Row policy, String column) {
    return Double.parseDouble(policy.getAs(column));
  }
}
