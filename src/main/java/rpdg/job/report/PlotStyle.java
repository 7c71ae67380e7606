package rpdg.job.report;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import rpdg.job.report.TermEffect.EffectLine;
import rpdg.job.scoring.Experience.ExperienceRule;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.loss.Link;

/**
 * How a model's effects are shown.
 *
 * @param scale the name of the effects' scale
 * @param ratios whether that is e to the power of the margin
 * @param observed whether actual against expected means anything
 * @param classes the names of the outputs, if there are several
 */
record PlotStyle(String scale, boolean ratios, boolean observed, List<String> classes) {
  static final String ACTUAL = "#1c2430";
  static final String EXPECTED = "#d55e00";

  /** Each has a colour of its own. */
  private static final int MOST_LINES = ChartLayout.COLOURS.length;

  static PlotStyle of(TrainedModel model) {
    if (model.coefficients().outputs() > 1) {
      return new PlotStyle(
          "effect on the margin", false, false, model.preparation().label().classes());
    }
    String ratio = model.loss().glm().map(InferenceSection::ratio).orElse(null);
    return new PlotStyle(
        ratio != null
            ? ratio.toLowerCase(Locale.ROOT)
            : model.loss().link() == Link.IDENTITY ? "effect" : "effect on the margin",
        ratio != null,
        ExperienceRule.of(model).ofMeans(),
        List.of());
  }

  /** The first few lines, or of many classes those that vary most. */
  List<EffectLine> drawn(TermEffect effect) {
    Stream<EffectLine> lines = effect.lines().stream();
    if (classes.size() > MOST_LINES) {
      lines = lines.sorted(Comparator.comparingDouble(line -> -line.range()));
    }
    return lines.limit(MOST_LINES).toList();
  }

  String name(EffectLine line) {
    if (classes.isEmpty()) {
      return line.setting();
    }
    return (line.setting().isEmpty() ? "" : line.setting() + " → ") + classes.get(line.output());
  }
}
