package rpdg.job.features;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import rpdg.job.features.TableProfile.Limit;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.terms.Expression;
import rpdg.terms.HashTerm.HashRequest;
import rpdg.terms.SplineTerm.SplineRequest;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Spelling;

/**
 * What one read shows of a table whose loss and terms are still to be chosen.
 *
 * @param columns the features of single values that no option says how to read
 * @param features the number of feature columns, those included
 * @param stated what the options have settled
 * @param sentinel a number that seems to mark gaps
 */
public record TableOutline(
    long rows,
    long unlabelled,
    String labelName,
    LabelKind label,
    List<ColumnKind> columns,
    int features,
    StatedUses stated,
    OptionalLong sentinel) {

  /**
   * What a formula, or the flags, have said of the columns.
   *
   * @param levels whether some column is said to be levels or words
   * @param unitless whether some term is asked for whose features have no unit
   * @param fixed the names of the columns that a formula names, whose terms therefore stand
   * @param time the name of the --time-column; empty without one
   */
  public record StatedUses(boolean levels, boolean unitless, Set<String> fixed, String time) {
    private static StatedUses of(ColumnRoles roles, List<String> names) {
      Set<Need> needs = new HashSet<>(roles.features.values());
      needs.removeAll(Set.of(Need.ANY, Need.VALUES));
      return new StatedUses(
          needs.contains(Need.LEVELS) || needs.contains(Need.WORDS),
          !needs.isEmpty()
              || roles.terms.stream()
                  .flatMap(TermRequest::withParts)
                  .anyMatch(term -> term instanceof SplineRequest || term instanceof HashRequest),
          roles.features.keySet().stream()
              .filter(roles::fixed)
              .map(names::get)
              .collect(Collectors.toSet()),
          roles.time < 0 ? "" : names.get(roles.time));
    }
  }

  /** Reads the label, and the features that the options leave open. */
  public static TableOutline of(SparkHandle spark, InputOptions options) {
    return Inputs.readForTraining(spark, options, TableOutline::read);
  }

  private static TableOutline read(Columns columns) {
    ColumnRoles roles = new ColumnRoles(columns);
    RowFilter filter = roles.filter(true);
    List<Integer> open =
        roles.features.keySet().stream()
            .filter(at -> roles.open(at) && columns.vectorKind(at) == null)
            .toList();
    Cells cells = new Cells(columns.options.missing());
    Map<Integer, ColumnProfile> empty = new TreeMap<>();
    open.forEach(at -> empty.put(at, sampled(cells)));
    roles.labels.forEach(
        at -> empty.put(at, new CellProfile(filter.labelCells(), true, CellProfile.SAMPLE)));
    TableProfile profile = TableProfile.of(columns, filter, empty, Limit.NONE);

    // A column that has a spelling is judged by the values that it spells.
    Map<Integer, ColumnProfile> spelt = new TreeMap<>();
    for (int at : open) {
      Spelling spelling = Spellings.of(profile.cells(at), columns.options.missing());
      if (spelling.rewrites()) {
        spelt.put(at, sampled(cells.spelt(spelling)));
      }
    }
    TableProfile second =
        spelt.isEmpty() ? profile : TableProfile.of(columns, filter, spelt, Limit.NONE);

    List<LowEnd> lowEnds = new ArrayList<>();
    roles.labels.forEach(
        at -> LowEnd.of(LabelKind.numbers(profile.cells(at))).ifPresent(lowEnds::add));
    List<ColumnKind> kinds = new ArrayList<>();
    for (int at : open) {
      LowEnd.of(profile.cells(at)).ifPresent(lowEnds::add);
      CellProfile column = (spelt.containsKey(at) ? second : profile).cells(at);
      kinds.add(
          ColumnKind.of(columns.names.get(at), columns.reference(at), column, columns.options));
    }

    return new TableOutline(
        profile.rows(),
        profile.unlabelled(),
        roles.model.label().name(),
        labelKind(roles, profile),
        kinds,
        roles.features.size(),
        StatedUses.of(roles, columns.names),
        LowEnd.sentinel(lowEnds));
  }

  private static LabelKind labelKind(ColumnRoles roles, TableProfile profile) {
    Expression label = roles.model.label();
    if (label.computed()) {
      return label.comparison()
          ? new LabelKind(LabelKind.Guess.CLASSES, true, "is true or false")
          : new LabelKind(LabelKind.Guess.AMOUNTS, false, "is a computed number");
    }
    return roles.stated(roles.label)
        ? new LabelKind(LabelKind.Guess.CLASSES, false, "is under --categorical or factor()")
        : LabelKind.of(label.name(), profile.cells(roles.label));
  }

  /** An empty profile of a column of unknown use, however many of its cells differ. */
  private static CellProfile sampled(Cells cells) {
    return new CellProfile(cells, false, CellProfile.SAMPLE).countingValues();
  }
}
