package rpdg.job.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import rpdg.job.report.Ruler.Tick;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.job.scoring.Experience;

/**
 * Some values of a term, one below another: each with its share of the rows behind its name, its
 * effect and limits, and actual against expected.
 */
final class LevelPlot {
  private static final double TOP = 16;
  private static final double ROW = 15;
  private static final double GAP = 22;
  private static final int LONGEST_NAME = 19;

  private final TermEffect effect;
  private final int[] shown;
  private final PlotStyle style;
  private final Drawing drawing = new Drawing();
  private final double bottom;

  LevelPlot(TermEffect effect, int[] shown, PlotStyle style) {
    this.effect = effect;
    this.shown = shown;
    this.style = style;
    bottom = TOP + ROW * shown.length;
  }

  private Experience rows(int value) {
    return effect.values().get(value).rows();
  }

  private static double y(int row) {
    return TOP + ROW * (row + 0.5);
  }

  String svg() {
    double most = Arrays.stream(shown).mapToDouble(at -> rows(at).size()).max().orElse(0);
    boolean observed = style.observed() && most > 0;
    int letters =
        Arrays.stream(shown).map(at -> effect.values().get(at).name().length()).max().orElse(0);
    int longest = Math.max(8, Math.min(letters, observed ? LONGEST_NAME : LONGEST_NAME + 8));
    double left = Drawing.LETTER * longest + 16;
    for (int row = 0; row < shown.length; row++) {
      // Both ends stay, since long names often differ only at the second.
      String name =
          StringUtils.abbreviateMiddle(effect.values().get(shown[row]).name(), "…", longest);
      drawing.box(0, y(row) - 6.5, (left - 8) * rows(shown[row]).size() / most, 13, Drawing.BARS);
      drawing.text(2, y(row) + 4, "start", PlotStyle.ACTUAL, name);
    }
    double end = Drawing.WIDTH - 12;
    double right = observed ? left + 0.52 * (end - left - GAP) : end;
    List<EffectLine> lines = style.drawn(effect);
    effects(lines, left, right);
    if (observed) {
      observed(right + GAP, end);
    }
    double height = drawing.legend(bottom + 18, lines.stream().map(style::name).toList());
    return drawing.svg(style.scale() + " of " + effect.term(), height);
  }

  private double[] shownOf(Stream<double[]> lines) {
    return lines.flatMapToDouble(all -> Arrays.stream(shown).mapToDouble(at -> all[at])).toArray();
  }

  private void effects(List<EffectLine> lines, double left, double right) {
    Ruler across =
        Ruler.ofEffects(
            style.ratios(),
            shownOf(lines.stream().map(EffectLine::effect)),
            shownOf(lines.stream().flatMap(line -> Stream.of(line.lower(), line.upper()))),
            left,
            right);
    drawing.text((left + right) / 2, TOP - 5, "middle", Drawing.INK, style.scale());
    grid(across);
    drawing.line(across.pixel(0), TOP, across.pixel(0), bottom, Drawing.INK, 0.6);
    for (int at = 0; at < lines.size(); at++) {
      EffectLine line = lines.get(at);
      for (int row = 0; row < shown.length; row++) {
        double lower = across.pixel(line.lower()[shown[row]]);
        double upper = across.pixel(line.upper()[shown[row]]);
        if (lower < upper) {
          drawing.line(lower, y(row), upper, y(row), Drawing.colour(at), 1.5);
        }
        drawing.dot(across.pixel(line.effect()[shown[row]]), y(row), Drawing.colour(at));
      }
    }
  }

  private void observed(double left, double right) {
    List<Experience> all = Arrays.stream(shown).mapToObj(this::rows).toList();
    double[] actual = all.stream().mapToDouble(each -> each.actual() / each.size()).toArray();
    double[] expected = all.stream().mapToDouble(each -> each.expected() / each.size()).toArray();
    Ruler across =
        Ruler.over(
            Spacing.LINEAR,
            Stream.of(actual, expected).flatMapToDouble(Arrays::stream),
            left,
            right);
    double middle = (left + right) / 2 - 8;
    drawing.box(left - 4, TOP, right - left + 8, bottom - TOP, Drawing.SHADE);
    drawing.text(middle - 3, TOP - 5, "end", PlotStyle.ACTUAL, "● actual");
    drawing.text(middle + 3, TOP - 5, "start", PlotStyle.EXPECTED, "| expected");
    grid(across);
    for (int row = 0; row < shown.length; row++) {
      double x = across.pixel(expected[row]);
      drawing.line(x, y(row) - 6, x, y(row) + 6, PlotStyle.EXPECTED, 1.5);
      drawing.dot(across.pixel(actual[row]), y(row), PlotStyle.ACTUAL);
    }
  }

  /** It has as many ticks as there is room for. */
  private void grid(Ruler across) {
    int most = 8;
    while (most > 2 && crowded(across, across.ticks(most))) {
      most--;
    }
    for (Tick tick : across.ticks(most)) {
      double x = across.pixel(tick.at());
      drawing.line(x, TOP, x, bottom, Drawing.GRID, 1);
      drawing.text(x, bottom + 12, "middle", Drawing.INK, tick.text());
    }
  }

  private static boolean crowded(Ruler across, List<Tick> ticks) {
    return IntStream.range(1, ticks.size())
        .anyMatch(
            at -> {
              Tick a = ticks.get(at - 1);
              Tick b = ticks.get(at);
              double letters = 1 + (a.text().length() + b.text().length()) / 2.0;
              return across.pixel(b.at()) - across.pixel(a.at()) < Drawing.LETTER * letters;
            });
  }
}
