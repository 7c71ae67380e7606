package rpdg.job.features;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import rpdg.job.features.RowPass.RowCheck;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.option.ColumnEntries;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.Factor;
import rpdg.terms.HashTerm;
import rpdg.terms.Quantity;
import rpdg.terms.QuantityTerm;
import rpdg.terms.Term;
import rpdg.terms.ValueReader;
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
  private static final String NEEDED = ", which the model needs";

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
    if (width < names.size()) {
      List<String> labels = new ArrayList<>(preparation.label().value().expression().columns());
      preparation.variables(false).forEach(each -> labels.remove(each.column()));
      names.removeAll(labels);
    }
    if (width != names.size()) {
      throw new BadInputException(
          "%s has no header and %s, but the model was trained on %s. Name them with --columns."
              .formatted(input, Words.count(width, "column"), preparation.columns().size()));
    }
    return names;
  }

  /** Takes the columns in which a gap leaves a row out. */
  PreparedData prepare(boolean labelled, Map<Integer, Cells> required) {
    Target target = preparation.label();
    Cells labelCells = target.verbatim() ? Cells.VERBATIM : cells;
    Map<Integer, ColumnProfile> empty = emptyProfiles(labelled, labelCells);
    List<Variable> labels = labelled ? target.value().variables() : List.of();
    String weightName = labelled ? preparation.weight() : null;
    int weight = weightName == null ? -1 : columns.find(weightName);
    columns.requireSingle(weight, "a weight");
    if (weight >= 0) {
      empty.putIfAbsent(weight, new CellProfile(cells, false, 1));
    }
    RowFilter filter =
        new RowFilter(
            columns.names,
            labels.stream().map(Variable::column).mapToInt(columns::find).toArray(),
            labelCells,
            columns.options.given().get(ColumnEntries.SKIP_UNLABELLED),
            weight,
            CellFormat.POINT,
            required);
    TableProfile profile = TableProfile.of(columns, filter, empty, TableProfile.Limit.NONE);
    Binding binding = Binding.of(columns, filter, profile, cells, preparation.notation());
    Encoder encoder = new Encoder(binding, preparation, null);
    RowPass.fill(binding, arithmetic(binding, labelled));
    List<String> warnings =
        weightName != null && weight < 0
            ? List.of(
                "There is no column " + Words.quote(weightName) + ", so all rows weigh alike.")
            : List.of();
    return PreparedData.of(binding, preparation, encoder, warnings, List.of());
  }

  /** One for each column, by its position. A hash needs none, so any other use comes first. */
  private Map<Integer, ColumnProfile> emptyProfiles(boolean labelled, Cells labelCells) {
    Map<String, Runnable> uses = new LinkedHashMap<>();
    Map<Integer, ColumnProfile> empty = new TreeMap<>();
    List<Term> terms = preparation.allTerms();
    for (Term term : terms.stream().filter(each -> !(each instanceof HashTerm)).toList()) {
      for (Variable each : term.variables()) {
        uses.putIfAbsent(
            each.column(), () -> add(each, NEEDED, own -> profile(term, each, own), empty));
      }
    }
    Target target = preparation.label();
    int most =
        Math.max(columns.options.given().get(InputEntries.MAX_LEVELS), 4 * target.classes().size());
    Function<Cells, ColumnProfile> values = own -> new CellProfile(own, false, 1);
    Function<Cells, ColumnProfile> ofLabel =
        target.levelled() ? own -> new CellProfile(labelCells, true, most) : values;
    for (Variable each : labelled ? target.value().variables() : List.<Variable>of()) {
      uses.putIfAbsent(each.column(), () -> add(each, ", the model's label", ofLabel, empty));
    }
    Quantity offset = preparation.offset();
    for (Variable each : offset == null ? List.<Variable>of() : offset.variables()) {
      uses.putIfAbsent(each.column(), () -> add(each, ", the model's offset", values, empty));
    }
    for (Variable each : preparation.predictors()) {
      uses.putIfAbsent(each.column(), () -> add(each, NEEDED, KeyProfile::new, empty));
    }
    ColumnFaults faults = new ColumnFaults();
    uses.values().forEach(faults::check);
    faults.refuseAny();
    return empty;
  }

  /** What shows that all arithmetic has a value in every row, which no profile can. */
  private List<RowCheck> arithmetic(Binding binding, boolean labelled) {
    Stream<Quantity> ofTerms =
        preparation.allTerms().stream()
            .flatMap(
                term ->
                    Stream.ofNullable(term instanceof QuantityTerm own ? own.quantity() : null));
    Stream<ValueReader> readers =
        Stream.concat(ofTerms, Stream.ofNullable(preparation.offset()))
            .filter(Quantity::computed)
            .map(quantity -> quantity.reader(binding::reader, gap -> Double.NaN));
    Stream<ValueReader> label =
        Stream.of(preparation.label())
            .filter(target -> labelled && target.value().computed())
            .map(target -> target.reader(binding::reader));
    return Stream.concat(label, readers).map(RowCheck::new).toList();
  }

  /** Finds a column, and adds the empty profile that checks it under its own rules for cells. */
  private void add(
      Variable variable,
      String purpose,
      Function<Cells, ColumnProfile> profile,
      Map<Integer, ColumnProfile> empty) {
    int at = columns.find(variable.column());
    if (at < 0) {
      throw columns.absent(variable.column(), purpose);
    }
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
    if (empty.put(at, profile.apply(cells.spelt(spelling))) != null) {
      throw columns.absent(variable.column(), " of its own" + NEEDED);
    }
  }

  private static ColumnProfile profile(Term term, Variable variable, Cells own) {
    String name = variable.column();
    return switch (variable.content()) {
      case NUMBERS, DATES -> new CellProfile(own, false, 1);
      case LEVELS ->
          new LevelProfile(
              name, new Levels(term instanceof Factor factor ? factor.levels() : List.of(), own));
      case WORDS -> new KeyProfile(own);
      case VECTORS, ARRAYS, PAIRS ->
          new VectorProfile(name, term.width(), term.firstNumber().orElse(0));
    };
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
