package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Encoder;
import rpdg.job.features.PreparedData;
import rpdg.job.input.InputRow;
import rpdg.job.input.InputSource;
import rpdg.job.input.SerializedValue;
import rpdg.job.scoring.PredictedColumns.Audience;
import rpdg.spark.Observation;
import rpdg.terms.cell.IndexedValues;
import rpdg.terms.sql.Sql;

/** Writes an input's rows, in order, with their predictions. */
public final class Predictions {
  /** What may follow the sign of a number, in any notation. */
  private static final String NUMBER =
      "[\\p{Sc}\\h]*+[\\d.,'\\h]*+(?:[eE][+-]?\\d++)?[%\\p{Sc}\\h]*+";

  /** Finds the start of text that a spreadsheet would take for a formula. */
  private static final String FORMULA = "^(?=\\s*+(?:[=@＝＠]|[+\\-＋－](?!" + NUMBER + "\\z)))";

  private static final Map<String, String> CSV_OPTIONS =
      Map.of(
          "header",
          "true",
          "escape",
          "\"",
          "emptyValue",
          "",
          "ignoreLeadingWhiteSpace",
          "false",
          "ignoreTrailingWhiteSpace",
          "false");

  private Predictions() {}

  /** Adds part files of one of Spark's formats to a folder. */
  public static void write(
      TrainedModel model,
      List<ExtraColumns> extras,
      PreparedData data,
      String format,
      Path folder) {
    boolean csv = format.equals(InputSource.CSV);
    Map<String, String> options = csv ? CSV_OPTIONS : Map.of();
    use(
        model,
        extras,
        data,
        !csv,
        scored ->
            (csv ? flattened(scored) : scored)
                .write()
                .format(format)
                .options(options)
                .mode("append")
                .save(folder.toString()));
  }

  /**
   * Lends the rows with their predictions to a writer.
   *
   * @param typed whether classes that are whole numbers are given as numbers
   */
  public static void use(
      TrainedModel model,
      List<ExtraColumns> extras,
      PreparedData data,
      boolean typed,
      Consumer<Dataset<Row>> writer) {
    PredictedColumns columns =
        new PredictedColumns(model, typed ? Audience.TABLE : Audience.TEXT, extras);
    StructType schema = schema(data.columns(), data.table().schema(), columns.fields("prediction"));
    BitSet all = new BitSet();
    all.set(0, data.columns().size());
    Broadcast<SerializedValue<Encoder>> encoder = data.encoder();
    Broadcast<SerializedValue<Scorer>> scorer =
        SerializedValue.broadcast(data.spark(), new Scorer(columns));
    try {
      JavaRDD<ReadRow> read =
          data.table()
              .rows(all)
              .map(
                  row ->
                      new ReadRow(
                          row, Objects.requireNonNull(encoder.value().shared().observe(row))));
      JavaRDD<Row> rows =
          JoinedRows.of(
                  model, read, ReadRow::encoded, (row, joined) -> new ReadRow(row.given, joined))
              .map(row -> scorer.value().shared().score(row));
      writer.accept(data.spark().session().createDataFrame(rows, schema));
    } finally {
      scorer.destroy();
    }
  }

  private record ReadRow(InputRow given, Observation encoded) {}

  private record Scorer(PredictedColumns columns) implements Serializable {
    Row score(ReadRow row) {
      List<@Nullable Object> cells = new ArrayList<>();
      for (Object cell : row.given.cells()) {
        cells.add(cell instanceof IndexedValues pairs ? pairs.text() : cell);
      }
      columns.addCells(row.encoded, cells);
      return RowFactory.create(cells.toArray());
    }
  }

  /** The input's columns, which go by these names, and then the added ones. */
  static StructType schema(List<String> names, StructType input, StructType added) {
    List<StructField> fields = new ArrayList<>();
    for (String name : PredictedColumns.besides(names, added)) {
      StructField field = input.fields()[fields.size()];
      fields.add(DataTypes.createStructField(name, field.dataType(), true, field.metadata()));
    }
    fields.addAll(List.of(added.fields()));
    return DataTypes.createStructType(fields);
  }

  /** CSV holds vectors, arrays and the like as text, and no text that a spreadsheet would run. */
  private static Dataset<Row> flattened(Dataset<Row> rows) {
    List<Column> columns = new ArrayList<>();
    for (StructField field : rows.schema().fields()) {
      Column column = rows.col(Sql.name(field.name()));
      if (field.dataType() instanceof StringType) {
        column = functions.regexp_replace(column, FORMULA, "'");
      } else if (!(field.dataType() instanceof AtomicType)
          || field.dataType() instanceof BinaryType) {
        column = column.cast("string");
      }
      columns.add(column.as(field.name().replaceFirst(FORMULA, "'")));
    }
    return rows.select(columns.toArray(Column[]::new));
  }
}
