package rpdg.job.features;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.job.input.InputOptions;
import rpdg.option.ColumnEntries;
import rpdg.option.InputEntries;
import rpdg.problem.loss.Labels;
import rpdg.terms.Design;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;

/** Profiles an input's columns for their roles, and learns the preparation. */
final class TrainingInput {
  private final Columns columns;
  private final InputOptions options;
  private final Labels domain;

  /** Whether the label is a column whose cells are classes. */
  private final boolean classifies;

  private final ColumnRoles roles;
  private final ColumnReadings readings;
  private final Cells cells;

  /** The columns whose spelling is to be found. */
  private final List<Integer> described;

  TrainingInput(Columns columns, Labels domain) {
    this.columns = columns;
    this.domain = domain;
    options = columns.options;
    roles = new ColumnRoles(columns);
    classifies = LabelAndOffset.classifies(domain) && roles.label >= 0;
    readings = new ColumnReadings(options, roles);
    cells = new Cells(options.missing());
    described =
        Stream.of(
                roles.features.keySet(),
                List.of(roles.time),
                classifies ? List.<Integer>of() : roles.labels)
            .flatMap(Collection::stream)
            .filter(at -> at >= 0)
            .distinct()
            .toList();
  }

  PreparedData prepare(double exposurePower, boolean completeRows) {
    Binding binding = completeRows ? complete(settled()) : settled();
    ColumnFaults faults = new ColumnFaults();
    for (int at : described) {
      if (binding.profile().column(at) instanceof CellProfile column) {
        faults.check(() -> binding.notation().refuseDoubtfulAmounts(columns.names.get(at), column));
      }
    }
    Learning learning = new Learning(binding, roles, readings);
    learning.judge(faults);
    LabelAndOffset others = new LabelAndOffset(binding, roles, readings, learning, domain, faults);
    Design design = learning.design(others.checks, faults);
    Preparation preparation =
        new Preparation(
            columns.names,
            roles.formula(learning::usable),
            design,
            roles.entities.stream().map(entity -> entity.learn(learning)).toList(),
            others.label(),
            roles.weight < 0 ? null : columns.names.get(roles.weight),
            others.offset(),
            roles.exposure,
            exposurePower,
            options.missing(),
            binding.notation(),
            false);
    Encoder encoder = new Encoder(binding, preparation, roles);
    return PreparedData.of(binding, preparation, encoder, learning.warnings, learning.doubts)
        .keepingRows();
  }

  /** Profiles the input until it is known how each column is written. */
  private Binding settled() {
    RowFilter filter = roles.filter(options.given().get(ColumnEntries.SKIP_UNLABELLED));
    Binding first = profile(filter);
    if (roles.weight >= 0 && first.profile().cells(roles.weight).ambiguous != null) {
      filter = filter.withWeights(first.values(roles.weight, false, "").format());
    }
    boolean reformed =
        revise(
            first,
            (at, column) ->
                labelAlone(at)
                    ? readings.findLabelsForm(at, column)
                    : readings.findForm(at, column));
    Binding formed = reformed || filter.weights() != CellFormat.POINT ? profile(filter) : first;
    boolean rescaled =
        revise(formed, (at, column) -> readings.findScale(at, column, formed.notation()));
    return rescaled ? profile(filter) : formed;
  }

  /** Shows each column whose reading is open to a decision, and returns whether any has changed. */
  private boolean revise(Binding binding, BiPredicate<Integer, CellProfile> decision) {
    boolean changed = false;
    for (int at : described) {
      if (binding.profile().column(at) instanceof CellProfile column && !roles.stated(at)) {
        changed |= decision.test(at, column);
      }
    }
    return changed;
  }

  /**
   * Leaves out the rows with a gap in a feature, as R does. A filled gap biases the coefficients of
   * the other columns, whose standard errors would then prove effects that are not there. A blank
   * beside a single level or a tick is no gap.
   */
  private Binding complete(Binding all) {
    Map<Integer, Cells> required = new TreeMap<>();
    for (int at : roles.features.keySet()) {
      if (all.profile().column(at) instanceof CellProfile column
          && column.gaps() > 0
          && (column.present() > column.words || column.levels.size() > 1)
          && (roles.named(at) || !ColumnKind.identifier(columns.names.get(at), column))) {
        required.put(at, column.cells);
      }
    }
    roles.keys().stream()
        .filter(at -> all.profile().column(at).firstGap() != null)
        .forEach(at -> required.putIfAbsent(at, cells));
    return required.isEmpty() ? all : profile(all.filter().requiring(required));
  }

  private Binding profile(RowFilter filter) {
    Map<Integer, ColumnProfile> empty = new TreeMap<>();
    described.forEach(at -> empty.put(at, emptyProfile(at)));
    Stream.concat(Stream.of(roles.weight), roles.offsets.stream())
        .filter(at -> at >= 0)
        .forEach(at -> empty.putIfAbsent(at, new CellProfile(cells, false, 1)));
    Stream.concat(Stream.of(roles.fold), roles.clusters.stream())
        .filter(at -> at >= 0)
        .forEach(at -> empty.putIfAbsent(at, new KeyProfile(cells)));
    // A class may be spelt in a few ways, such as 1 and +1.
    int spellings =
        (int) Math.min(Integer.MAX_VALUE, 4L * options.given().get(InputEntries.MAX_CLASSES));
    for (int at : roles.labels.stream().filter(this::labelAlone).toList()) {
      empty.put(
          at,
          classifies
              ? new CellProfile(filter.labelCells(), true, spellings)
              : new CellProfile(cells.spelt(readings.spelling(at)), false, CellProfile.SAMPLE));
    }
    List<Integer> single =
        roles.features.keySet().stream()
            .filter(at -> empty.get(at) instanceof CellProfile)
            .toList();
    LevelLimits limit =
        new LevelLimits(
            List.copyOf(columns.names),
            single,
            single.stream().filter(readings::levelled).collect(Collectors.toSet()),
            single.stream().filter(roles::named).collect(Collectors.toSet()),
            classifies ? roles.label : -1,
            options,
            Runtime.getRuntime().maxMemory());
    return Binding.of(columns, filter, TableProfile.of(columns, filter, empty, limit), cells, null);
  }

  private ColumnProfile emptyProfile(int at) {
    String name = columns.names.get(at);
    if (roles.features.get(at) == Need.WORDS) {
      return new WordProfile(name, cells, options.given().get(ColumnEntries.MAX_TERM_FEATURES));
    } else if (roles.features.get(at) == Need.HASHED) {
      return new KeyProfile(cells);
    } else if (columns.vectorKind(at) != null) {
      return new VectorProfile(name, -1, 0);
    }
    CellProfile empty =
        new CellProfile(
            cells.spelt(readings.spelling(at)),
            readings.levelled(at),
            options.given().get(InputEntries.MAX_LEVELS));
    return ColumnNames.identifier(name) ? empty.countingValues() : empty;
  }

  /** Whether a column is read for the label, and for no term. */
  private boolean labelAlone(int at) {
    return roles.labels.contains(at) && !roles.features.containsKey(at);
  }
}
