package rpdg.job.features;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.option.ColumnEntries;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.Factor;
import rpdg.terms.Term;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/** Finds a preparation's columns in a new input, and profiles what the model has not seen. */
final class ScoringInput {
  private final Preparation preparation;
  private final Cells cells;
  private final Columns columns;

  ScoringInput(
      SparkHandle spark, Table table, String input, InputOptions options, Preparation preparation) {
    this.preparation = preparation;
    cells = preparation.cells(options.missing());
    List<String> names =
        table.named() ? table.columns() : trainingNames(input, table.columns().size());
    columns = new Columns(spark, table, input, options, names);
  }

  /** A file without a header has the training file's columns, with or without the label. */
  private List<String> trainingNames(String input, int width) {
    List<String> names = new ArrayList<>(preparation.columns());
    if (width == names.size() - 1) {
      names.remove(preparation.label().column());
    }
    if (width != names.size()) {
      throw new BadInputException(
          "%s has no header and %s, but the model was trained on %s. Name them with --columns."
              .formatted(input, Words.count(width, "column"), names.size()));
    }
    return names;
  }

  /** Takes the columns in which a gap leaves a row out. */
  PreparedData prepare(boolean labelled, Map<Integer, Cells> required) {
    Target target = preparation.label();
    Map<Integer, ColumnProfile> empty = new TreeMap<>();
    ColumnFaults faults = new ColumnFaults();
    Set<Variable> seen = new HashSet<>();
    for (Term term : preparation.design().terms()) {
      term.variables().stream()
          .filter(seen::add)
          .forEach(variable -> faults.check(() -> add(term, variable, empty)));
    }
    String labelName = labelled ? target.column() : null;
    faults.check(() -> position(labelName, ", the model's label"));
    faults.check(() -> position(preparation.offset(), ", the model's offset"));
    faults.refuseAny();

    int label = position(labelName, "");
    String weightName = labelled ? preparation.weight() : null;
    int weight = weightName == null ? -1 : columns.find(weightName);
    Cells labelCells = target.verbatim() ? Cells.VERBATIM : cells.spelt(target.spelling());
    int most =
        Math.max(columns.options.given().get(InputEntries.MAX_LEVELS), 4 * target.classes().size());
    for (int at : new int[] {label, weight, position(preparation.offset(), "")}) {
      columns.requireSingle(at, "a label, weight or offset");
      if (at >= 0) {
        boolean classes = at == label && !target.classes().isEmpty();
        empty.put(at, new CellProfile(at == label ? labelCells : cells, classes, most));
      }
    }
    boolean skip = columns.options.given().get(ColumnEntries.SKIP_UNLABELLED);
    RowFilter filter =
        new RowFilter(columns.names, label, labelCells, skip, weight, CellFormat.POINT, required);
    TableProfile profile = TableProfile.of(columns, filter, empty, TableProfile.Limit.NONE);
    Binding binding = Binding.of(columns, filter, profile, cells, preparation.notation());
    List<String> warnings =
        weightName != null && weight < 0
            ? List.of(
                "There is no column " + Words.quote(weightName) + ", so all rows weigh alike.")
            : List.of();
    return PreparedData.of(
        binding, preparation, new Encoder(binding, preparation, -1, -1, -1), warnings, List.of());
  }

  private int position(@Nullable String column, String purpose) {
    int at = column == null ? -1 : columns.find(column);
    if (column != null && at < 0) {
      throw columns.absent(column, purpose);
    }
    return at;
  }

  /** Adds the empty profile that checks one of a term's columns. */
  private void add(Term term, Variable variable, Map<Integer, ColumnProfile> empty) {
    int at = position(variable.column(), ", which the model needs");
    Content found = columns.vectorKind(at);
    boolean pairs = variable.content() == Content.PAIRS;
    if (!variable.multiple()) {
      columns.requireSingle(at, "the model");
    } else if (found == null || (found == Content.PAIRS && !pairs)) {
      throw new BadInputException(
          "Column %s of %s must be in the format that the model was trained on, %s."
              .formatted(
                  columns.quoted(at),
                  columns.input,
                  pairs ? "LIBSVM" : "Parquet vectors or arrays"));
    }
    Spelling spelling = variable.spelling().on(timeline(at, variable.spelling().timeline()));
    Cells own = cells.spelt(spelling);
    String name = variable.column();
    ColumnProfile profile =
        switch (variable.content()) {
          case NUMBERS, DATES -> new CellProfile(own, false, 1);
          case LEVELS ->
              new LevelProfile(
                  name,
                  new Levels(term instanceof Factor factor ? factor.levels() : List.of(), own));
          case WORDS -> new WordProfile(name, own, 0);
          case VECTORS, ARRAYS, PAIRS ->
              new VectorProfile(name, term.width(), term.firstNumber().orElse(0));
        };
    if (empty.put(at, profile) != null) {
      throw columns.absent(name, " of its own, which the model needs");
    }
  }

  private DateScale timeline(int at, DateScale stored) {
    Integer firstYear = columns.options.firstYear();
    DateScale timeline = firstYear == null ? stored : stored.from(firstYear);
    if (!columns.holdsInstants(at)) {
      return timeline;
    }
    String zone = columns.spark.session().sessionState().conf().sessionLocalTimeZone();
    return timeline.inSession(DateTimeUtils.getZoneId(zone));
  }
}
