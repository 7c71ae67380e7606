package rpdg.job.report;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.terms.cell.Words;

/**
 * An axis of a drawing.
 *
 * @param least with {@code greatest}, the positions at its ends: logarithms, under that spacing
 * @param from with {@code to}, the pixels there
 */
public record Ruler(Spacing spacing, double least, double greatest, double from, double to) {
  private static final double DAYS_A_MONTH = 30.44;

  /** A mark, at a position. */
  record Tick(double at, String text) {}

  /** Covers the finite ones of some positions, with a little room. */
  static Ruler over(Spacing spacing, DoubleStream positions, double from, double to) {
    DoubleSummaryStatistics all = positions.filter(Double::isFinite).summaryStatistics();
    double least = all.getCount() == 0 ? 0 : all.getMin();
    double greatest = all.getCount() == 0 ? 0 : all.getMax();
    double size = Math.max(Math.abs(least), Math.abs(greatest));
    // A difference that is only rounding is drawn as none.
    double room =
        greatest - least > 1e-9 * size ? (greatest - least) / 25 : size > 0 ? size / 10 : 1;
    return new Ruler(spacing, least - room, greatest + room, from, to);
  }

  /**
   * Covers 0, some effects, and those of their limits that do not dwarf the others.
   *
   * @param ratios whether it shows e to the power of the effects
   */
  static Ruler ofEffects(
      boolean ratios, double[] effects, double[] limits, double from, double to) {
    double[] sizes =
        Arrays.stream(limits).filter(Double::isFinite).map(Math::abs).sorted().toArray();
    double most =
        Math.max(
            sizes.length == 0 ? 0 : 4 * sizes[3 * sizes.length / 4],
            Arrays.stream(effects)
                .filter(Double::isFinite)
                .map(v -> 1.5 * Math.abs(v))
                .max()
                .orElse(0));
    DoubleStream positions =
        Stream.of(new double[1], effects, limits)
            .flatMapToDouble(Arrays::stream)
            .map(value -> Math.max(-most, Math.min(most, value)));
    return over(ratios ? Spacing.LOGARITHMIC : Spacing.LINEAR, positions, from, to);
  }

  /** What lies beyond an end is drawn at it. */
  double pixel(double position) {
    return from + (to - from) * Math.max(0, Math.min(1, (position - least) / (greatest - least)));
  }

  double[] pixels(double[] positions) {
    return Arrays.stream(positions).map(this::pixel).toArray();
  }

  /** Round values, at most about so many. */
  List<Tick> ticks(int most) {
    Stream<Tick> ticks =
        switch (spacing) {
          case LINEAR -> multiples(least, greatest, most).mapToObj(at -> new Tick(at, text(at)));
          case LOGARITHMIC -> ratios(most).mapToObj(at -> new Tick(Math.log(at), text(at)));
          case DATES -> dates(Math.max(2, 2 * most / 3));
        };
    return ticks.filter(tick -> tick.at >= least && tick.at <= greatest).toList();
  }

  private static String text(double value) {
    double size = Math.abs(value);
    if (size < 1e4 || size >= 1e12) {
      return Words.number(value, 10);
    }
    return size < 1e6 ? Words.number(value / 1e3, 10) + "k" : Words.number(value / 1e6, 10) + "M";
  }

  /** The least of 1, 2 and 5 times a power of ten that is no less than a number. */
  public static double roundStep(double rough) {
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    return decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
  }

  private static DoubleStream multiples(double least, double greatest, int most) {
    double step = roundStep((greatest - least) / most);
    return IntStream.rangeClosed(0, most)
        .mapToDouble(k -> (Math.ceil(least / step) + k) * step + 0.0);
  }

  private DoubleStream ratios(int most) {
    double decades = (greatest - least) / Math.log(10);
    if (decades < 0.8) {
      return multiples(Math.exp(least), Math.exp(greatest), most);
    }
    double[] digits =
        3 * decades <= most + 1
            ? new double[] {1, 2, 5}
            : 2 * decades <= most + 1 ? new double[] {1, 3} : new double[] {1};
    double step = Math.ceil(decades / most);
    return IntStream.rangeClosed(0, most + 1)
        .mapToDouble(k -> Math.pow(10, (Math.floor(least / Math.log(10) / step) + k) * step))
        .flatMap(decade -> Arrays.stream(digits).map(digit -> digit * decade));
  }

  /** The first days of years or of months where they span enough of those. */
  private Stream<Tick> dates(int most) {
    double months = (greatest - least) / DAYS_A_MONTH / most;
    if (months < 0.5) {
      return multiples(least, greatest, Math.max(2, most - 1))
          .mapToObj(
              at -> new Tick(at, spacing.text(at).substring(5).replaceFirst("T(.....).*", " $1")));
    }
    boolean years = months > 6;
    long step =
        years
            ? 12 * (long) roundStep(Math.max(1, months / 12))
            : months > 3 ? 6 : (long) Math.ceil(months);
    LocalDate first = LocalDate.ofEpochDay((long) least);
    LocalDate zero = LocalDate.of(0, 1, 1);
    long start = zero.until(first, ChronoUnit.MONTHS) / step;
    return IntStream.rangeClosed(0, most + 1)
        .mapToObj(k -> zero.plusMonths((start + k) * step))
        .map(
            day -> new Tick((double) day.toEpochDay(), day.toString().substring(0, years ? 4 : 7)));
  }
}
