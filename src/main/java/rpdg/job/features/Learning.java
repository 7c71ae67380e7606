package rpdg.job.features;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import rpdg.job.input.InputRow;
import rpdg.job.input.OnePass;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.text.LibsvmTable;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Term;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.TrainingTable;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/**
 * Decides from its profile what each feature column holds, and has the requests learn their terms.
 */
final class Learning implements TrainingTable {
  final List<String> warnings = new ArrayList<>();

  /** Further warnings, which make the verdict amber. */
  final List<String> doubts = new ArrayList<>();

  private final Binding binding;
  private final Columns columns;
  private final ColumnRoles roles;
  private final ColumnReadings readings;
  private final List<String> identifiers = new ArrayList<>();

  /** It lacks the columns that are left out, and those that were refused. */
  private final Map<String, Variable> variables = new HashMap<>();

  private final Map<TermRequest, RowSummary> summaries = new LinkedHashMap<>();
  private final Map<TermRequest, List<Term>> learnt = new LinkedHashMap<>();

  Learning(Binding binding, ColumnRoles roles, ColumnReadings readings) {
    this.binding = binding;
    this.roles = roles;
    this.readings = readings;
    columns = binding.columns();
  }

  /** Refuses all that is wrong at once, with the faults that were found before. */
  Design design(ColumnFaults faults) {
    roles.features.keySet().forEach(at -> faults.check(() -> judge(at)));
    List<TermRequest> ready = new ArrayList<>();
    for (TermRequest request : roles.terms) {
      if (variables.keySet().containsAll(request.needs().keySet())) {
        faults.check(
            () -> {
              summaries.computeIfAbsent(request, asking -> asking.summary(this));
              ready.add(request);
            });
      }
    }
    if (!summaries.isEmpty()) {
      summarise();
    }
    for (TermRequest request : ready) {
      faults.check(
          () ->
              learnt.put(
                  request, request.learn(this).stream().filter(term -> term.width() > 0).toList()));
    }
    faults.refuseAny();
    List<Term> terms = learnt.values().stream().flatMap(List::stream).toList();
    requireWidth(terms);
    Design design = new Design(terms);
    warnOfEmptyColumns(design);
    return design;
  }

  private void judge(int at) {
    String name = columns.names.get(at);
    if (!(binding.profile().column(at) instanceof CellProfile column)) {
      Content content = Objects.requireNonNullElse(columns.vectorKind(at), Content.WORDS);
      variables.put(name, new Variable(name, content, Spelling.PLAIN));
      return;
    }
    boolean identifier = !roles.stated(at) && ColumnKind.identifier(name, column);
    if (identifier && !roles.named(at)) {
      identifiers.add(name);
      warn(
          at,
          "differs in most rows, as an identifier does, and is left out. To fit it, name it under --features, or if it is free text under --text.");
      return;
    } else if (identifier) {
      doubts.add(
          "Column %s looks like an identifier, which cannot predict new rows. If it is one, leave it out; if not, confirm that with --categorical."
              .formatted(Words.quote(name)));
    }
    if (column.present() > 0) {
      variables.put(
          name, column.present() > column.words ? valued(at, column) : levelled(at, column));
    }
  }

  private Variable valued(int at, CellProfile column) {
    String name = columns.names.get(at);
    boolean dates = column.dated();
    CellFormat format = binding.values(at, dates, ColumnFaults.REMEDY).format();
    if (!dates
        && !roles.named(at)
        && column.numbers >= ColumnKind.FEW
        && column.parsed(format).consecutive()) {
      warn(at, "may only number the rows. If it does, leave it out with --ignore.");
    }
    Spelling spelling = readings.spelling(at);
    if (spelling.form() != Spelling.Form.PLAIN) {
      warn(
          at,
          "is read as "
              + spelling.describe()
              + ". If its cells are levels, list it under --categorical.");
    } else if (Spellings.maybeSerialDates(name, column)) {
      warn(
          at,
          "is read as numbers, but they may be a spreadsheet's dates. To read them as dates, list it under --calendar.");
    }
    return new Variable(
        name,
        dates ? Content.DATES : Content.NUMBERS,
        binding.notation().settled(spelling, column, format));
  }

  private Variable levelled(int at, CellProfile column) {
    String whyCodes = readings.whyCodes(at);
    if (whyCodes != null) {
      warn(
          at,
          whyCodes
              + ", so all its cells are levels. If they are amounts, list it under --numeric.");
    } else if (!roles.stated(at)) {
      refuseNumbersAmongWords(at, column);
    }
    return new Variable(columns.names.get(at), Content.LEVELS, readings.spelling(at));
  }

