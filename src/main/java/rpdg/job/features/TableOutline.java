package rpdg.job.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import rpdg.job.features.TableProfile.Limit;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Spelling;

/**
 * What one read shows of a table whose loss and terms are still to be chosen.
 *
 * @param columns the features of single values that no option says how to read
 * @param features the number of feature columns, those included
 * @param sentinel a number that seems to mark gaps
 */
public record TableOutline(
    long rows,
    long unlabelled,
    String labelName,
    LabelKind label,
    List<ColumnKind> columns,
    int features,
    OptionalLong sentinel) {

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
    empty.put(roles.label, new CellProfile(filter.labelCells(), true, CellProfile.SAMPLE));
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
    LowEnd.of(LabelKind.numbers(profile.cells(roles.label))).ifPresent(lowEnds::add);
    List<ColumnKind> kinds = new ArrayList<>();
    for (int at : open) {
      LowEnd.of(profile.cells(at)).ifPresent(lowEnds::add);
      CellProfile column = (spelt.containsKey(at) ? second : profile).cells(at);
      kinds.add(
          ColumnKind.of(columns.names.get(at), columns.reference(at), column, columns.options));
    }
    String label = columns.names.get(roles.label);
    return new TableOutline(
        profile.rows(),
        profile.unlabelled(),
        label,
        roles.stated(roles.label)
            ? new LabelKind(LabelKind.Guess.CLASSES, false, "is under --categorical")
            : LabelKind.of(label, profile.cells(roles.label)),
        kinds,
        roles.features.size(),
        LowEnd.sentinel(lowEnds));
  }

  /** An empty profile of a column of unknown use, however many of its cells differ. */
  private static CellProfile sampled(Cells cells) {
    return new CellProfile(cells, false, CellProfile.SAMPLE).countingValues();
  }
}
