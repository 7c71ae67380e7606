package rpdg.job.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.ModelEffects.RankedTerm;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.report.TermEffect.NumberAxis;
import rpdg.job.report.TermEffect.TermValue;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.loss.Link;
import rpdg.terms.cell.Words;

/** The terms in the order of what they add, a plot of each, and a rate table under a log link. */
public final class EffectSection implements Section {
  private static final int MOST_TERMS = 24;
  private static final int MOST_LEVELS = 32;
  private static final int EXTREMES = 10;

  private final TrainedModel model;
  private final Supplier<ModelEffects> maker;
  private volatile @Nullable ModelEffects made;

  /** The effects are worked out when they are first needed, which for a program may be never. */
  public EffectSection(TrainedModel model, Supplier<ModelEffects> maker) {
    this.model = model;
    this.maker = maker;
  }

  public ModelEffects effects() {
    ModelEffects known = made;
    if (known == null) {
      known = maker.get();
      made = known;
    }
    return known;
  }

  @Override
  public void write(Page page) {
    ModelEffects all = effects();
    if (all.ranking().size() > 1) {
      ranking(page, all.ranking());
    }
    // A term that a lasso has left out has nothing to show.
    List<TermEffect> used =
        all.effects().stream()
            .filter(
                term ->
                    term.lines().stream()
                        .map(EffectLine::effect)
                        .flatMapToDouble(Arrays::stream)
                        .anyMatch(v -> Math.abs(v) > 0))
            .toList();
    List<TermEffect> shown = used.subList(0, Math.min(used.size(), MOST_TERMS));
    if (shown.isEmpty()) {
      return;
    }
    PlotStyle style = PlotStyle.of(model);
    page.heading("Effects");
    page.note(key(style, shown, used.size() - shown.size()));
    page.markup("<div class=\"plots\">\n");
    shown.forEach(effect -> plot(page, effect, style));
    page.markup("</div>\n");
    if (model.loss().link() == Link.LOG) {
      new RateTable(model, all.base(), shown).write(page);
    }
  }

  private static void ranking(Page page, List<RankedTerm> terms) {
    page.heading("What each term adds");
    int more = terms.size() - MOST_TERMS;
    page.note(
        "The standard deviation, over the rows, of a term's part of the margin."
            + (more > 0 ? " Another " + Words.count(more, "term") + " add less." : ""));
    page.bars(
        terms.stream().limit(MOST_TERMS).map(t -> Map.entry(t.term(), t.spread())).toList(), 3);
  }

  private String key(PlotStyle style, List<TermEffect> shown, int more) {
    StringJoiner key = new StringJoiner(" ");
    key.add("Each plot holds the other terms fixed.");
    if (model.entities().terms().stream().anyMatch(term -> term.role() == EntityRole.GROUP)) {
      key.add(
          "The effects are those of the model of all rows, and what is expected comes from the groups' own.");
    }
    if (shown.stream().anyMatch(effect -> effect.axis() != null)) {
      key.add(
          "A curve is centred on its mean over "
              + Words.count(effects().sampled(), "row")
              + ", which also give what is drawn below it.");
    }
    if (shown.stream()
        .flatMap(effect -> effect.lines().stream())
        .map(EffectLine::lower)
        .flatMapToDouble(Arrays::stream)
        .anyMatch(Double::isFinite)) {
      key.add("Bands and whiskers are 95% intervals.");
    }
    if (effects().all().size() > 0) {
      boolean exposed = ExperienceRule.of(model).exposed();
      key.add("Grey bars show where the " + (exposed ? "exposure is." : "rows are."));
      if (style.observed()) {
        key.add(
            "Actual and expected are the %s there, under the whole model."
                .formatted(exposed ? "rates" : "means"));
      }
    }
    return key.add(
            "effects.csv has the numbers"
                + (more > 0 ? ", and " + Words.count(more, "more term") : "")
                + ".")
        .toString();
  }

  private void plot(Page page, TermEffect effect, PlotStyle style) {
    page.markup("<figure>");
    page.element("h3", effect.term());
    NumberAxis axis = effect.axis();
    StringJoiner note = new StringJoiner(" ");
    if (axis == null) {
      int[] shown = effect.shown(MOST_LEVELS, EXTREMES);
      page.markup(new LevelPlot(effect, shown, style).svg());
      if (shown.length < effect.features()) {
        note.add("The extremes among " + Words.count(effect.features(), "feature") + ".");
        effects().ranking().stream()
            .filter(term -> term.term().equals(effect.term()))
            .limit(1)
            .forEach(
                term ->
                    note.add(
                        "Over the rows, their standard deviation on the margin is "
                            + Words.number(term.spread(), 3)
                            + "."));
      }
    } else {
      page.markup(new CurvePlot(effect, axis, style).svg(effects().sampled()));
      int last = effect.values().size() - 1;
      if (Double.isNaN(effect.values().get(last).at()) && effect.lines().size() == 1) {
        double gap = effect.lines().get(0).effect()[last];
        note.add(
            "A missing value has " + Words.number(style.ratios() ? Math.exp(gap) : gap, 3) + ".");
      }
      if (effect.values().stream()
          .map(TermValue::at)
          .anyMatch(at -> at < axis.from() || at > axis.to())) {
        note.add("A few rows lie far outside this range.");
      }
    }
    if (style.drawn(effect).size() < effect.lines().size()) {
      note.add(
          "These are %s of %s."
              .formatted(
                  style.drawn(effect).size(),
                  Words.count(
                      effect.lines().size(), style.classes().isEmpty() ? "curve" : "line")));
    }
    if (note.length() > 0) {
      page.element("figcaption", note.toString());
    }
    page.markup("</figure>\n");
  }
}
