package rpdg.job.auto;

import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import rpdg.job.features.Timeline;
import rpdg.terms.curve.Axis;
import rpdg.terms.curve.Piecewise;
import rpdg.terms.curve.ValueCounts;

/** A column of the sample that new terms can be made from. */
final class SampledColumn {
  /** The steps into which numbers are put for screening. */
  private static final int BINS = 8;

  /** The rows that suffice for a correlation. */
  private static final int CORRELATED = 2000;

  /** Straight lines are not rough, but a trial must be able to shrink them too. */
  private static final double RIDGE = 0.01;

  /** How a formula names it, such as {@code age} or {@code weekday(day)}. */
  final String written;

  /** Each row's number, or the index of its level. */
  final double[] values;

  /** Whether it is levels. Two different numbers are no more than that. */
  final boolean levelled;

  /** The number of different values. */
  final int distinct;

  /** It is 0 unless the numbers go round. */
  final int period;

  /** Each row's level or step, and the number of those. */
  final int[] bin;

  final int bins;

  private final ValueCounts counts;

  SampledColumn(String column, String written, boolean levels, double[] values) {
    this.written = written;
    this.values = values;
    SortedMap<Double, Double> rows = new TreeMap<>();
    Arrays.stream(values).forEach(value -> rows.merge(value + 0.0, 1.0, Double::sum));
    counts = new ValueCounts(rows);
    distinct = counts.size();
    levelled = levels || distinct <= 2;
    period = levelled ? 0 : Cycles.period(column, counts.value(0), counts.value(distinct - 1));
    bins = levelled ? distinct : Math.min(BINS, distinct);
    double[] firsts = firstsOfBins();
    bin = Arrays.stream(values).mapToInt(value -> Timeline.period(firsts, value + 0.0)).toArray();
  }

  /** The least value of each bin but the first. Each takes an equal share of the rows left. */
  private double[] firstsOfBins() {
    double[] firsts = new double[bins - 1];
    double left = values.length;
    for (int k = 0, at = 0; k < firsts.length; k++) {
      double rest = left - left / (bins - k);
      do {
        left -= counts.rows(at++);
      } while (left > rest && distinct - at >= bins - k);
      firsts[k] = counts.value(at);
    }
    return firsts;
  }

  /** The features that its {@link #basis} has at most. */
  int width(int knots) {
    return levelled ? distinct : Math.min(knots, distinct);
  }

  /** Its levels, or else straight pieces between the knots that {@code s()} would place. */
  TrialBasis basis(int knots) {
    int size = values.length;
    if (levelled) {
      double[] ones = DoubleStream.generate(() -> 1).limit(size).toArray();
      return new TrialBasis(bins, IntStream.rangeClosed(0, size).toArray(), bin, ones, null);
    }
    Axis axis = period > 0 ? Axis.ofCycle(counts, knots, 1, period) : Axis.of(counts, knots, 1);
    Piecewise hats = axis.splines();
    int[] starts = new int[size + 1];
    int[] indices = new int[2 * size];
    double[] shares = new double[2 * size];
    for (int row = 0, at = 0; row < size; starts[++row] = at) {
      double place = axis.place(values[row]);
      int interval = hats.interval(place);
      for (int hat : hats.present(interval)) {
        indices[at] = hat;
        shares[at] = hats.value(hat, interval, hats.way(interval, place));
        at += shares[at] == 0 ? 0 : 1;
      }
    }
    return new TrialBasis(axis.functions(), starts, indices, shares, roughness(axis.functions()));
  }

  /** The sum of squared second differences, as Eilers and Marx have it. */
  private double[] roughness(int width) {
    double[] matrix = new double[width * width];
    int[] difference = {1, -2, 1};
    for (int first = 0; first < width; first++) {
      matrix[first * width + first] += RIDGE;
      for (int i = 0; i < 3 && (period > 0 || first + 2 < width); i++) {
        for (int j = 0; j < 3; j++) {
          matrix[(first + i) % width * width + (first + j) % width] +=
              difference[i] * difference[j];
        }
      }
    }
    return matrix;
  }

  /** That of the rows' steps, and so roughly that of their ranks. */
  double correlation(SampledColumn other) {
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, Math.min(bin.length, CORRELATED))
        .forEach(row -> line.addData(bin[row], other.bin[row]));
    return line.getR();
  }

  boolean hasFarValues() {
    double[] fences = PlainModel.fences(values);
    return counts.value(0) < fences[0] || counts.value(distinct - 1) > fences[1];
  }
}
