package rpdg.job.features;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.formula.Formula;
import rpdg.job.formula.StatedModel;
import rpdg.option.ColumnEntries;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntityRole;
import rpdg.terms.EntityRequest;
import rpdg.terms.Expression;
import rpdg.terms.TermRequest;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;

/** What the options say that each column is for. A role that no column has is at position -1. */
final class ColumnRoles {
  /** Each combination of the columns of --cluster takes a shuffle. */
  private static final int MOST_WAYS = 4;

  final StatedModel model;

  /** The label's column, unless the label is computed. */
  final int label;

  /** The columns that the label is, or is computed from. */
  final List<Integer> labels;

  /** The offset, or the exposure. */
  final @Nullable Expression offset;

  final List<Integer> offsets;
  final boolean exposure;
  final int weight;
  final int fold;
  final List<Integer> clusters;
  final int time;
  final List<TermRequest> terms;
  final List<EntityRequest> entities = new ArrayList<>();

  /** How the terms need each of their columns to be read, by position. */
  final Map<Integer, Need> features = new TreeMap<>();

  private final Columns columns;
  private final TermFlags flags;
  private final boolean formula;

  /** Refuses the columns that are not there, and those whose roles do not agree. */
  ColumnRoles(Columns columns) {
    this.columns = columns;
    ColumnFaults faults = new ColumnFaults();
    String text = columns.options.given().given(ColumnEntries.FORMULA);
    formula = text != null;
    exposure = columns.options.given().has(ColumnEntries.EXPOSURE);
    int labelFlag = formula ? -1 : columns.position(ColumnEntries.LABEL, faults);
    weight = columns.position(ColumnEntries.WEIGHT, faults);
    int offsetFlag =
        columns.position(exposure ? ColumnEntries.EXPOSURE : ColumnEntries.OFFSET, faults);
    fold = columns.position(RunEntries.FOLD_COLUMN, faults);
    clusters = columns.listed(RunEntries.CLUSTER, faults);
    if (clusters.size() > MOST_WAYS) {
      faults.add("--cluster takes at most " + MOST_WAYS + " columns.");
    }
    int by = columns.position(RunEntries.BY, faults);
    time = columns.position(RunEntries.TIME_COLUMN, faults);
    Set<Integer> chosen = columns.positions(ColumnEntries.FEATURES, faults);
    Set<Integer> ignored = columns.positions(ColumnEntries.IGNORE, faults);
    Set<Integer> candidates = new TreeSet<>(chosen);
    if (chosen.isEmpty()) {
      IntStream.range(0, columns.names.size()).forEach(candidates::add);
    }
    Stream.of(labelFlag, weight, offsetFlag, fold, by).forEach(candidates::remove);
    clusters.stream().filter(at -> !chosen.contains(at)).forEach(candidates::remove);
    candidates.removeAll(ignored);
    flags = new TermFlags(columns, candidates, faults);
    faults.refuseAny();

    model =
        text == null
            ? flags.model(labelFlag, exposure ? -1 : offsetFlag, chosen)
            : new Formula(text).in(flags);
    terms = model.requests();
    labels = positions(model.label());
    label = model.label().computed() ? -1 : labels.get(0);
    offset = exposure ? Expression.of(columns.names.get(offsetFlag)) : model.offset();
    offsets = offset == null ? List.of() : positions(offset);
    model.entities().forEach(entity -> entities.add(entity.request()));
    if (by >= 0) {
      entities.add(
          new EntityRequest(EntityRole.GROUP, List.of(columns.names.get(by)), true, List.of()));
    }
    requests()
        .forEach(
            term -> term.needs().forEach((name, need) -> need(columns.find(name), need, faults)));
    requireApart(chosen, by);
    requireOneKind(columns.options.given());
    for (int at : keys()) {
      requireOneRole(at, labels.contains(at));
      need(at, Need.HASHED, faults);
    }
    features.keySet().forEach(at -> faults.check(() -> columns.vectorKind(at)));
    flags.requireUsed(features.keySet(), faults);
    List.copyOf(features.keySet()).forEach(at -> agree(at, ignored.contains(at), faults));
    columns.requireSingle(time, "--time-column");
    if (labels.contains(time) || stated(time) || features.get(time) == Need.WORDS) {
      faults.add(
          "Column %s is given to --time-column, so it cannot be the label, or under --categorical or --text."
              .formatted(columns.quoted(time)));
    }
    faults.refuseAny();
    features.forEach((at, need) -> columns.requireSingle(need == Need.ANY ? -1 : at, "its term"));
  }

  /** All that is to be learnt, each after its parts. */
  Stream<TermRequest> requests() {
    return Stream.concat(terms.stream(), entities.stream().flatMap(each -> each.slopes().stream()))
        .flatMap(TermRequest::withParts);
  }

  /** The columns that name entities. */
  List<Integer> keys() {
    return entities.stream().flatMap(each -> each.columns().stream()).map(columns::find).toList();
  }

  private List<Integer> positions(Expression value) {
    return value.columns().stream().map(columns::find).toList();
  }

