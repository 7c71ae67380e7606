package rpdg.job.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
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
import rpdg.terms.Design;
import rpdg.terms.Design.RowEncoder;
import rpdg.terms.SparseRow;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Variable;

/**
 * Works out some terms' curves through their own encoders. The first of their numbers runs along a
 * grid. There is a curve for each setting of their other columns: the most frequent levels, and
 * some quantiles of a second number.
 *
 * <p>As in mgcv, a curve is centred on its plain mean over the rows, and its limits are those of
 * that difference. A level's curve is centred over all rows, as if they had that level.
 */
final class CurveTracer {
  private static final int MOST_CURVES = 20;
  private static final double[] QUANTILES = {0.1, 0.3, 0.5, 0.7, 0.9};

  private final TrainedModel model;
  private final CurvedTerms terms;
  private final List<ScoredRow> sample;

  /** The terms' numbers and then their levels, which is also the order of the cells. */
  private final List<Variable> variables;

  /** Where a sampled row has each of those. */
  private final int[] numbers;

  private final int[] levels;
  private final RowEncoder encoder;

  /** What the centre adds to the first margin; NaN if each level has its own. */
  private double centre;

  CurveTracer(TrainedModel model, EffectPlan plan, CurvedTerms terms, List<ScoredRow> sample) {
    this.model = model;
    this.terms = terms;
    this.sample = sample;
    variables =
        terms.design().variables().stream()
            .sorted(Comparator.comparing(each -> !each.valued()))
            .toList();
    numbers =
        variables.stream().filter(Variable::valued).mapToInt(plan.numbers()::indexOf).toArray();
    levels = variables.stream().skip(numbers.length).mapToInt(plan.levels()::indexOf).toArray();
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
    @Nullable Object[] cells = new Object[variables.size()];
    for (List<@Nullable String> setting : frequentLevels(MOST_CURVES / others.size())) {
      System.arraycopy(setting.toArray(), 0, cells, numbers.length, levels.length);
      Combination mean = mean(cells);
      centre = levels.length > 0 ? Double.NaN : mean.times(model.coefficients(), 0);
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
    Map<Double, double[]> settings = new TreeMap<>();
    for (double share : QUANTILES) {
      double[] setting = new double[all.size()];
      Arrays.setAll(
          setting,
          at ->
              all.get(at).length == 0
                  ? Double.NaN
                  : NumberGrid.roundQuantile(all.get(at), at == 0 ? share : 0.5));
      settings.put(setting.length == 0 ? 0 : setting[0], setting);
    }
    return List.copyOf(settings.values());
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

  private List<List<@Nullable String>> frequentLevels(int most) {
    if (levels.length == 0) {
      return List.of(List.of());
    }
    Map<List<@Nullable String>, Double> counts = new LinkedHashMap<>();
    for (ScoredRow row : sample) {
      @Nullable String[] own = new String[levels.length];
      Arrays.setAll(own, at -> row.levels()[levels[at]]);
      counts.merge(Arrays.asList(own), row.stands(), Double::sum);
    }
    return counts.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue()))
        .limit(most)
        .map(Map.Entry::getKey)
        .toList();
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
            .mapToObj(at -> variables.get(at).column() + "=" + text(variables.get(at), cells[at]))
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

  private static String text(Variable variable, @Nullable Object cell) {
    return cell instanceof Double number
        ? (variable.dated() ? Spacing.DATES : Spacing.LINEAR).text(number)
        : Objects.requireNonNullElse(cell, Levels.MISSING).toString();
  }
}
