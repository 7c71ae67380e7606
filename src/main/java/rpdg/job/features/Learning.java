package rpdg.job.features;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import rpdg.job.features.RowPass.RowCheck;
import rpdg.job.input.text.LibsvmTable;
import rpdg.option.InputEntries;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.GapTerm;
import rpdg.terms.Term;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.TermRequest.RowSummary;
import rpdg.terms.TermRequest.SummaryMaker;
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

  /** The requests whose terms are the model's, and the columns whose gaps those have marked. */
  private final Set<TermRequest> fitted;

  private final Set<Set<Variable>> marked = new HashSet<>();

  Learning(Binding binding, ColumnRoles roles, ColumnReadings readings) {
    this.binding = binding;
    this.roles = roles;
    this.readings = readings;
    columns = binding.columns();
    fitted = Set.copyOf(roles.terms);
    warnings.addAll(roles.model.warnings());
  }

  /** Decides what each feature column holds, and notes those that are refused. */
  void judge(ColumnFaults faults) {
    roles.features.keySet().forEach(at -> faults.check(() -> judge(at)));
  }

  /** Whether the columns that a request reads are neither left out nor refused. */
  boolean usable(TermRequest request) {
    return request.needs().entrySet().stream()
        .allMatch(need -> need.getValue() == Need.HASHED || variables.containsKey(need.getKey()));
  }

  /**
   * Refuses all that is wrong at once, with the faults that were found before.
   *
   * @param checks of the label and the offset, which share the terms' read of the rows
   */
  Design design(Collection<RowCheck> checks, ColumnFaults faults) {
    Set<TermRequest> pending = new LinkedHashSet<>(checks);
    roles.requests().filter(this::usable).forEach(pending::add);
    boolean read = true;
    while (read) {
      read = learnReady(pending, faults);
    }
    faults.refuseAny();
    List<Term> terms = roles.terms.stream().flatMap(each -> terms(each).stream()).toList();
    requireWidth(terms);
    warnOfEmptyColumns();
    return new Design(terms);
  }

  /**
   * Learns the requests whose parts are learnt, and returns whether that took a read of the rows.
   * Only a request whose parts have summaries themselves waits for a second.
   */
  private boolean learnReady(Set<TermRequest> pending, ColumnFaults faults) {
    Map<TermRequest, SummaryMaker> makers = new LinkedHashMap<>();
    for (TermRequest request : List.copyOf(pending)) {
      if (learnt.keySet().containsAll(request.parts())) {
        pending.remove(request);
        faults.check(
            () -> {
              if (makers.computeIfAbsent(request, asking -> asking.summary(this)) == null) {
                learn(request);
              }
            });
      }
    }
    faults.check(
        () -> {
          Iterator<RowSummary> filled =
              RowPass.fill(binding, List.copyOf(makers.values())).iterator();
          makers.keySet().forEach(request -> summaries.put(request, filled.next()));
          makers.keySet().forEach(request -> faults.check(() -> learn(request)));
        });
    return !makers.isEmpty();
  }

  /** Of several terms of the model that have the same gaps, only one marks them. */
  private void learn(TermRequest request) {
    List<Term> terms = new ArrayList<>(request.learn(this));
    terms.removeIf(
        term ->
            term.width() == 0
                || (term instanceof GapTerm
                    && fitted.contains(request)
                    && !marked.add(Set.copyOf(term.variables()))));
    learnt.put(request, terms);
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
    return binding.variable(at, spelling, format);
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
            .map(level -> level.first())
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

  private void warnOfEmptyColumns() {
    Set<String> explained = new HashSet<>(identifiers);
    roles.entities.forEach(entity -> explained.addAll(entity.columns()));
    learnt.values().stream()
        .flatMap(List::stream)
        .forEach(term -> term.variables().forEach(each -> explained.add(each.column())));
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
    if (terms.isEmpty() && roles.model.entities().isEmpty()) {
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
    return new ValueFacts(
        fill, column.missing() > 0, column.gaps(), all.min, all.max, all.whole, all.calendar);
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
