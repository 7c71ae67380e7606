package rpdg.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldCurve;
import rpdg.linear.folds.FoldError;
import rpdg.ml.compat.LazySummary;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;

/** How a fit went: how near the optimum it stopped, why, and at what cost. */
public final class FitSummary {
  private final Outcome outcome;
  private final OptionalDouble theta;
  private final List<String> warnings;
  private final FoldCurve curve;
  private final Optional<Inference> inference;

  /**
   * Where the fit stood after a stage. The costs run from the start of the fit.
   *
   * @param passes the rows that the solver read, for any purpose, over all rows
   * @param objective the weighted mean loss plus the penalty
   * @param gap a proven bound on the objective less the optimum; empty where there is none
   */
  public record Stage(
      double passes,
      long jobs,
      long sampledSteps,
      double seconds,
      double objective,
      OptionalDouble gap) {}

  /**
   * A penalty that cross-validation tried.
   *
   * @param error the weighted mean over all held-out rows, by the measure that suits the loss
   * @param stdError from the spread of the folds' errors
   * @param nonZero the coefficients of the fit of all rows that are not 0
   */
  public record TriedPenalty(
      double regParam, double error, double stdError, long nonZero, boolean chosen) {}

  private FitSummary(LazySummary<?> summary) {
    LinearFit fit = summary.fit();
    curve = summary.curve();
    outcome = fit.outcome();
    theta = fit.theta();
    inference =
        Optional.ofNullable(fit.estimates()).map(found -> new Inference(found, fit.naming()));
    List<String> all = new ArrayList<>(fit.warnings());
    all.addAll(curve.warnings());
    if (!converged()) {
      String advice =
          switch (outcome.stopReason()) {
            case MAX_PASSES -> "Raise maxIter, or penalise more.";
            case TIME_BUDGET ->
                "Raise timeBudget. With a checkpointDir, the same fit continues from here.";
            default -> "Raise tol, or penalise more.";
          };
      all.add("The fit did not converge (" + this + "). " + advice);
    }
    warnings = List.copyOf(all);
  }

  /**
   * The summary of a model that one of our estimators returned. It starts no Spark job.
   *
   * @throws IllegalArgumentException for any other model, or one that was saved and loaded
   */
  public static FitSummary of(Model<?> model) {
    Optional<LazySummary<?>> summary = LazySummary.in(model);
    if (summary.isPresent()) {
      return new FitSummary(summary.get());
    }
    throw new IllegalArgumentException(
        "The model "
            + model.uid()
            + " has no fit summary: only a model that an RPDG estimator has just fitted has one");
  }

  /** The weighted mean loss plus the penalty, in the data's units. */
  public double objective() {
    return outcome.last().objective();
  }

  /** A proven bound on the objective less the optimum; empty where the problem has none. */
  public OptionalDouble gap() {
    return stage(outcome.last()).gap();
  }

  /** The negative binomial's theta, given or estimated; empty for any other model. */
  public OptionalDouble theta() {
    return theta;
  }

  /** Whether a longer run has nothing to add. */
  public boolean converged() {
    return outcome.stopReason().converged();
  }

  /**
   * Why the fit ended: {@code gap}, {@code estimate}, {@code exact-fit} or {@code separable} when
   * it converged, else {@code max-passes}, {@code time-budget} or {@code stalled}.
   */
  public String stopReason() {
    return outcome.stopReason().label();
  }

  /** Whether the fit continued from a checkpoint. Its costs then include the earlier runs'. */
  public boolean resumed() {
    return outcome.resumed();
  }

  /** The rows that the solver read, for any purpose, over all rows. */
  public double passes() {
    return outcome.last().passes();
  }

  /** The share of the objective's fall, from 0 to 1, that sampled steps made. */
  public double sampledShare() {
    return outcome.sampledShare();
  }

  /** The objective, gap and running costs after each stage. The last entry is the result's. */
  public List<Stage> trace() {
    return outcome.trace().stream().map(FitSummary::stage).toList();
  }

  static Stage stage(Progress at) {
    OptionalDouble gap =
        Double.isFinite(at.gap()) ? OptionalDouble.of(at.gap()) : OptionalDouble.empty();
    return new Stage(at.passes(), at.jobs(), at.sampledSteps(), at.seconds(), at.objective(), gap);
  }

  /** What {@code standardErrors} or {@code clusterCol} asked for, if the fit converged. */
  public Optional<Inference> inference() {
    return inference;
  }

  /** The penalties that the folds tried, the strongest first; none without cross-validation. */
  public List<TriedPenalty> candidates() {
    return IntStream.range(0, curve.errors().size()).mapToObj(this::candidate).toList();
  }

  private TriedPenalty candidate(int index) {
    FoldError at = curve.errors().get(index);
    return new TriedPenalty(
        at.regParam(), at.error(), at.stdError(), at.nonZero(), index == curve.chosen());
  }

  /** What the fit also logged as warnings, a sentence or two each. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "stop reason %s after %.1f passes, objective %.10g, gap %s",
        stopReason(),
        passes(),
        objective(),
        gap().isPresent() ? String.format(Locale.ROOT, "%.2e", gap().getAsDouble()) : "unknown");
  }
}
