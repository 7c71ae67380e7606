package rpdg.job.report;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.scoring.Experience;
import rpdg.job.scoring.TrainedModel;
import rpdg.linear.GroupFit;
import rpdg.linear.LinearFit;
import rpdg.problem.entity.EffectSpread;
import rpdg.problem.entity.EffectSpread.Extreme;
import rpdg.solver.StopReason;
import rpdg.terms.Design;
import rpdg.terms.cell.Words;

/** Random and absorbed effects by their spread and extremes, and the models of groups in sum. */
record EntitySection(TrainedModel model, LinearFit fit) implements Section {
  private static final int MOST_NAMED = 5;
  private static final int MOST_FEATURES = 20;

  @Override
  public void write(Page page) {
    if (!fit.entities().spreads().isEmpty()) {
      effects(page, fit.entities().spreads(), fit.entities().figures());
    }
    if (!fit.entities().groups().isEmpty()) {
      groups(page, fit.entities().groups());
    }
  }

  private void effects(Page page, List<EffectSpread> spreads, Map<String, Object> figures) {
    page.heading("Entities");
    Map<?, ?> variances = figures.get("variances") instanceof Map<?, ?> given ? given : Map.of();
    List<List<String>> rows = new ArrayList<>();
    for (EffectSpread each : spreads) {
      rows.add(
          List.of(
              each.name(),
              each.role().name().toLowerCase(Locale.ROOT),
              String.format(Locale.ROOT, "%,d", each.entities()),
              Words.number(each.standardDeviation(), 3),
              number(variances.get(each.name()), 4)));
    }
    for (Map.Entry<?, ?> other : variances.entrySet()) {
      if (spreads.stream().noneMatch(each -> each.name().equals(other.getKey()))) {
        rows.add(List.of(other.getKey().toString(), "", "", "", number(other.getValue(), 4)));
      }
    }
    List<String> header = List.of("Effect", "Kind", "Levels", "Spread", "Variance");
    int width = header.size() - (variances.isEmpty() ? 1 : 0);
    page.figures(
        header.subList(0, width), rows.stream().map(row -> row.subList(0, width)).toList());
    page.note(note(figures, !variances.isEmpty()));
    PlotStyle style = PlotStyle.of(model);
    page.markup("<div class=\"plots\">\n");
    for (EffectSpread each : spreads) {
      TermEffect extremes = extremes(each);
      int count = extremes.values().size();
      page.markup("<figure>");
      page.element("h3", each.name());
      page.markup(
          new LevelPlot(
                  extremes, IntStream.range(0, count).map(at -> count - 1 - at).toArray(), style)
              .svg());
      if (count < each.entities()) {
        page.element(
            "figcaption", "The extremes among " + Words.count(each.entities(), "level") + ".");
      }
      page.markup("</figure>\n");
    }
    page.markup("</div>\n");
  }

  private static String note(Map<String, Object> figures, boolean random) {
    StringJoiner note = new StringJoiner(" ");
    note.add(
        "The spread is the standard deviation of the fitted effects, all of which are in entities/.");
    if (random) {
      note.add(
          "Random effects are shrunk, so they spread less than the estimated variance implies.");
    }
    if (figures.get("likelihood") instanceof String name) {
      note.add("The variances maximise the " + name + " likelihood.");
    }
    if (figures.get("absorbed") instanceof Map<?, ?> absorbed) {
      if (absorbed.get("singletons") instanceof Number alone && alone.longValue() > 0) {
        note.add(
            "Alone in a level, and so left out: " + Words.count(alone.longValue(), "row") + ".");
      }
      if (absorbed.get("separated") instanceof Number apart && apart.longValue() > 0) {
        note.add(
            "In a level with no finite effect, and so left out: "
                + Words.count(apart.longValue(), "row")
                + ".");
      }
      if (absorbed.get("withinR2") instanceof Number within) {
        note.add("Within the levels, R squared is " + number(within, 4) + ".");
      }
    }
    return note.toString();
  }

  private static String number(@Nullable Object value, int digits) {
    return value instanceof Number given ? Words.number(given.doubleValue(), digits) : "";
  }

  private static TermEffect extremes(EffectSpread spread) {
    List<Extreme> ends = spread.extremes();
    EffectLine line = EffectLine.empty("", 0, ends.size());
    IntStream.range(0, ends.size()).forEach(at -> line.set(at, ends.get(at).effect(), Double.NaN));
    List<TermValue> values =
        ends.stream().map(end -> new TermValue(end.level(), Double.NaN, Experience.NONE)).toList();
    return new TermEffect(spread.name(), null, values, List.of(line), values.size());
  }

  private void groups(Page page, List<GroupFit> groups) {
    page.heading("Groups");
    Predicate<GroupFit> determined =
        group -> group.stopReason() == StopReason.GAP || group.stopReason() == StopReason.ESTIMATE;
    List<GroupFit> sound = groups.stream().filter(determined).toList();
    List<GroupFit> failed = groups.stream().filter(determined.negate()).toList();
    page.note(
        String.format(
            Locale.ROOT,
            "The rows determine a model in %,d of %s, whose coefficients the table sums up. groups.csv has each verdict, and coefficients.csv each model. All other coefficients on this page are those of the model of all rows.",
            sound.size(),
            Words.count(groups.size(), "group")));
    if (!failed.isEmpty()) {
      page.markup("<ul class=\"warnings\">\n");
      failed.stream().limit(MOST_NAMED).forEach(group -> page.element("li", failure(group)));
      page.markup("</ul>\n");
    }
    if (sound.isEmpty()) {
      return;
    }
    Design design = model.preparation().design();
    BitSet basis = BasisFunctions.of(design);
    IntStream features =
        IntStream.range(0, design.width()).filter(at -> !basis.get(at)).limit(MOST_FEATURES);
    List<List<String>> rows = new ArrayList<>();
    for (int at : IntStream.concat(features, IntStream.of(design.width())).toArray()) {
      double[] values = sound.stream().mapToDouble(group -> group.coefficients()[at]).toArray();
      List<String> row =
          new ArrayList<>(List.of(at == design.width() ? "(intercept)" : design.feature(at)));
      IntStream.of(10, 50, 90)
          .forEach(p -> row.add(Words.number(StatUtils.percentile(values, p), 3)));
      rows.add(row);
    }
    page.figures(List.of("Coefficient", "10% below", "Median", "90% below"), rows);
  }

  private String failure(GroupFit group) {
    StopReason reason = group.stopReason();
    return "%s, with %s: %s. %s"
        .formatted(
            Words.quote(group.name()),
            Words.count(group.rows(), "row"),
            reason == null ? "refused" : reason.label(),
            group.findings().stream()
                .map(each -> each.describe(fit.naming()))
                .collect(Collectors.joining(" ")));
  }
}
