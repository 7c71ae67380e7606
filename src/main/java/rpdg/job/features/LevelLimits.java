package rpdg.job.features;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import rpdg.job.input.InputOptions;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

/**
 * Refuses, while a table is being read, all columns that have turned out to have too many levels.
 *
 * @param features the positions of those whose cells may be levels
 * @param categorical those whose cells are levels, however they are spelt
 * @param named those that are fitted even if they are identifiers
 * @param classes the position of a label that holds classes, or -1
 * @param heap the driver's, in bytes
 */
record LevelLimits(
    List<String> names,
    List<Integer> features,
    Set<Integer> categorical,
    Set<Integer> named,
    int classes,
    InputOptions options,
    long heap)
    implements TableProfile.Limit {
  /** A level is held by a task, in its result, and twice on the driver. */
  private static final long BYTES_A_LEVEL = 640;

  @Override
  public void check(TableProfile profile) {
    List<String> refusals = new ArrayList<>();
    if (classes >= 0 && profile.cells(classes).overflowed) {
      refusals.add(
          Classes.tooMany(names.get(classes), options.given().get(InputEntries.MAX_CLASSES)));
    }
    List<Integer> over =
        features.stream()
            .filter(at -> profile.cells(at).overflowed && !spelt(at, profile.cells(at)))
            .filter(at -> named.contains(at) || !ColumnKind.unrepeated(profile.cells(at)))
            .toList();
    long levels = features.stream().mapToLong(at -> profile.cells(at).levels.size()).sum();
    String remedy =
        " Leave such a column out with --ignore, or give free text to --text; otherwise raise ";
    if (!over.isEmpty()) {
      refusals.add(
          (over.size() == 1 ? "Column %s has" : "Columns %s each have").formatted(listed(over))
              + " more than %s."
                  .formatted(Words.count(options.given().get(InputEntries.MAX_LEVELS), "level"))
              + remedy
              + "--max-levels.");
    } else if (levels > heap / BYTES_A_LEVEL) {
      List<Integer> widestFirst =
          features.stream()
              .filter(at -> 2L * features.size() * profile.cells(at).levels.size() > levels)
              .sorted(Comparator.comparingInt(at -> -profile.cells(at).levels.size()))
              .toList();
      refusals.add(
          "The driver has no room for more than %s, and there are more in %s."
                  .formatted(Words.count(heap / BYTES_A_LEVEL, "level"), listed(widestFirst))
              + remedy
              + "--driver-memory.");
    }
    if (!refusals.isEmpty()) {
      throw new BadInputException(String.join(" ", refusals));
    }
  }

  /** Amounts such as "USD 12.50" count as levels only until the next read takes them as numbers. */
  private boolean spelt(int at, CellProfile column) {
    return !categorical.contains(at) && Spellings.of(column, options.missing()).rewrites();
  }

  private String listed(List<Integer> columns) {
    return Words.list(columns.stream().map(names::get).toList());
  }
}
