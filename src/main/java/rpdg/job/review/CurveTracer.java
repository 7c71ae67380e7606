package rpdg.job.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.PlainCells;
import rpdg.job.report.TermEffect;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.review.EffectPlan.CurvedTerms;
import rpdg.job.scoring.Combination;
import rpdg.job.scoring.Experience;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.terms.CalendarTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.SparseRow;
import rpdg.terms.Term;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;

/**
 * Works out some terms' curves through their own encoders. The first of their numbers runs along a
 * grid. There is a curve for each setting of their other columns: the most frequent levels, and
 * some quantiles of a second number. A time of which they read only the weekday, or another part of
 * the calendar, counts as levels.
 *
 * <p>As in mgcv, a curve is centred on its plain mean over the rows, and its limits are those of
 * that difference. A level's curve is centred over all rows, as if they had that level.
 */
final class CurveTracer {
  /** Enough for each hour of a day. */
  private static final int MOST_CURVES = 24;

  /** The most telling come first. */
  private static final double[] QUANTILES = {0.5, 0.9, 0.1, 0.7, 0.3};

  private final TrainedModel model;
  private final EffectPlan plan;
  private final CurvedTerms terms;
  private final List<ScoredRow> sample;

  /** The terms' numbers and then their levels, which is also the order of the cells. */
  private final List<Variable> variables;

  /** Where a sampled row has each of the numbers. */
  private final int[] numbers;

  /** The parts of the calendar that the terms read, by their time. */
  private final Map<Variable, List<CalendarTerm>> calendars = new HashMap<>();

  private final RowEncoder encoder;

  /** What the centre adds to the first margin; NaN if each level has its own. */
  private double centre;

  CurveTracer(TrainedModel model, EffectPlan plan, CurvedTerms terms, List<ScoredRow> sample) {
    this.model = model;
    this.terms = terms;
    this.sample = sample;
    this.plan = plan;
    Set<Variable> amounts = new HashSet<>();
    for (Term term : terms.design().whole().terms()) {
      if (term instanceof CalendarTerm part) {
        calendars.computeIfAbsent(part.variable(), first -> new ArrayList<>()).add(part);
      } else {
        term.variables().stream().filter(Variable::valued).forEach(amounts::add);
      }
    }
    // Where there is no other number, the curve runs along the time.
    Predicate<Variable> number = amounts.isEmpty() ? Variable::valued : amounts::contains;
    variables =
        terms.design().variables().stream()
            .sorted(Comparator.comparing(number.negate()::test))
            .toList();
    numbers = variables.stream().filter(number).mapToInt(plan.numbers()::indexOf).toArray();
    encoder = terms.design().encoder(PlainCells.readers(model.preparation(), variables));
  }

  /** Known once the curves are traced. */
  double centre() {
    return centre;
  }

  /**
   * Empty if no sampled row has the first number.
   *
   * @param experience that of each sampled row
   * @param half gives the distance to either limit of a point's features, less those of the centre
   */
  Optional<TermEffect> trace(
      List<Experience> experience, ToDoubleBiFunction<Combination, Combination> half) {
    double[] sorted = sorted(0);
    if (sorted.length == 0) {
      return Optional.empty();
    }
    NumberGrid grid = NumberGrid.of(variables.get(0), sorted);
    List<TermValue> values = values(grid, sorted.length < sample.size(), experience);
    List<double[]> others = otherNumbers();
    List<EffectLine> lines = new ArrayList<>();
    for (@Nullable Object[] cells : frequentLevels(MOST_CURVES / others.size())) {
      Combination mean = mean(cells);
      centre = cells.length > numbers.length ? Double.NaN : mean.times(model.coefficients(), 0);
      for (double[] further : others) {
        IntStream.range(1, numbers.length).forEach(at -> cells[at] = cell(further[at - 1]));
        lines.addAll(lines(cells, values, reached(further, others), mean, half));
      }
    }
    return Optional.of(
        new TermEffect(terms.name(), grid.axis(), values, lines, terms.design().width()));
  }

