package rpdg.job.features;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import rpdg.option.ColumnEntries;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;

/** What the options say that each column is for. A role that no column has is at position -1. */
final class ColumnRoles {
  final int label;
  final int weight;
  final int offset;
  final boolean exposure;
  final int fold;
  final int cluster;
  final int time;
  final List<TermRequest> terms;

  /** How the terms need each of their columns to be read, by position. */
  final Map<Integer, Need> features = new TreeMap<>();

  private final Columns columns;
  private final TermFlags flags;
  private final Set<Integer> chosen;

  /** Refuses the columns that are not there, and those whose roles do not agree. */
  ColumnRoles(Columns columns) {
    this.columns = columns;
    ColumnFaults faults = new ColumnFaults();
    exposure = columns.options.given().has(ColumnEntries.EXPOSURE);
    label = columns.position(ColumnEntries.LABEL, faults);
    weight = columns.position(ColumnEntries.WEIGHT, faults);
    offset = columns.position(exposure ? ColumnEntries.EXPOSURE : ColumnEntries.OFFSET, faults);
    fold = columns.position(RunEntries.FOLD_COLUMN, faults);
    cluster = columns.position(RunEntries.CLUSTER, faults);
    time = columns.position(RunEntries.TIME_COLUMN, faults);
    chosen = columns.positions(ColumnEntries.FEATURES, faults);
    Set<Integer> ignored = columns.positions(ColumnEntries.IGNORE, faults);
    flags = new TermFlags(columns, faults);
    faults.refuseAny();

    Set<Integer> used = new TreeSet<>(chosen);
    if (chosen.isEmpty()) {
      IntStream.range(0, columns.names.size()).forEach(used::add);
    }
    used.removeAll(reserved());
    used.removeAll(ignored);
    used.forEach(at -> faults.check(() -> columns.vectorKind(at)));
    faults.refuseAny();

    terms = flags.requests(used, faults);
    terms.forEach(
        term -> term.needs().forEach((name, need) -> need(columns.find(name), need, faults)));
    used.stream().filter(this::lenient).forEach(at -> need(at, Need.VALUES, faults));
    columns.requireSingle(time, "--time-column");
    if (time == label || stated(time) || features.get(time) == Need.WORDS) {
      faults.add(
          "Column %s is given to --time-column, so it cannot be the label, or under --categorical or --text."
              .formatted(columns.quoted(time)));
    }
    faults.refuseAny();
  }

  /** The columns that can be no features. Groups of rows with one label would teach nothing. */
  private Set<Integer> reserved() {
    Set<Integer> reserved = new HashSet<>();
    for (int at : new int[] {label, weight, offset}) {
      columns.requireSingle(at, "a label, weight or offset");
      if (at >= 0 && (!reserved.add(at) || chosen.contains(at))) {
        throw new BadInputException(
            "Column %s can be only one of label, weight, offset and feature."
                .formatted(columns.quoted(at)));
      }
    }
    for (int at : new int[] {fold, cluster}) {
      String option = at == fold ? "--fold-column" : "--cluster";
      columns.requireSingle(at, option);
      if (at == label || chosen.contains(at)) {
        throw new BadInputException(
            "Column %s is given to %s, so it cannot be the label or a feature."
                .formatted(columns.quoted(at), option));
      }
      reserved.add(at);
    }
    return reserved;
  }

  private void need(int at, Need need, ColumnFaults faults) {
    need.and(features.getOrDefault(at, Need.ANY))
        .ifPresentOrElse(
            both -> features.put(at, both),
            () ->
                faults.add(
                    "Column %s can be read in only one way: as words (--text), as levels (--categorical), or as values (--numeric, --calendar, --spline)."
                        .formatted(columns.quoted(at))));
  }

  /** Whether the user has said that each of a column's cells is a level, or a class. */
  boolean stated(int at) {
    return features.get(at) == Need.LEVELS || flags.lists(ColumnEntries.CATEGORICAL, at);
  }

  /** Whether a cell that is no number or date is missing. */
  boolean lenient(int at) {
    return flags.lists(ColumnEntries.NUMERIC, at);
  }

  /** Whether no option says how to read a feature, or needs it. */
  boolean open(int at) {
    return !flags.names(at);
  }

  /** Whether a feature is asked for by name, so that it is fitted even if it is an identifier. */
  boolean named(int at) {
    return chosen.contains(at) || !open(at);
  }

  RowFilter filter(boolean skipUnlabelled) {
    Cells labelCells = stated(label) ? Cells.VERBATIM : new Cells(columns.options.missing());
    return new RowFilter(
        columns.names, label, labelCells, skipUnlabelled, weight, CellFormat.POINT, Map.of());
  }
}
