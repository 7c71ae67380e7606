package rpdg.job.features;

import static rpdg.option.ColumnEntries.CALENDAR;
import static rpdg.option.ColumnEntries.CATEGORICAL;
import static rpdg.option.ColumnEntries.INTERACTION;
import static rpdg.option.ColumnEntries.KNOTS;
import static rpdg.option.ColumnEntries.NUMERIC;
import static rpdg.option.ColumnEntries.SPLINE;
import static rpdg.option.ColumnEntries.TEXT;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.CalendarTerm.CalendarRequest;
import rpdg.terms.ColumnRequest;
import rpdg.terms.CrossTerm.CrossRequest;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.Words;

/**
 * The terms that flags ask for: those of each feature column in turn, and then the interactions.
 */
final class TermFlags {
  /**
   * A flag that lists columns.
   *
   * @param replaces whether its term takes the place of the plain column, or else follows it
   */
  private record Flag(
      Option<String[]> option, boolean replaces, Function<String, TermRequest> request) {}

  private final Columns columns;
  private final List<Flag> flags;
  private final Map<Option<String[]>, Set<Integer>> listed = new LinkedHashMap<>();
  private final Set<List<Integer>> pairs = new LinkedHashSet<>();

  /** Finds the columns, and notes those that are not there. */
  TermFlags(Columns columns, ColumnFaults faults) {
    this.columns = columns;
    Options given = columns.options.given();
    flags =
        List.of(
            new Flag(CATEGORICAL, true, column -> new ColumnRequest(column, Need.LEVELS)),
            new Flag(TEXT, true, column -> new ColumnRequest(column, Need.WORDS)),
            new Flag(SPLINE, true, column -> new SplineRequest(column, given.get(KNOTS))),
            new Flag(CALENDAR, false, CalendarRequest::new));
    Stream.concat(flags.stream().map(Flag::option), Stream.of(NUMERIC))
        .forEach(option -> listed.put(option, columns.positions(option, faults)));
    given.list(INTERACTION).forEach(entry -> faults.check(() -> addPair(entry)));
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

  /**
   * Notes each listed column that is not among the features, unless it is only said to be levels.
   */
  List<TermRequest> requests(Set<Integer> features, ColumnFaults faults) {
    listed.forEach(
        (option, some) ->
            some.forEach(at -> faults.check(() -> requireFeature(at, option, features))));

    return Stream.concat(
            features.stream().flatMap(at -> requests(at).stream()),
            pairs.stream()
                .map(pair -> new CrossRequest(pair.stream().map(this::requests).toList())))
        .toList();
  }

  private List<TermRequest> requests(int at) {
    String name = columns.names.get(at);
    List<Flag> own = flags.stream().filter(flag -> lists(flag.option, at)).toList();
    TermRequest plain =
        own.stream().anyMatch(Flag::replaces) ? null : new ColumnRequest(name, Need.ANY);
    return Stream.concat(
            Stream.ofNullable(plain), own.stream().map(flag -> flag.request.apply(name)))
        .toList();
  }

  private void requireFeature(int at, Option<String[]> option, Set<Integer> features) {
    columns.requireSingle(at, option.flag());
    if (!features.contains(at) && !option.equals(CATEGORICAL)) {
      throw new BadInputException(
          "Column %s is given to %s, but is not among the features."
              .formatted(columns.quoted(at), option.flag()));
    }
  }
}
