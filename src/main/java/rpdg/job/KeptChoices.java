package rpdg.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import rpdg.job.auto.Chooser;
import rpdg.job.auto.Decision;
import rpdg.job.features.ColumnKind;
import rpdg.job.features.TableOutline;

/**
 * What --auto chose for a registry's current version. Those choices stand, so that a few new rows
 * do not change what the label or a column means.
 *
 * @param columns all of that version's input
 */
public record KeptChoices(int version, List<Decision> choices, List<String> columns) {
  public static final KeptChoices NONE = new KeptChoices(0, List.of(), List.of());

  /** Those that read one column in a certain way. */
  private static final Set<String> OF_COLUMNS =
      Set.of("ignore", "categorical", "text", "calendar", "numeric");

  /** Those under which a word among a column's numbers does no harm. */
  private static final Set<String> TAKING_WORDS =
      Set.of("ignore", "categorical", "text", "numeric");

  /** The marks for gaps, which are needed before the table is looked at. */
  public List<Decision> gaps(Set<String> given) {
    return given.contains("missing")
        ? List.of()
        : kept(choice -> choice.option().equals("missing"));
  }

  /**
   * Tonight's other choices, with the earlier ones in their place. A new column is chosen for
   * afresh.
   *
   * @param given the options that the user gave, which win
   */
  public List<Decision> over(List<Decision> fresh, TableOutline table, Set<String> given) {
    if (choices.isEmpty()) {
      return fresh;
    }
    Map<String, String> open =
        table.columns().stream().collect(Collectors.toMap(ColumnKind::reference, ColumnKind::name));
    List<Decision> all = new ArrayList<>(kept(earlier -> stands(earlier, open.keySet(), given)));
    // What a formula has come to name is no longer chosen for, but for its stray words.
    all.removeIf(
        earlier ->
            OF_COLUMNS.contains(earlier.option())
                && !earlier.option().equals("numeric")
                && table.stated().fixed().contains(open.get(earlier.value())));
    Set<String> settled = all.stream().map(Decision::option).collect(Collectors.toSet());
    fresh.stream()
        .filter(
            choice ->
                OF_COLUMNS.contains(choice.option())
                    ? !columns.contains(open.get(choice.value()))
                    : !settled.contains(choice.option()))
        .forEach(all::add);
    // A column of numbers stays one when its first stray word arrives.
    Set<String> safe =
        all.stream()
            .filter(choice -> TAKING_WORDS.contains(choice.option()))
            .map(Decision::value)
            .collect(Collectors.toSet());
    table.columns().stream()
        .filter(column -> column.strays() && !safe.contains(column.reference()))
        .map(Chooser::numeric)
        .forEach(all::add);
    return all;
  }

  /** The terms that the search added, and the penalty that it chose for them. */
  List<Decision> ofSearch() {
    return kept(choice -> choice.addsTerm() || choice.option().equals("reg-param"));
  }

  private static boolean stands(Decision earlier, Set<String> open, Set<String> given) {
    return switch (earlier.option()) {
      case "loss", "min-count" -> !given.contains(earlier.option());
      case "time-column" -> !given.contains("time-column") && !given.contains("fold-column");
      default -> OF_COLUMNS.contains(earlier.option()) && open.contains(earlier.value());
    };
  }

  private List<Decision> kept(Predicate<Decision> stands) {
    String reason = "version " + version + " has it";
    return choices.stream()
        .filter(stands)
        .map(choice -> new Decision(choice.option(), choice.value(), reason))
        .toList();
  }
}
