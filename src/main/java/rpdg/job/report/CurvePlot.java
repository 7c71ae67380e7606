package rpdg.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import rpdg.job.report.Ruler.Tick;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.NumberAxis;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.scoring.Experience;

/** A term's curves with their bands, above the spread of the rows and actual against expected. */
final class CurvePlot {
  private static final double LEFT = 44;
  private static final double RIGHT = Drawing.WIDTH - 14;
  private static final double TOP = 16;
  private static final double CURVES = 130;
  private static final double CAPTION = 20;
  private static final int MOST_GROUPS = 20;
  private static final int ROWS_A_GROUP = 30;

  private final TermEffect effect;
  private final NumberAxis axis;
  private final PlotStyle style;
  private final Drawing drawing = new Drawing();
  private final Ruler across;

  /** The values that are drawn, and their pixels. */
  private final int[] shown;

  private final double[] x;

  CurvePlot(TermEffect effect, NumberAxis axis, PlotStyle style) {
    this.effect = effect;
    this.axis = axis;
    this.style = style;
    Spacing spacing = axis.spacing();
    across =
        Ruler.over(
            spacing, DoubleStream.of(axis.from(), axis.to()).map(spacing::position), LEFT, RIGHT);
    shown =
        IntStream.range(0, effect.values().size())
            .filter(at -> value(at).at() >= axis.from() && value(at).at() <= axis.to())
            .toArray();
    x =
        Arrays.stream(shown)
            .mapToDouble(at -> across.pixel(spacing.position(value(at).at())))
            .toArray();
  }

  private TermValue value(int at) {
    return effect.values().get(at);
  }

  /** Takes the number of rows behind the values. */
  String svg(long rows) {
    double middle = TOP + CURVES;
    double bottom = middle + (style.observed() ? CAPTION + 70 : 30);
    for (Tick tick : across.ticks(7)) {
      double at = across.pixel(tick.at());
      drawing.line(at, TOP, at, middle, Drawing.GRID, 1);
      drawing.line(at, bottom, at, bottom + 3, Drawing.INK, 1);
      drawing.text(at, bottom + 14, "middle", Drawing.INK, tick.text());
    }
    drawing.line(LEFT, bottom, RIGHT, bottom, Drawing.INK, 1);
    String column = StringUtils.abbreviateMiddle(axis.column(), "…", 40);
    drawing.text((LEFT + RIGHT) / 2, bottom + 28, "middle", Drawing.INK, column);
    List<EffectLine> lines = style.drawn(effect);
    curves(lines, middle);
    bars(middle + (style.observed() ? CAPTION : 6), bottom);
    if (style.observed()) {
      observed(middle + CAPTION, bottom, Math.max(3, Math.min(MOST_GROUPS, rows / ROWS_A_GROUP)));
    }
    double height = drawing.legend(bottom + 32, lines.stream().map(style::name).toList());
    return drawing.svg(style.scale() + " of " + effect.term(), height);
  }

  private double[] shownOf(double[] all) {
    return Arrays.stream(shown).mapToDouble(at -> all[at]).toArray();
  }

  private void curves(List<EffectLine> lines, double bottom) {
    Ruler up =
        Ruler.ofEffects(
            style.ratios(),
            lines.stream()
                .map(line -> shownOf(line.effect()))
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            lines.stream()
                .flatMap(line -> Stream.of(shownOf(line.lower()), shownOf(line.upper())))
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            bottom,
            TOP);
    drawing.text(LEFT, TOP - 5, "start", Drawing.INK, style.scale());
    grid(up, 6);
    drawing.line(LEFT, up.pixel(0), RIGHT, up.pixel(0), Drawing.INK, 0.6);
    for (int at = 0; at < lines.size(); at++) {
      EffectLine line = lines.get(at);
      String colour = Drawing.colour(at);
      drawing.band(
          x,
          up.pixels(shownOf(line.lower())),
          up.pixels(shownOf(line.upper())),
          colour,
          lines.size() > 2 ? 0.1 : 0.2);
      drawing.curve(x, up.pixels(shownOf(line.effect())), colour, 2);
    }
  }

  private void grid(Ruler up, int most) {
    for (Tick tick : up.ticks(most)) {
      double y = up.pixel(tick.at());
      drawing.line(LEFT, y, RIGHT, y, Drawing.GRID, 1);
      drawing.text(LEFT - 4, y + 4, "end", Drawing.INK, tick.text());
    }
  }

  private void bars(double top, double bottom) {
    double most = Arrays.stream(shown).mapToDouble(at -> value(at).rows().size()).max().orElse(0);
    double[] gaps =
        IntStream.range(1, x.length).mapToDouble(i -> x[i] - x[i - 1]).sorted().toArray();
    double width = Math.max(2, Math.min(16, gaps.length == 0 ? 0 : gaps[gaps.length / 2]));
    for (int i = 0; i < x.length; i++) {
      double height = (bottom - top) * value(shown[i]).rows().size() / most;
      drawing.box(x[i] - width / 2, bottom - height, width, height, Drawing.BARS);
    }
  }

  /** Neighbouring values are joined until they have their share of the rows. */
  private void observed(double top, double bottom, long count) {
    double total = Arrays.stream(shown).mapToDouble(at -> value(at).rows().size()).sum();
    List<Experience> groups = new ArrayList<>();
    DoubleStream.Builder places = DoubleStream.builder();
    Experience group = Experience.NONE;
    double moment = 0;
    double left = total;
    for (int i = 0; i < x.length; i++) {
      Experience rows = value(shown[i]).rows();
      group = group.plus(rows);
      moment += rows.size() * x[i];
      left -= rows.size();
      boolean full = group.size() * (double) count >= total && 4 * left * (double) count >= total;
      if (group.size() > 0 && (full || i == x.length - 1)) {
        groups.add(group);
        places.add(moment / group.size());
        group = Experience.NONE;
        moment = 0;
      }
    }
    double[] at = places.build().toArray();
    double[] actual = groups.stream().mapToDouble(each -> each.actual() / each.size()).toArray();
    double[] expected =
        groups.stream().mapToDouble(each -> each.expected() / each.size()).toArray();
    Ruler up =
        Ruler.over(
            Spacing.LINEAR,
            Stream.of(actual, expected).flatMapToDouble(Arrays::stream),
            bottom,
            top);
    grid(up, 4);
    drawing.text(LEFT, top - 4, "start", PlotStyle.ACTUAL, "● actual");
    drawing.text(LEFT + 56, top - 4, "start", PlotStyle.EXPECTED, "— expected");
    drawing.curve(at, up.pixels(expected), PlotStyle.EXPECTED, 1.5);
    for (int i = 0; i < at.length; i++) {
      drawing.dot(at[i], up.pixel(actual[i]), PlotStyle.ACTUAL);
    }
  }
}
