package rpdg.job.review;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rpdg.job.report.Ruler;
import rpdg.job.report.TermEffect.NumberAxis;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Words;

/**
 * The values of a column at which a curve is worked out.
 *
 * @param values ascending, from the least that the rows have to the greatest
 */
record NumberGrid(NumberAxis axis, double[] values) {
  private static final int MOST_POINTS = 128;

  /** The share of the rows at either end that may be outliers. */
  private static final double TAIL = 0.005;

  /**
   * Takes the column's values in some rows, ascending. Few different ones are the grid themselves.
   */
  static NumberGrid of(Variable variable, double[] sorted) {
    double least = sorted[0];
    double greatest = quantile(sorted, 1);
    double high = quantile(sorted, 1 - TAIL);
    // On a linear axis, half of such rows would lie in the first tenth.
    boolean skewed =
        least > 0 && high > 30 * least && 10 * (quantile(sorted, 0.5) - least) < high - least;
    Spacing spacing =
        variable.dated() ? Spacing.DATES : skewed ? Spacing.LOGARITHMIC : Spacing.LINEAR;
    double low = quantile(sorted, TAIL);
    double room = high > low ? (high - low) / 2 : greatest - least;
    double from = Math.max(least, low - room);
    double to = skewed ? greatest : Math.min(greatest, high + room);
    double[] values =
        IntStream.range(0, sorted.length)
            .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
            .mapToDouble(at -> sorted[at])
            .toArray();
    if (values.length > MOST_POINTS) {
      DoubleStream inner = between(spacing, from, to).filter(value -> value > from && value < to);
      values =
          DoubleStream.concat(inner, DoubleStream.of(least, greatest))
              .sorted()
              .distinct()
              .toArray();
    }
    return new NumberGrid(new NumberAxis(variable.column(), spacing, from, to), values);
  }

  /** A quantile, rounded by no more than a hundredth of itself or of the values' spread. */
  static double roundQuantile(double[] sorted, double share) {
    double value = quantile(sorted, share);
    double scale = Math.min(Math.abs(value), quantile(sorted, 0.9) - quantile(sorted, 0.1));
    double step = Math.pow(10, Math.floor(Math.log10(scale / 100)));
    return step > 0 ? rounded(Math.rint(value / step) * step, 14) : value;
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.round(share * (sorted.length - 1))];
  }

  /** Round numbers that are evenly spaced on the axis. */
  private static DoubleStream between(Spacing spacing, double from, double to) {
    IntStream steps = IntStream.rangeClosed(0, MOST_POINTS);
    if (spacing == Spacing.LOGARITHMIC) {
      // An equal number in each decade makes the powers of ten some of them.
      double perDecade = Math.ceil(MOST_POINTS / 2.0 / Math.log10(to / from));
      double first = Math.ceil(Math.log10(from) * perDecade);
      return steps.mapToDouble(k -> rounded(Math.pow(10, (first + k) / perDecade), 2));
    }
    double step = Ruler.roundStep((to - from) / MOST_POINTS);
    return steps.mapToDouble(k -> rounded((Math.ceil(from / step) + k) * step, 14));
  }

  private static double rounded(double value, int digits) {
    return Double.parseDouble(Words.number(value, digits));
  }

  /** The position of the value that is nearest to a number. */
  int nearest(double number) {
    int found = Arrays.binarySearch(values, number);
    int above = found >= 0 ? found : Math.min(-found - 1, values.length - 1);
    return above > 0 && number - values[above - 1] < values[above] - number ? above - 1 : above;
  }
}
