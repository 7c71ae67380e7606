package rpdg.job.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;
import rpdg.terms.cell.Words;

/**
 * Estimates with their intervals, one below another, as SVG.
 *
 * @param ratios whether the axis shows e to the power of the values
 */
record IntervalPlot(String axis, boolean ratios, List<IntervalLine> lines) {
  private static final int WIDTH = 440;
  private static final int LEFT = 170;
  private static final int RIGHT = 420;
  private static final int LINE_HEIGHT = 16;
  private static final int AXIS_HEIGHT = 40;
  private static final int LONGEST_NAME = 26;

  /** An interval may reach this many times as far as the median one before it is cut off. */
  private static final double FARTHEST = 10;

  /** The limits of a baseline are NaN. */
  record IntervalLine(String name, double value, double lower, double upper) {}

  /** The values at the ends of the axis. */
  private record Extent(double least, double greatest) {
    double x(double value) {
      return LEFT + (RIGHT - LEFT) * Math.max(0, Math.min(1, (value - least) / (greatest - least)));
    }
  }

  String svg() {
    Extent extent = extent();
    int bottom = LINE_HEIGHT * lines.size() + 4;
    StringBuilder svg = new StringBuilder();
    svg.append(
        String.format(
            Locale.ROOT,
            "<svg role=\"img\" aria-label=\"%s\" viewBox=\"0 0 %d %d\" font-size=\"11\">%n",
            Page.escape(axis),
            WIDTH,
            bottom + AXIS_HEIGHT));
    for (double tick : ticks(extent)) {
      double x = extent.x(tick);
      svg.append(stroke(x, 0, x, bottom, tick == 0 ? "#505b6b" : "#e3e7ed", 1));
      svg.append(text(x, bottom + 13, "middle", Words.number(ratios ? Math.exp(tick) : tick, 6)));
    }
    svg.append(text((LEFT + RIGHT) / 2.0, bottom + 31, "middle", axis));
    for (int i = 0; i < lines.size(); i++) {
      IntervalLine line = lines.get(i);
      double y = LINE_HEIGHT * (i + 0.6);
      boolean baseline = Double.isNaN(line.lower);
      // Both ends stay, since the levels of a column differ only at the second.
      String name = StringUtils.abbreviateMiddle(line.name, "…", LONGEST_NAME);
      svg.append(text(LEFT - 8, y + 4, "end", name));
      if (!baseline) {
        svg.append(stroke(extent.x(line.lower), y, extent.x(line.upper), y, "#1f6fb2", 2));
      }
      svg.append(
          String.format(
              Locale.ROOT,
              "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" stroke=\"#1f6fb2\" fill=\"%s\"/>%n",
              extent.x(line.value),
              y,
              baseline ? "#fff" : "#1f6fb2"));
    }
    return svg.append("</svg>").toString();
  }

  /** Covers 0, every estimate, and the limits that do not dwarf the others. */
  private Extent extent() {
    double[] reaches =
        lines.stream()
            .mapToDouble(line -> Math.max(-line.lower, line.upper))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double most = reaches.length == 0 ? 0 : FARTHEST * reaches[reaches.length / 2];
    var range =
        lines.stream()
            .flatMapToDouble(
                line ->
                    DoubleStream.of(
                        0, line.value, Math.max(-most, line.lower), Math.min(most, line.upper)))
            .filter(Double::isFinite)
            .summaryStatistics();
    double margin = range.getMax() > range.getMin() ? (range.getMax() - range.getMin()) / 30 : 1;
    return new Extent(range.getMin() - margin, range.getMax() + margin);
  }

  /** Round numbers, of which one is 0 or the ratio 1. */
  private double[] ticks(Extent extent) {
    double rough = (extent.greatest - extent.least) / 7;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : 2);
    return DoubleStream.iterate(Math.ceil(extent.least / step), k -> k + 1)
        .map(k -> k * step + 0.0)
        .takeWhile(tick -> tick <= extent.greatest)
        .map(tick -> ratios ? atRoundRatio(tick, step) : tick)
        .filter(tick -> tick >= extent.least && tick <= extent.greatest)
        .toArray();
  }

  /** Moves a tick to a ratio with as few digits as tell it from its neighbours. */
  private static double atRoundRatio(double tick, double step) {
    int digits = (int) Math.max(1, Math.min(6, 1 + Math.ceil(-Math.log10(step / 1.1))));
    return Math.log(Double.parseDouble(Words.number(Math.exp(tick), digits)));
  }

  private static String stroke(
      double x, double y, double toX, double toY, String colour, int width) {
    return String.format(
        Locale.ROOT,
        "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"%d\"/>",
        x,
        y,
        toX,
        toY,
        colour,
        width);
  }

  private static String text(double x, double y, String anchor, String words) {
    return String.format(
        Locale.ROOT,
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
        x,
        y,
        anchor,
        Page.escape(words));
  }
}
