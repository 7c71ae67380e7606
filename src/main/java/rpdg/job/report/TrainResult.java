package rpdg.job.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import rpdg.job.auto.Decision;
import rpdg.job.features.Target;
import rpdg.job.gate.Ruling;
import rpdg.job.scoring.Metrics;
import rpdg.job.scoring.TrainedModel;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.Fitted;
import rpdg.problem.glm.Glm;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.terms.cell.Words;

/**
 * Everything that {@code train} writes.
 *
 * @param fitted the fit that became the model
 * @param path all fits, the strongest penalty first
 * @param folds the cross-validation that chose among them, if one did
 * @param missing the imputed cells of each column
 * @param metrics by the rows that they were measured on, such as "training"
 * @param options the command's options by name, without Spark's settings
 * @param choices those of the options that --auto gave
 * @param seconds from the first read to the end of the last fit
 * @param further more keys for summary.json
 * @param sections more parts of the report, which follow its metrics
 * @param ruling whether a registry publishes the model; null outside one
 */
public record TrainResult(
    TrainedModel model,
    Fitted<?> fitted,
    List<? extends Fitted<?>> path,
    @Nullable CrossValidated<?> folds,
    long rows,
    Map<String, Long> missing,
    Map<String, Metrics> metrics,
    List<String> warnings,
    Appraisal appraisal,
    Map<String, Object> options,
    List<Decision> choices,
    double seconds,
    Map<String, @Nullable Object> further,
    List<Section> sections,
    @Nullable Ruling ruling) {

  public TrainResult judged(Ruling gate) {
    return new TrainResult(
        model, fitted, path, folds, rows, missing, metrics, warnings, appraisal, options, choices,
        seconds, further, sections, gate);
  }

  public Outcome outcome() {
    return fitted.fit().outcome();
  }

  public boolean converged() {
    return outcome().stopReason().converged();
  }

  /** Red if the fit did not converge, amber if the model is in doubt, and else green. */
  public String colour() {
    return !converged() ? "red" : appraisal.doubts().isEmpty() ? "green" : "amber";
  }

  /** The verdict, and a sentence of metrics for each kind of rows. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>(List.of(verdict()));
    metrics.forEach(
        (kind, measured) -> {
          StringJoiner parts = new StringJoiner(", ");
          measured
              .values()
              .forEach((measure, v) -> parts.add(measure.title() + " " + Words.number(v, 4)));
          lines.add("On " + Words.count(measured.rows(), kind + " row") + ": " + parts + ".");
        });
    scale().ifPresent(lines::add);
    if (appraisal.heldOut() != null) {
      lines.add(appraisal.sentence());
    }
    if (!appraisal.doubts().isEmpty()) {
      lines.add("The model is in doubt (amber); the warnings say why.");
    }
    return lines;
  }

  /** For a label that is a computed number, the sentence that says what the model predicts. */
  public Optional<String> scale() {
    Target label = model.preparation().label();
    return Optional.of(
            "Predictions and metrics are on the scale of " + Words.quote(label.name()) + ".")
        .filter(sentence -> label.value().computed() && label.classes().isEmpty());
  }

  /** How the fit ended, in a sentence. */
  public String verdict() {
    Progress last = outcome().last();
    String after = " after " + passes(last.passes());
    String objective = "the objective " + Words.number(last.objective(), 10);
    String distance =
        Double.isFinite(last.gap())
            ? objective
                + " is proven to be within "
                + Words.number(last.gap(), 2)
                + " of the optimum"
            : objective + " is at an unknown distance from the optimum";
    return switch (outcome().stopReason()) {
      case GAP -> "Converged" + after + ": " + distance + ".";
      case ESTIMATE ->
          "Converged%s: %s is estimated to be within tolerance, as %s."
              .formatted(after, objective, whyUnproven());
      case EXACT_FIT -> "Converged" + after + ": the model fits every row exactly.";
      case SEPARABLE ->
          "Stopped%s: unpenalised features separate some or all rows, so there is no optimum."
              .formatted(after);
      case MAX_PASSES -> "Not converged, as --max-passes ran out" + after + ": " + distance + ".";
      case TIME_BUDGET -> "Not converged, as time ran out" + after + ": " + distance + ".";
      case STALLED -> "Not converged, as progress stalled" + after + ": " + distance + ".";
    };
  }

  private String whyUnproven() {
    return model.loss().glm().map(Glm::convex).orElse(true)
        ? "this problem is too wide for a proof"
        : "a loss that is not convex allows no proof";
  }

  private static String passes(double passes) {
    String number = String.format(Locale.ROOT, "%,.1f", passes).replaceFirst("\\.0$", "");
    return number + (number.equals("1") ? " pass" : " passes");
  }
}
