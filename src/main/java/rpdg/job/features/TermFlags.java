package rpdg.job.features;

import static rpdg.option.ColumnEntries.CALENDAR;
import static rpdg.option.ColumnEntries.CATEGORICAL;
import static rpdg.option.ColumnEntries.INTERACTION;
import static rpdg.option.ColumnEntries.KNOTS;
import static rpdg.option.ColumnEntries.NUMERIC;
import static rpdg.option.ColumnEntries.SPLINE;
import static rpdg.option.ColumnEntries.TEXT;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.job.formula.ColumnScope;
import rpdg.job.formula.Formula;
import rpdg.job.formula.Operand;
import rpdg.job.formula.StatedModel;
import rpdg.option.Option;
import rpdg.problem.BadInputException;
import rpdg.terms.CalendarTerm.CalendarRequest;
import rpdg.terms.ColumnRequest;
import rpdg.terms.Expression;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.Words;

/**
 * The flags that list columns. They say what a column becomes wherever a formula has it alone.
 * Without a formula they stand for {@code label ~ .}, followed by the interactions.
 */
final class TermFlags implements ColumnScope {
  private final Columns columns;
  private final Set<Integer> candidates;
  private final Map<Option<String[]>, Set<Integer>> listed = new LinkedHashMap<>();
  private final Set<List<Integer>> pairs = new LinkedHashSet<>();

  /** The columns that have been asked for alone. */
  private final Set<Integer> alone = new HashSet<>();

  /** Finds the columns, and notes those that are not there. Takes those that {@code .} may mean. */
  TermFlags(Columns columns, Set<Integer> candidates, ColumnFaults faults) {
    this.columns = columns;
    this.candidates = candidates;
    Stream.of(CATEGORICAL, TEXT, SPLINE, CALENDAR, NUMERIC)
        .forEach(option -> listed.put(option, columns.positions(option, faults)));
    for (int at : candidates) {
      if (columns.markedAsLevels(at) && !names(at)) {
        Objects.requireNonNull(listed.get(CATEGORICAL)).add(at);
      }
    }
    columns.options.given().list(INTERACTION).forEach(entry -> faults.check(() -> addPair(entry)));
    listed.put(INTERACTION, new TreeSet<>(pairs.stream().flatMap(List::stream).toList()));
  }

  /** A name may hold a colon too, so each colon is tried. */
  private void addPair(String entry) {
    int colon = entry.indexOf(':');
    if (colon < 0) {
      throw new BadInputException(
          "--interaction takes two columns as A:B, not " + Words.quote(entry) + ".");
    }
    for (int at = colon; at >= 0; at = entry.indexOf(':', at + 1)) {
      if (columns.find(entry.substring(0, at)) >= 0 && columns.find(entry.substring(at + 1)) >= 0) {
        colon = at;
      }
    }
    int left = columns.chosen(entry.substring(0, colon).strip(), "--interaction");
    int right = columns.chosen(entry.substring(colon + 1).strip(), "--interaction");
    if (!pairs.contains(List.of(right, left))) {
      pairs.add(List.of(left, right));
    }
  }

  /** Whether a flag lists a column. */
  boolean lists(Option<String[]> option, int at) {
    return listed.getOrDefault(option, Set.of()).contains(at);
  }

  /** Whether any flag does. */
  boolean names(int at) {
    return listed.values().stream().anyMatch(some -> some.contains(at));
  }

  /** What the flags ask for without a formula. The offset is at -1 if there is none. */
  StatedModel model(int label, int offset, Set<Integer> chosen) {
    return new StatedModel(
        Expression.of(columns.names.get(label)),
        lists(CATEGORICAL, label),
        offset < 0 ? null : Expression.of(columns.names.get(offset)),
        true,
        Stream.concat(
                candidates.stream().map(List::of), pairs.stream().filter(candidates::containsAll))
            .map(term -> term.stream().map(columns.names::get).map(this::plain).toList())
            .toList(),
        List.of(),
        chosen.stream().map(columns.names::get).collect(Collectors.toSet()),
        List.of());
  }

  @Override
  public String column(String name) {
    int at = columns.find(name);
    if (at < 0) {
      throw columns.absent(name, " for --formula");
    }
    return columns.names.get(at);
  }

  @Override
  public List<String> candidates() {
    return candidates.stream().map(columns.names::get).toList();
  }

  @Override
  public int knots() {
    return columns.options.given().get(KNOTS);
  }

  @Override
  public Operand plain(String column) {
    int at = columns.find(column);
    alone.add(at);
    String name = Formula.quoted(column);
    Map<String, List<TermRequest>> terms = new LinkedHashMap<>();
    if (lists(CATEGORICAL, at)) {
      terms.put("factor(" + name + ")", List.of(new ColumnRequest(column, column, Need.LEVELS)));
    }
    if (lists(TEXT, at)) {
      terms.put("words(" + name + ")", List.of(new ColumnRequest(column, column, Need.WORDS)));
    }
    if (lists(SPLINE, at)) {
      terms.put(
          Formula.spline(name, knots()),
          List.of(new SplineRequest(column, Expression.of(column), knots(), List.of())));
    }
    if (lists(CALENDAR, at)) {
      terms.put("calendar(" + name + ")", CalendarRequest.withTime(column, column));
    }
    if (terms.isEmpty()) {
      terms.put(name, List.of(new ColumnRequest(column, column, Need.ANY)));
    }
    return Operand.plain(
        column,
        new ArrayList<>(terms.keySet()),
        terms.values().stream().flatMap(List::stream).toList());
  }

  /** Notes each listed column on which its flag has no effect, unless it is said to be levels. */
  void requireUsed(Set<Integer> features, ColumnFaults faults) {
    listed.forEach(
        (option, some) ->
            some.forEach(at -> faults.check(() -> requireUsed(at, option, features))));
  }

  private void requireUsed(int at, Option<String[]> option, Set<Integer> features) {
    columns.requireSingle(at, option.flag());
    boolean used = features.contains(at) && (alone.contains(at) || option.equals(NUMERIC));
    if (!used && !option.equals(CATEGORICAL)) {
      throw new BadInputException(
          "Column %s is given to %s, but %s."
              .formatted(
                  columns.quoted(at),
                  option.flag(),
                  features.contains(at)
                      ? "the formula already says what it becomes"
                      : "is not among the features"));
    }
  }
}