  private double[] sorted(int number) {
    double[] values =
        sample.stream()
            .mapToDouble(row -> row.numbers()[numbers[number]] + 0.0)
            .filter(Double::isFinite)
            .toArray();
    Arrays.sort(values);
    return values;
  }

  private static @Nullable Double cell(double number) {
    return Double.isNaN(number) ? null : number;
  }

  private List<TermValue> values(NumberGrid grid, boolean gaps, List<Experience> experience) {
    int count = grid.values().length;
    Experience[] rows = new Experience[count + 1];
    Arrays.fill(rows, Experience.NONE);
    for (int row = 0; row < sample.size(); row++) {
      double number = sample.get(row).numbers()[numbers[0]];
      int at = Double.isNaN(number) ? count : grid.nearest(number + 0.0);
      rows[at] = rows[at].plus(experience.get(row));
    }
    List<TermValue> values = new ArrayList<>();
    for (double value : grid.values()) {
      values.add(new TermValue(grid.axis().spacing().text(value), value, rows[values.size()]));
    }
    if (gaps) {
      values.add(new TermValue(Levels.MISSING, Double.NaN, rows[count]));
    }
    return values;
  }

  /** Some quantiles of the second number, each with the medians of any further ones. */
  private List<double[]> otherNumbers() {
    List<double[]> all = IntStream.range(1, numbers.length).mapToObj(this::sorted).toList();
    if (all.isEmpty()) {
      return List.of(new double[0]);
    }
    double[] second = all.get(0);
    TreeSet<Double> places = new TreeSet<>();
    Arrays.stream(QUANTILES).forEach(share -> places.add(quantile(second, share)));
    // Where most rows share a value, as of a rare flag, the others would have no curve.
    double[] rest =
        Arrays.stream(second).filter(value -> value != second[second.length / 2]).toArray();
    for (int at = 0;
        rest.length > 0 && at < QUANTILES.length && places.size() < QUANTILES.length;
        at++) {
      places.add(quantile(rest, QUANTILES[at]));
    }
    return places.stream()
        .map(
            place ->
                IntStream.range(0, all.size())
                    .mapToDouble(at -> at == 0 ? place : quantile(all.get(at), 0.5))
                    .toArray())
        .toList();
  }

  private static double quantile(double[] sorted, double share) {
    return sorted.length == 0 ? Double.NaN : NumberGrid.roundQuantile(sorted, share);
  }

  /**
   * The range of the first number in the rows whose second is nearer to one setting than to the
   * others. A surface means little where there are no rows.
   */
  private DoubleSummaryStatistics reached(double[] setting, List<double[]> all) {
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (ScoredRow row : sample) {
      double first = row.numbers()[numbers[0]];
      double second = setting.length == 0 ? Double.NaN : row.numbers()[numbers[1]];
      boolean near =
          setting.length == 0
              || all.stream()
                  .noneMatch(other -> Math.abs(second - other[0]) < Math.abs(second - setting[0]));
      if (near && !Double.isNaN(first)) {
        range.accept(first);
      }
    }
    return range;
  }

  /** Cells for each of the most frequent settings of the levels. Their numbers are left empty. */
  private List<@Nullable Object[]> frequentLevels(int most) {
    Map<List<String>, @Nullable Object[]> examples = new HashMap<>();
    Map<List<String>, Double> counts = new LinkedHashMap<>();
    for (ScoredRow row : variables.size() > numbers.length ? sample : sample.subList(0, 1)) {
      @Nullable Object[] cells = new Object[variables.size()];
      List<String> setting = new ArrayList<>();
      for (int at = numbers.length; at < cells.length; at++) {
        Variable own = variables.get(at);
        cells[at] =
            own.valued()
                ? cell(row.numbers()[plan.numbers().indexOf(own)])
                : row.levels()[plan.levels().indexOf(own)];
        setting.add(setting(cells, at));
      }
      examples.putIfAbsent(setting, cells);
      counts.merge(setting, row.stands(), Double::sum);
    }
    return counts.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
        .limit(most)
        .<@Nullable Object[]>map(entry -> Objects.requireNonNull(examples.get(entry.getKey())))
        .sorted(Comparator.comparingInt(this::placeInCalendar))
        .toList();
  }

