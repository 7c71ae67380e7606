package rpdg.job.features;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Generator;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputRow;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.problem.loss.Labels;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/**
 * An input that has been read once and found sound. Closing it releases the rows that were kept.
 *
 * @param columns the table's names, or the model's where the table has none
 * @param rows those that count, lazily; the weight is 1 and the offset 0 where the input has none
 */
public record PreparedData(
    SparkHandle spark,
    String input,
    InputOptions options,
    Preparation preparation,
    Table table,
    List<String> columns,
    Broadcast<SerializedValue<Encoder>> encoder,
    JavaRDD<Observation> rows,
    InputSummary summary,
    Runnable release)
    implements AutoCloseable {

  /**
   * What the read found.
   *
   * @param usedFeatures those that occur in any row
   * @param missing the imputed cells of each column that has any
   * @param unseen the cells of each column with a level that the model does not know
   * @param doubts those of the warnings that make a model's verdict amber
   */
  public record InputSummary(
      long rows,
      long usedFeatures,
      Map<String, Long> missing,
      Map<String, Long> unseen,
      List<String> warnings,
      List<String> doubts) {

    /** What is routine in new rows, as counts that quote no cell. */
    public List<String> notes() {
      List<String> notes = new ArrayList<>();
      unseen.forEach(
          (column, count) ->
              notes.add(
                  "Column %s has %s with a level unseen in training."
                      .formatted(Words.quote(column), Words.count(count, "cell"))));
      missing.forEach(
          (column, count) ->
              notes.add(
                  "Column %s has %s."
                      .formatted(Words.quote(column), Words.count(count, "missing cell"))));
      return notes;
    }

    /** The warnings and the notes, for commands that write no summary. */
    public List<String> allWarnings() {
      return Stream.concat(warnings.stream(), notes().stream()).toList();
    }
  }

  /**
   * Learns a preparation from the input that the options name, for a loss that takes these labels.
   *
   * @param exposurePower as in {@link Preparation}
   * @param completeRows whether rows with a gap in a feature are left out
   */
  public static PreparedData forTraining(
      SparkHandle spark,
      InputOptions options,
      Labels labels,
      double exposurePower,
      boolean completeRows) {
    return Inputs.readForTraining(
        spark,
        options,
        columns -> {
          columns.table.keepRows();
          return new TrainingInput(columns, labels).prepare(exposurePower, completeRows);
        });
  }

  /**
   * Applies a preparation to an input.
   *
   * @param labelled whether it must have the label. Its weights are then read too, if it has them
   */
  public static PreparedData forScoring(
      SparkHandle spark,
      String input,
      InputOptions options,
      Preparation preparation,
      boolean labelled) {
    return Inputs.read(
        spark,
        input,
        options,
        preparation.predictors().stream().map(Variable::column).distinct().toList(),
        table -> {
          if (labelled) {
            table.keepRows();
          }
          return new ScoringInput(spark, table, input, options, preparation)
              .prepare(labelled, Map.of());
        });
  }

  /** The same labelled input under another preparation. It shares the rows that were kept. */
  public PreparedData under(Preparation other) {
    return new ScoringInput(spark, table, input, options, other)
        .prepare(true, bound().filter.required());
  }

  /** Those of its rows that also count in the same input under another preparation. */
  public JavaRDD<Observation> sharedWith(PreparedData other) {
    BitSet needed = (BitSet) bound().needed.clone();
    needed.or(other.bound().needed);
    RowFilter filter = other.bound().filter;
    return encode(table.rows(needed).filter(row -> filter.weight(row) > 0), encoder);
  }

  /** Takes the warnings and the doubts that were found after the input was profiled. */
  static PreparedData of(
      Binding input,
      Preparation preparation,
      Encoder encoder,
      List<String> warnings,
      List<String> doubts) {
    Map<String, Long> missing = new LinkedHashMap<>();
    Map<String, Long> unseen = new LinkedHashMap<>();
    long used = preparation.design().width();
    for (String column : preparation.design().columns()) {
      ColumnProfile profile = input.profile(column);
      missing.put(column, profile.missing());
      unseen.put(column, profile.unseen());
      used -= profile instanceof VectorProfile vectors ? vectors.width() - vectors.used() : 0;
    }
    Stream.of(missing, unseen).forEach(cells -> cells.values().removeIf(count -> count == 0));
    Columns columns = input.columns();
    List<String> all =
        Stream.of(columns.table.warnings(), input.profile().warnings(), warnings, doubts)
            .flatMap(List::stream)
            .toList();
    Broadcast<SerializedValue<Encoder>> shared = SerializedValue.broadcast(columns.spark, encoder);
    return new PreparedData(
        columns.spark,
        columns.input,
        columns.options,
        preparation,
        columns.table,
        columns.names,
        shared,
        encode(columns.table.rows(encoder.needed), shared),
        new InputSummary(input.profile().rows(), used, missing, unseen, all, doubts),
        columns.table::release);
  }

  /** The same with rows that are encoded only once. Vectors are encoded as they come. */
  PreparedData keepingRows() {
    Design design = preparation.design();
    if (design.variables().stream().anyMatch(Variable::multiple)) {
      return this;
    }
    EncodedRows kept = new EncodedRows(rows, design.width());
    Runnable both =
        () -> {
          kept.release();
          release.run();
        };
    return new PreparedData(
        spark, input, options, preparation, table, columns, encoder, kept.rows(), summary, both);
  }

  /** Some of the rows, for a fit. The model keeps a rare class even if none of them has it. */
  public FitSource source(JavaRDD<Observation> some) {
    return FitSource.of(spark::session, some, preparation.label().classes().size())
        .clusteredIn(bound().clusters.length);
  }

  @Override
  public void close() {
    release.run();
  }

  Encoder bound() {
    return encoder.value().shared();
  }

  static JavaRDD<Observation> encode(
      JavaRDD<InputRow> rows, Broadcast<SerializedValue<Encoder>> encoder) {
    return rows.mapPartitions(
        partition -> {
          Encoder shared = encoder.value().shared();
          return new Generator<Observation>(() -> next(shared, partition));
        });
  }

  private static @Nullable Observation next(Encoder encoder, Iterator<InputRow> rows) {
    Observation next = null;
    while (next == null && rows.hasNext()) {
      next = encoder.observe(rows.next());
    }
    return next;
  }
}
