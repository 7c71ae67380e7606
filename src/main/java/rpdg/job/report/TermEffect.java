package rpdg.job.report;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.scoring.Experience;
import rpdg.terms.cell.Cells;

/**
 * What a term adds to the margin at some values of a number, or for some levels or other features.
 *
 * @param axis the number along which the values lie; null for levels and features
 * @param lines one for each output, and for each setting of the term's other columns
 * @param features how many the term has, of which the values may be only the extremes
 */
public record TermEffect(
    String term,
    @Nullable NumberAxis axis,
    List<TermValue> values,
    List<EffectLine> lines,
    int features) {
  /** How positions along an axis are spaced and written. */
  public enum Spacing {
    LINEAR,
    LOGARITHMIC,
    /** In days since 1970. */
    DATES;

    /** A number or a date in full. */
    public String text(double value) {
      if (this != DATES) {
        return Cells.text(value);
      }
      LocalDateTime time =
          LocalDateTime.ofEpochSecond(Math.round(value * 86_400), 0, ZoneOffset.UTC);
      return time.toString().replaceFirst("T00:00$", "");
    }

    public double position(double value) {
      return this == LOGARITHMIC ? Math.log(value) : value;
    }
  }

  /** A column, and the range that is worth drawing, which leaves out far outliers. */
  public record NumberAxis(String column, Spacing spacing, double from, double to) {}

  /**
   * A level, a feature or a number.
   *
   * @param at the number; NaN for a gap, and for what is no number
   * @param rows those that have this value, or are nearest to it
   */
  public record TermValue(String name, double at, Experience rows) {}

  /**
   * A term's effect at each of its values. NaN stands for none.
   *
   * @param setting such as {@code region=north}; empty if the term has no other columns
   * @param lower with {@code upper}, the 95% limits
   */
  public record EffectLine(
      String setting, int output, double[] effect, double[] lower, double[] upper) {
    public static EffectLine empty(String setting, int output, int values) {
      double[] none = new double[values];
      Arrays.fill(none, Double.NaN);
      return new EffectLine(setting, output, none, none.clone(), none.clone());
    }

    /** Takes the distance to either limit. */
    public void set(int at, double value, double half) {
      // Adding 0 turns -0 into 0.
      effect[at] = value + 0.0;
      lower[at] = value - half;
      upper[at] = value + half;
    }

    /** Its greatest effect less its least. */
    double range() {
      DoubleSummaryStatistics all =
          Arrays.stream(effect).filter(Double::isFinite).summaryStatistics();
      return all.getMax() - all.getMin();
    }
  }

  /** Whether the values are only some of its features. */
  boolean abridged() {
    return axis == null && values.size() < features;
  }

  /** The greatest of its lines' effects at a value, times a sign. */
  double utmost(int value, int sign) {
    return lines.stream().mapToDouble(line -> sign * line.effect[value]).max().orElseThrow();
  }

  /** At most so many values: all in their order, or else the greatest and the least, descending. */
  int[] shown(int most, int extremes) {
    List<Integer> all = IntStream.range(0, values.size()).boxed().toList();
    if (!abridged() && all.size() <= most) {
      return all.stream().mapToInt(at -> at).toArray();
    }
    return Stream.of(1, -1)
        .flatMap(
            sign ->
                all.stream()
                    .sorted(Comparator.comparingDouble(at -> -utmost(at, sign)))
                    .limit(extremes))
        .distinct()
        .sorted(Comparator.comparingDouble(at -> utmost(at, -1) - utmost(at, 1)))
        .mapToInt(at -> at)
        .toArray();
  }
}
