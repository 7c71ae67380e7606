package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
import org.apache.spark.sql.types.DataType;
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
import rpdg.problem.loss.Link;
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
  public static void write(TrainedModel model, PreparedData data, String format, Path folder) {
    boolean csv = format.equals(InputSource.CSV);
    Map<String, String> options = csv ? CSV_OPTIONS : Map.of();
    use(
        model,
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
      TrainedModel model, PreparedData data, boolean typed, Consumer<Dataset<Row>> writer) {
    Link link = model.loss().link();
    List<String> classes = model.preparation().label().classes();
    boolean numbered = typed && classes.stream().allMatch(c -> c.matches("[+-]?\\d{1,18}"));
    List<StructField> added = new ArrayList<>();
    DataType classType = numbered ? DataTypes.LongType : DataTypes.StringType;
    added.add(field("prediction", link.classifies() ? classType : DataTypes.DoubleType));
    if (link == Link.LOGIT) {
      classes.forEach(label -> added.add(field("probability_" + label, DataTypes.DoubleType)));
    } else if (link.classifies()) {
      added.add(field("margin", DataTypes.DoubleType));
    }

    BitSet all = new BitSet();
    all.set(0, data.columns().size());
    Broadcast<SerializedValue<Encoder>> encoder = data.encoder();
    Broadcast<SerializedValue<Scorer>> scorer =
        SerializedValue.broadcast(data.spark(), new Scorer(model, numbered));
    try {
      JavaRDD<Row> rows =
          data.table()
              .rows(all)
              .map(row -> scorer.value().shared().score(encoder.value().shared(), row));
      writer.accept(data.spark().session().createDataFrame(rows, schema(data, added)));
    } finally {
      scorer.destroy();
    }
  }

  private record Scorer(TrainedModel model, boolean numbered) implements Serializable {
    Row score(Encoder encoder, InputRow row) {
      List<@Nullable Object> cells = new ArrayList<>();
      for (Object cell : row.cells()) {
        cells.add(cell instanceof IndexedValues pairs ? pairs.text() : cell);
      }
      Observation encoded = Objects.requireNonNull(encoder.observe(row));
      double[] margins = model.margins(encoded.features, encoded.offset);
      Link link = model.loss().link();
      double prediction = model.loss().predict(margins);
      if (link.classifies()) {
        String label = model.preparation().label().classes().get((int) prediction);
        cells.add(numbered ? Long.valueOf(label) : label);
      } else {
        cells.add(prediction);
      }
      if (link == Link.LOGIT) {
        Arrays.stream(model.loss().logProbabilities(margins)).map(Math::exp).forEach(cells::add);
      } else if (link.classifies()) {
        cells.add(margins[0]);
      }
      return RowFactory.create(cells.toArray());
    }
  }

  /** Spark refuses names that differ only in case. The added columns keep theirs. */
  private static StructType schema(PreparedData data, List<StructField> added) {
    Set<String> taken = new HashSet<>();
    List<StructField> last = new ArrayList<>();
    added.forEach(field -> last.add(field(unique(field.name(), "", "_", taken), field.dataType())));
    List<StructField> fields = new ArrayList<>();
    for (StructField field : data.table().schema().fields()) {
      String name = unique(data.columns().get(fields.size()), "input_", "", taken);
      fields.add(DataTypes.createStructField(name, field.dataType(), true, field.metadata()));
    }
    fields.addAll(last);
    return DataTypes.createStructType(fields);
  }

  private static String unique(String name, String prefix, String suffix, Set<String> taken) {
    String free = name;
    while (!taken.add(free.toLowerCase(Locale.ROOT))) {
      free = prefix + free + suffix;
    }
    return free;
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

  private static StructField field(String name, DataType type) {
    return DataTypes.createStructField(name, type, true);
  }
}