  /** Weekdays and the like keep their own order. It is 0 for other levels. */
  private int placeInCalendar(@Nullable Object[] cells) {
    return cells.length == numbers.length + 1 && cells[numbers.length] instanceof Double time
        ? level(parts(numbers.length).get(0), time)
        : 0;
  }

  private List<CalendarTerm> parts(int at) {
    return Objects.requireNonNull(calendars.get(variables.get(at)));
  }

  private static int level(CalendarTerm term, double time) {
    return term.part().level(term.variable().dated() ? time * CalendarPart.HOURS_A_DAY : time);
  }

  /** The mean features of the sampled rows, at the levels that some cells have. */
  private Combination mean(@Nullable Object[] cells) {
    double[] sums = new double[terms.design().width()];
    double total = 0;
    for (ScoredRow row : sample) {
      for (int at = 0; at < numbers.length; at++) {
        cells[at] = cell(row.numbers()[numbers[at]]);
      }
      SparseRow features = encoder.encode(cells);
      int[] indices = features.indices();
      double[] values = features.values();
      for (int i = 0; i < indices.length; i++) {
        sums[indices[i]] += row.stands() * values[i];
      }
      total += row.stands();
    }
    Combination sum = Combination.of(Vectors.dense(sums));
    return Combination.NONE.plus(1 / total, inModel(sum.indices(), sum.values()));
  }

  /** Features of the terms' own design, as the model's. */
  private Combination inModel(int[] indices, double[] values) {
    Design design = model.preparation().design();
    IntUnaryOperator place =
        index -> {
          int term = terms.design().termOf(index);
          return design.slice(terms.terms()[term]).start()
              + index
              - terms.design().slice(term).start();
        };
    return new Combination(Arrays.stream(indices).map(place).toArray(), values);
  }

  /** One for each output, at the other columns' cells. */
  private List<EffectLine> lines(
      @Nullable Object[] cells,
      List<TermValue> values,
      DoubleSummaryStatistics reached,
      Combination mean,
      ToDoubleBiFunction<Combination, Combination> half) {
    String setting =
        IntStream.range(1, cells.length)
            .mapToObj(at -> setting(cells, at))
            .collect(Collectors.joining(":"));
    List<EffectLine> lines =
        IntStream.range(0, model.coefficients().outputs())
            .mapToObj(output -> EffectLine.empty(setting, output, values.size()))
            .toList();
    for (int at = 0; at < values.size(); at++) {
      double number = values.get(at).at();
      cells[0] = cell(number);
      boolean beyond = number < reached.getMin() || number > reached.getMax();
      Combination features = beyond ? null : defined(cells);
      if (features != null) {
        Combination centred = features.plus(-1, mean);
        double reach = half.applyAsDouble(features, centred);
        for (EffectLine line : lines) {
          line.set(at, centred.times(model.coefficients(), line.output()), reach);
        }
      }
    }
    return lines;
  }

  /** Null at a point of the grid where some arithmetic has no value. */
  private @Nullable Combination defined(@Nullable Object[] cells) {
    try {
      SparseRow row = encoder.encode(cells);
      return inModel(row.indices(), row.values());
    } catch (BadInputException outOfItsDomain) {
      return null;
    }
  }

  /** One of the cells, as {@code z=1.5}, {@code city=Lyon} or {@code day.weekday=Fri}. */
  private String setting(@Nullable Object[] cells, int at) {
    Variable own = variables.get(at);
    if (!(cells[at] instanceof Double number)) {
      return own.column() + "=" + Objects.requireNonNullElse(cells[at], Levels.MISSING);
    } else if (at < numbers.length) {
      return own.column() + "=" + (own.dated() ? Spacing.DATES : Spacing.LINEAR).text(number);
    }
    return parts(at).stream()
        .map(
            term ->
                "%s.%s=%s"
                    .formatted(
                        own.column(),
                        term.part().name().toLowerCase(Locale.ROOT),
                        term.level(level(term, number))))
        .distinct()
        .collect(Collectors.joining(":"));
  }
}