  /** A word for "unknown" may fill most of a column that is numeric all the same. */
  private void refuseNumbersAmongWords(int at, CellProfile column) {
    List<Example> words =
        column.levels.values().stream()
            .map(level -> level.first)
            .filter(level -> !CellFormat.fitsAny(level.text()))
            .toList();
    int numbers = column.levels.size() - words.size();
    if (numbers > Math.max(ColumnKind.FEW, words.size()) && !words.isEmpty()) {
      Example word = words.get(0);
      String among = Words.count(numbers, "different number");
      throw word.place()
          .refuse(
              "column %s holds %s among %s. %s"
                  .formatted(columns.quoted(at), word.quoted(), among, ColumnFaults.REMEDY));
    }
  }

  /** Fills all summaries in one read. */
  private void summarise() {
    RowFilter filter = binding.filter();
    RowSummary[] filled =
        OnePass.sum(
            columns.table.rows(binding.profile().needed()),
            new SerializedValue<>(summaries.values().toArray(RowSummary[]::new)),
            (empty, rows) -> {
              RowSummary[] own = empty.copy();
              while (rows.hasNext()) {
                InputRow row = rows.next();
                double weight = filter.weight(row);
                for (int i = 0; weight > 0 && i < own.length; i++) {
                  own[i].add(row.cells(), weight);
                }
              }
              return own;
            },
            (all, more) -> IntStream.range(0, all.length).forEach(i -> all[i].merge(more[i])));
    Iterator<RowSummary> each = List.of(filled).iterator();
    summaries.replaceAll((request, empty) -> each.next());
  }

  private void warnOfEmptyColumns(Design design) {
    Set<String> explained = new HashSet<>(design.columns());
    explained.addAll(identifiers);
    for (int at : roles.features.keySet()) {
      if (!explained.contains(columns.names.get(at))) {
        warn(
            at,
            "has no values"
                + (minCount() > 1 ? " in --min-count rows" : "")
                + ", and is left out.");
      }
    }
  }

  /** Refuses no features at all, or too many. */
  private void requireWidth(List<Term> terms) {
    if (terms.isEmpty()) {
      String hint =
          " Columns that differ in most rows are left out as identifiers: %s. To fit one, name it under --features, or if it is free text under --text."
              .formatted(Words.list(identifiers));
      throw new BadInputException(
          columns.input + " has no features to train on." + (identifiers.isEmpty() ? "" : hint));
    }
    int limit = columns.options.given().get(InputEntries.MAX_FEATURES);
    // A LIBSVM file that counts from 0 may reach the limit with its index.
    long allowed = limit + (columns.table instanceof LibsvmTable ? 1L : 0L);
    if (terms.stream().mapToLong(Term::width).sum() > allowed) {
      throw new BadInputException(
          "%s makes more than %s. If that is right, raise --max-features."
              .formatted(columns.input, Words.count(limit, "feature")));
    }
  }

  private void warn(int at, String clause) {
    warn("Column " + columns.quoted(at) + " " + clause);
  }

  @Override
  public void warn(String warning) {
    warnings.add(warning);
  }

  @Override
  public Variable variable(String column) {
    return Objects.requireNonNull(variables.get(column));
  }

  @Override
  public ValueFacts values(Variable variable) {
    CellProfile column = (CellProfile) binding.profile(variable.column());
    ParsedValues all = column.parsed(reader(variable).format());
    double fill = column.missing() > column.gaps() ? 0 : all.mean;
    return new ValueFacts(fill, column.gaps(), all.min, all.max, all.whole, all.calendar);
  }

  @Override
  public Collection<Counted> counts(Variable variable) {
    Map<String, Counted> all = new HashMap<>();
    if (binding.profile(variable.column()) instanceof CellProfile column) {
      column.levels.forEach(
          (name, level) -> all.put(name, new Counted(name, level.count, level.weight)));
      if (column.missing() > 0) {
        all.merge(
            Levels.MISSING,
            new Counted(Levels.MISSING, column.missing(), column.missingWeight),
            Counted::plus);
      }
    } else if (binding.profile(variable.column()) instanceof WordProfile column) {
      column.rows.forEach((word, rows) -> all.put(word, new Counted(word, rows, Double.NaN)));
    }
    return all.values();
  }

  @Override
  public Slice indices(Variable variable) {
    VectorProfile column = (VectorProfile) binding.profile(variable.column());
    return new Slice(variable.column(), column.first(), column.width());
  }

  @Override
  public CellReader reader(Variable variable) {
    return binding.reader(variable);
  }

  @Override
  public RowSummary summary(TermRequest request) {
    return Objects.requireNonNull(summaries.get(request));
  }

  @Override
  public List<Term> terms(TermRequest earlier) {
    return learnt.getOrDefault(earlier, List.of());
  }

  @Override
  public Options options() {
    return columns.options.given();
  }
}