  /**
   * Refuses a column of two roles. A formula may fit the column of a weight or an offset, or one of
   * several that make the label. Groups of rows with one label would teach nothing.
   */
  private void requireApart(Set<Integer> chosen, int by) {
    Stream.of(labels, List.of(weight), offsets)
        .flatMap(List::stream)
        .forEach(at -> columns.requireSingle(at, "a label, weight or offset"));
    Set<Integer> taken = new HashSet<>();
    for (int at :
        new int[] {label, weight, offset == null || offset.computed() ? -1 : offsets.get(0)}) {
      requireOneRole(at, at >= 0 && (!taken.add(at) || chosen.contains(at)));
    }
    requireOneRole(labels.get(0), labels.size() == 1 && features.containsKey(labels.get(0)));
    requireOneRole(label, offsets.contains(label));
    for (int at : clusters) {
      columns.requireSingle(at, "--cluster");
      if (labels.contains(at)) {
        throw new BadInputException(
            "Column %s is given to --cluster, so it cannot be the label."
                .formatted(columns.quoted(at)));
      }
    }
    for (int at : new int[] {fold, by}) {
      String option = at == fold ? "--fold-column" : "--by";
      columns.requireSingle(at, option);
      if (labels.contains(at) || chosen.contains(at) || features.containsKey(at)) {
        throw new BadInputException(
            "Column %s is given to %s, so it cannot be the label or a feature."
                .formatted(columns.quoted(at), option));
      }
    }
  }

  private void requireOneKind(Options given) {
    Set<EntityRole> kinds = entities.stream().map(EntityRequest::role).collect(Collectors.toSet());
    if (kinds.size() > 1) {
      throw new BadInputException(
          kinds.contains(EntityRole.GROUP)
              ? "--by goes with no random or absorbed effects. Write factor(f) for the effects within each group."
              : "Random and absorbed effects do not go together. Write factor(f) for the fixed effects beside random ones.");
    } else if (kinds.contains(EntityRole.RANDOM)
        && (!clusters.isEmpty() || given.get(RunEntries.STANDARD_ERRORS).equals("robust"))) {
      throw new BadInputException(
          "Random effects say themselves how rows depend on each other, so they take --standard-errors model. For robust or clustered errors, absorb the effects, as in y ~ x | g.");
    }
  }

  private void requireOneRole(int at, boolean hasSeveral) {
    if (hasSeveral) {
      throw new BadInputException(
          "Column %s can be only one of label, weight, offset and feature."
              .formatted(columns.quoted(at)));
    }
  }

  /** Adds to a feature's needs those of its flags and of its other roles. */
  private void agree(int at, boolean ignored, ColumnFaults faults) {
    if (flags.lists(ColumnEntries.CATEGORICAL, at) && features.get(at) != Need.HASHED) {
      need(at, Need.LEVELS, faults);
    }
    boolean hashedTime = at == time && features.get(at) == Need.HASHED;
    if (lenient(at) || hashedTime || at == weight || labels.contains(at) || offsets.contains(at)) {
      need(at, Need.VALUES, faults);
    }
    if (ignored && fixed(at)) {
      faults.add(
          "Column %s is given to --ignore, but the formula names it."
              .formatted(columns.quoted(at)));
    }
  }

  private void need(int at, Need need, ColumnFaults faults) {
    String ways =
        formula
            ? "as words(), as factor(), or as what it holds. Write it in the same way in all terms."
            : "as words (--text), as levels (--categorical), or as values (--numeric, --calendar, --spline).";
    need.and(features.getOrDefault(at, need))
        .ifPresentOrElse(
            both -> features.put(at, both),
            () ->
                faults.add(
                    "Column %s can be read in only one way: %s"
                        .formatted(columns.quoted(at), ways)));
  }

  /** The terms in force, of those that were asked for. */
  String formula(Predicate<TermRequest> met) {
    return model.formula(met, !columns.options.given().get(ModelEntries.NO_INTERCEPT));
  }

  /** Whether the user has said that each of a column's cells is a level, or a class. */
  boolean stated(int at) {
    return features.get(at) == Need.LEVELS
        || flags.lists(ColumnEntries.CATEGORICAL, at)
        || (model.verbatim() && at == label);
  }

  /** Whether a cell that is no number or date is missing. */
  boolean lenient(int at) {
    return flags.lists(ColumnEntries.NUMERIC, at);
  }

  /** Whether no option says how to read a feature, or needs it. */
  boolean open(int at) {
    return features.get(at) == Need.ANY && !flags.names(at);
  }

  /** Whether a formula names a feature, and so says what it becomes. */
  boolean fixed(int at) {
    return formula && model.named().contains(columns.names.get(at));
  }

  /** Whether a feature is asked for by name, so that it is fitted even if it is an identifier. */
  boolean named(int at) {
    return model.named().contains(columns.names.get(at)) || flags.names(at);
  }

  RowFilter filter(boolean skipUnlabelled) {
    return new RowFilter(
        columns.names,
        labels.stream().mapToInt(at -> at).toArray(),
        stated(label) ? Cells.VERBATIM : new Cells(columns.options.missing()),
        skipUnlabelled,
        weight,
        CellFormat.POINT,
        Map.of());
  }
}
