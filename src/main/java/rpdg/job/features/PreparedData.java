package rpdg.job.features;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputRow;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.Table;
import rpdg.job.input.Words;
import rpdg.problem.loss.Labels;

/**
 * An input that has been read once and found sound.
 *
 * @param columns the table's names, or the model's where the table has none
 * @param frame the rows that count, lazily, in the four columns named here; the weight is 1 and the
 *     offset 0 where the input has none
 */
public record PreparedData(
    Preparation preparation,
    Table table,
    List<String> columns,
    Broadcast<SerializedValue<Encoder>> encoder,
    Dataset<Row> frame,
    InputSummary summary) {

  public static final String FEATURES = "features";
  public static final String LABEL = "label";
  public static final String WEIGHT = "weight";
  public static final String OFFSET = "offset";

  /**
   * What the read found.
   *
   * @param usedFeatures those that occur in any row
   * @param missing the imputed cells of each column that has any
   */
  public record InputSummary(
      long rows, long usedFeatures, Map<String, Long> missing, List<String> warnings) {

    /** The warnings and the imputed cells, for commands that write no summary. */
    public List<String> allWarnings() {
      List<String> all = new ArrayList<>(warnings);
      missing.forEach(
          (column, count) ->
              all.add(
                  "Imputed %s in column %s."
                      .formatted(Words.count(count, "missing cell"), Words.quote(column))));
      return all;
    }
  }

  /** Learns a preparation from an input, for a loss that takes the given labels. */
  public static PreparedData forTraining(
      SparkSession spark, String input, InputOptions options, ColumnRoles roles, Labels labels) {
    return new TrainingInput(spark, input, options, roles, labels).prepare();
  }

  /** Applies a preparation to an input that needs no label. */
  public static PreparedData forPrediction(
      SparkSession spark, String input, InputOptions options, Preparation preparation) {
    return new ScoringInput(spark, input, options, preparation).prepare(false, false);
  }

  /** Applies a preparation to a labelled input, with its weights if it has that column. */
  public static PreparedData forEvaluation(
      SparkSession spark,
      String input,
      InputOptions options,
      Preparation preparation,
      boolean skipUnlabelled) {
    return new ScoringInput(spark, input, options, preparation).prepare(true, skipUnlabelled);
  }

  static Dataset<Row> frame(
      SparkSession spark, Table table, BitSet needed, Broadcast<SerializedValue<Encoder>> encoder) {
    JavaRDD<Row> rows =
        table
            .rows(needed)
            .map(row -> encoded(encoder.value().shared(), row))
            .filter(Objects::nonNull);
    StructType schema =
        new StructType()
            .add(FEATURES, SQLDataTypes.VectorType(), false)
            .add(LABEL, DataTypes.DoubleType, false)
            .add(WEIGHT, DataTypes.DoubleType, false)
            .add(OFFSET, DataTypes.DoubleType, false);
    return spark.createDataFrame(rows, schema);
  }

  private static @Nullable Row encoded(Encoder encoder, InputRow row) {
    double weight = encoder.filter().weight(row);
    return weight == 0
        ? null
        : RowFactory.create(encoder.vector(row), encoder.label(row), weight, encoder.offset(row));
  }
}
