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

/** Claim counts of freMTPL2freq, with a column for each level and each pair of levels. */
final class MotorClaims {
  private static final List<String> BRANDS =
      List.of("B1", "B2", "B3", "B4", "B5", "B6", "B10", "B11", "B12", "B13", "B14");
  private static final List<String> REGIONS =
      List.of(
          "R11", "R21", "R22", "R23", "R24", "R25", "R26", "R31", "R41", "R42", "R43", "R52", "R53",
          "R54", "R72", "R73", "R74", "R82", "R83", "R91", "R93", "R94");

  /** The number of levels of each factor, in the order of {@link #levels}. */
  private static final int[] SIZES = {6, 12, 21, 36, 21, BRANDS.size(), 2, 21, REGIONS.size()};

  private MotorClaims() {}

  static Dataset<Row> crossed(SparkSession spark, Path file) {
    JavaRDD<Row> rows =
        spark
            .read()
            .option("header", true)
            .csv(file.toString())
            .repartition(PublicData.PARTITIONS)
            .javaRDD()
            .map(MotorClaims::encode);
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
