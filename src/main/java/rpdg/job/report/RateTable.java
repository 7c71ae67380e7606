package rpdg.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.NumberAxis;
import rpdg.job.report.TermEffect.Spacing;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.scoring.Experience;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.TrainedModel;
import rpdg.terms.cell.Words;

/**
 * A model under a log link as a base rate, and a factor for each term.
 *
 * @param base the base rate's logarithm; NaN if the factors do not multiply up so simply
 */
record RateTable(TrainedModel model, double base, List<TermEffect> effects) implements Section {
  private static final int MOST_LEVELS = 60;
  private static final int MOST_NUMBERS = 18;
  private static final int MOST_SETTINGS = 6;

  @Override
  public void write(Page page) {
    boolean exposed = ExperienceRule.of(model).exposed();
    page.heading("Rate table");
    page.note(
        "A prediction is %s, times one factor for each term%s%s."
            .formatted(
                Double.isNaN(base)
                    ? "a base rate"
                    : "the base rate of " + Words.number(Math.exp(base), 5),
                model.entities().terms().isEmpty() ? "" : " and entity",
                exposed ? ", times the exposure" : ""));
    for (TermEffect effect : effects) {
      page.markup(effect.equals(effects.get(0)) ? "<details open>" : "<details>");
      page.element("summary", effect.term());
      NumberAxis axis = effect.axis();
      int[] shown = axis == null ? effect.shown(MOST_LEVELS, MOST_LEVELS / 2) : round(effect, axis);
      List<List<String>> columns = new ArrayList<>();
      columns.add(
          column(
              axis == null ? "Value" : axis.column(), shown, at -> effect.values().get(at).name()));
      effect.lines().stream().limit(MOST_SETTINGS).forEach(line -> factors(line, shown, columns));
      IntFunction<Experience> rows = at -> effect.values().get(at).rows();
      if (axis == null && Arrays.stream(shown).anyMatch(at -> rows.apply(at).size() > 0)) {
        columns.add(
            column(
                exposed ? "Exposure" : "Weight",
                shown,
                at -> Words.number(rows.apply(at).size(), 6)));
        columns.add(
            column(
                "Actual/expected",
                shown,
                at -> figure(rows.apply(at).actual() / rows.apply(at).expected())));
      }
      List<List<String>> table =
          IntStream.rangeClosed(0, shown.length)
              .mapToObj(row -> columns.stream().map(column -> column.get(row)).toList())
              .toList();
      page.figures(table.get(0), table.subList(1, table.size()));
      page.markup("</details>\n");
    }
  }

  private static void factors(EffectLine line, int[] shown, List<List<String>> columns) {
    boolean alone = line.setting().isEmpty();
    columns.add(
        column(
            alone ? "Factor" : line.setting(), shown, at -> figure(Math.exp(line.effect()[at]))));
    if (alone && Arrays.stream(line.lower()).anyMatch(Double::isFinite)) {
      IntFunction<String> interval =
          at ->
              Double.isNaN(line.lower()[at])
                  ? ""
                  : figure(Math.exp(line.lower()[at]))
                      + " to "
                      + figure(Math.exp(line.upper()[at]));
      columns.add(column("95% interval", shown, interval));
    }
  }

  private static List<String> column(String header, int[] shown, IntFunction<String> cell) {
    return Stream.concat(Stream.of(header), Arrays.stream(shown).mapToObj(cell)).toList();
  }

  private static String figure(double ratio) {
    return Double.isNaN(ratio)
        ? ""
        : String.format(Locale.ROOT, ratio > 0.01 && ratio < 1e4 ? "%.3f" : "%.3g", ratio);
  }

  /** A curve's ends, any gap, and the values that are nearest to some round numbers. */
  private static int[] round(TermEffect effect, NumberAxis axis) {
    Spacing spacing = axis.spacing();
    int count = effect.values().size();
    double[] positions =
        effect.values().stream()
            .mapToDouble(TermValue::at)
            .filter(Double::isFinite)
            .map(spacing::position)
            .toArray();
    if (count <= MOST_NUMBERS) {
      return IntStream.range(0, count).toArray();
    }
    IntStream nearest =
        new Ruler(spacing, spacing.position(axis.from()), spacing.position(axis.to()), 0, 1)
            .ticks(MOST_NUMBERS).stream()
                .mapToInt(
                    tick ->
                        IntStream.range(0, positions.length)
                            .boxed()
                            .min(
                                Comparator.comparingDouble(
                                    at -> Math.abs(positions[at] - tick.at())))
                            .orElseThrow());
    return IntStream.concat(nearest, IntStream.of(0, positions.length - 1, count - 1))
        .distinct()
        .sorted()
        .toArray();
  }
}
