package rpdg.job.scoring;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.RowReader;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.scoring.PredictedColumns.Audience;
import rpdg.problem.entity.Membership;
import rpdg.spark.Observation;
import rpdg.terms.Expression;
import rpdg.terms.cell.Names;
import rpdg.terms.sql.Sql;

/**
 * Adds a model's predictions to a DataFrame as expressions. No job runs until the result is used,
 * so it may be a stream, and a cell that cannot be read fails the job that reaches it.
 */
public final class LazyPredictions {
  /** Where MLlib's evaluators look for the label unless they are told otherwise. */
  private static final String LABEL = "label";

  private final TrainedModel model;
  private final PredictedColumns columns;
  private final StructType added;
  private final boolean addsLabel;
  private final StructType input;

  /** For MLlib it adds the label as a number too, if the table has it and that name is free. */
  public LazyPredictions(
      TrainedModel model,
      List<ExtraColumns> extras,
      String prediction,
      Audience audience,
      StructType input) {
    this.model = model;
    this.input = input;
    columns = new PredictedColumns(model, audience, extras);
    List<String> names = List.of(input.fieldNames());
    Expression target = model.preparation().label().value().expression();
    int label = target.columns().stream().mapToInt(new Names(names)::find).min().orElseThrow();
    int rival = names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList().indexOf(LABEL);
    // A label of that name gives way if MLlib could not use it as it is.
    boolean usable = rival >= 0 && input.fields()[rival].dataType() instanceof NumericType;
    addsLabel =
        audience == Audience.MLLIB
            && label >= 0
            && (rival < 0 || (rival == label && (!usable || target.computed())));
    StructType fields = columns.fields(prediction);
    added = addsLabel ? fields.add(LABEL, DataTypes.DoubleType) : fields;
  }

  /** The result's columns. Refuses a table that lacks what the model needs. */
  public StructType schema() {
    reader(ZoneOffset.UTC);
    return Predictions.schema(List.of(input.fieldNames()), input, added);
  }

  public Dataset<Row> addTo(Dataset<?> data) {
    SparkSession session = data.sparkSession();
    RowReader reader =
        reader(DateTimeUtils.getZoneId(session.sessionState().conf().sessionLocalTimeZone()));
    Broadcast<SerializedValue<RowScorer>> scorer =
        SerializedValue.broadcast(
            SparkHandle.of(session), new RowScorer(reader, columns, addsLabel));
    List<String> names = PredictedColumns.besides(List.of(input.fieldNames()), added);
    Column[] needed =
        reader.positions().mapToObj(at -> column(names.get(at))).toArray(Column[]::new);
    JoinedFrame joined =
        JoinedFrame.of(
            model,
            data.toDF(names.toArray(String[]::new)),
            functions.struct(needed),
            row -> scorer.value().shared().membership(row));
    UDF2<Row, Row, Row> score = (row, effects) -> scorer.value().shared().score(row, effects);
    String scored = added.fieldNames()[0];
    Stream<Column> fields =
        Stream.of(added.fieldNames()).map(name -> column(scored).getField(name).as(name));
    return joined
        .rows()
        .withColumn(
            scored, functions.udf(score, added).apply(functions.struct(needed), joined.effects()))
        .select(
            Stream.concat(names.stream().map(LazyPredictions::column), fields)
                .toArray(Column[]::new));
  }

  private RowReader reader(ZoneId zone) {
    return new RowReader(model.preparation(), input, zone, addsLabel);
  }

  private static Column column(String name) {
    return functions.col(Sql.name(name));
  }

  private record RowScorer(RowReader reader, PredictedColumns columns, boolean labelled)
      implements Serializable {
    private static @Nullable Object[] cells(Row row) {
      @Nullable Object[] cells = new Object[row.length()];
      Arrays.setAll(cells, row::get);
      return cells;
    }

    Membership membership(Row row) {
      return reader.membership(cells(row));
    }

    Row score(Row row, Row effects) {
      @Nullable Object[] cells = cells(row);
      Observation encoded = new Observation(reader.features(cells), 0, 1, reader.offset(cells));
      List<@Nullable Object> result = new ArrayList<>();
      columns.addCells(
          encoded.withMembership(JoinedFrame.with(effects, reader.membership(cells))), result);
      if (labelled) {
        double label = reader.label(cells);
        result.add(Double.isNaN(label) ? null : columns.code(label));
      }
      return RowFactory.create(result.toArray());
    }
  }
}
