package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.inference.Likelihood;
import rpdg.linear.LinearFit;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Goodness;
import rpdg.linear.model.ModelSpec;
import rpdg.linear.smooth.SmoothFit;
import rpdg.ml.param.InferenceParams;
import rpdg.problem.BadInputException;
import rpdg.problem.Finding;
import rpdg.problem.loss.Labels;
import rpdg.solver.StopReason;
import rpdg.spark.FitRows;

/** The standard errors that an estimator's Params ask for, on the rows of its fits. */
final class InferencePlan {
  /** From this dispersion on, the model's errors of counts are a tenth too small. */
  private static final double OVERDISPERSED = 1.25;

  /** The standard errors by which a fit may miss the optimum before that is worth a warning. */
  private static final double NEAR = 0.1;

  final ErrorKind kind;
  private final FitRows rows;

  /** The redundant features, by whether there is a ridge. Its strength makes no difference. */
  private final Map<Boolean, int[]> redundant = new HashMap<>();

  /** Refuses a model that has no standard errors at any penalty. */
  InferencePlan(ErrorKind kind, FitRows rows, ObjectiveSpec objective, ModelSpec unpenalised) {
    this.kind = kind;
    this.rows = rows;
    if (objective.multinomial()) {
      throw new BadInputException(InferenceRefusals.MULTINOMIAL);
    }
    likelihood(unpenalised);
    rows.requireRoom(unpenalised);
  }

  /** Null if the Params ask for none. Refuses those that contradict each other. */
  static @Nullable ErrorKind kind(InferenceParams<?> params) {
    boolean clustered = !params.getClusterCol().isEmpty();
    return switch (params.getStandardErrors()) {
      case "model" -> {
        if (clustered) {
          throw new BadInputException(
              "The model's standard errors take rows to be independent, so they have no clusters."
                  + " Leave out clusterCol, or set standardErrors to robust");
        }
        yield ErrorKind.MODEL;
      }
      case "robust" -> clustered ? ErrorKind.CLUSTERED : ErrorKind.ROBUST;
      default -> clustered ? ErrorKind.CLUSTERED : null;
    };
  }

  private static Likelihood likelihood(ModelSpec model) {
    return Likelihood.of(model.family())
        .orElseThrow(() -> new BadInputException(InferenceRefusals.NO_LIKELIHOOD));
  }

  /** The problem to solve: the same, with its redundant features at 0. Refuses an L1 term. */
  ModelSpec identified(ModelSpec model) {
    double[] factors = model.penalty().factors();
    if (model.penalty().l1() > 0 && (factors == null || Arrays.stream(factors).sum() > 0)) {
      throw new BadInputException(InferenceRefusals.L1);
    }
    return new ModelSpec(
        model.family(),
        model.intercept(),
        model.penalty(),
        model.bounds().zeroAt(redundant(model)),
        model.start());
  }

  private int[] redundant(ModelSpec model) {
    return redundant.computeIfAbsent(model.penalty().l2() > 0, ridge -> rows.redundant(model));
  }

  /**
   * Adds the estimates to a fit, or a warning if it has not converged.
   *
   * @param model as the Params state it; the fit is that of its {@link #identified} form
   */
  LinearFit analyse(ModelSpec model, LinearFit fit) {
    StopReason reason = fit.outcome().stopReason();
    List<Finding> findings = new ArrayList<>(fit.findings());
    if (!reason.converged()) {
      findings.add(Finding.of("There are no standard errors, as they hold only at the optimum."));
      return fit.withFindings(findings);
    } else if (Double.isInfinite(fit.coefficients().intercepts()[0])) {
      throw new BadInputException("There are no standard errors, as every row is of one class.");
    }
    LinearFit estimated =
        rows.estimated(
            new ErrorRequest(
                SmoothFit.chosen(identified(model), fit.entities().figures()),
                model.bounds(),
                likelihood(model).at(fit.coefficients()),
                kind),
            fit);
    Estimates estimates = Objects.requireNonNull(estimated.estimates());
    findings.addAll(cautions(redundant(model), estimates, reason));
    // Labels of 0 and 1 have the variance that their mean gives them, whatever Pearson's statistic
    // says.
    if (kind == ErrorKind.MODEL
        && model.family().labels() != Labels.BINARY
        && isOverdispersed(estimates.goodness())) {
      findings.add(
          Finding.of(
              "The labels vary more than this family allows, so the model's standard errors are too small. "
                  + (fit.entities().figures().containsKey("variances")
                      ? "Fit counts with the negative binomial."
                      : "Ask for robust ones.")));
    }
    return estimated.withFindings(findings);
  }

  private static List<Finding> cautions(int[] redundant, Estimates estimates, StopReason reason) {
    List<Finding> cautions = new ArrayList<>();
    if (redundant.length > 0) {
      cautions.add(
          new Finding(
              "Earlier features add up to %s. Such a feature gets the coefficient 0 and no standard error.",
              Arrays.stream(redundant).boxed().toList()));
    }
    without(
            estimates,
            Estimates.Standing.BOUNDED,
            "such a coefficient has reached its bound, where an estimate is not normally distributed."
                + " The other errors take it as known.")
        .ifPresent(cautions::add);
    without(
            estimates,
            Estimates.Standing.UNSUPPORTED,
            "such a coefficient rests mostly on one %s, whose residuals cannot show its own noise."
                .formatted(estimates.clusters() > 0 ? "cluster" : "row"))
        .ifPresent(cautions::add);

    if (reason == StopReason.EXACT_FIT) {
      cautions.add(
          Finding.of(
              "The fit is exact, so its standard errors and tests say nothing about noise."));
    } else if (reason != StopReason.SEPARABLE && estimates.distance() > NEAR) {
      cautions.add(
          Finding.of(
              String.format(
                  Locale.ROOT,
                  "The coefficients may be %.2g standard errors from the optimum. Lower the tolerance, or leave it unset.",
                  estimates.distance())));
    }
    return cautions;
  }

  /** Names the coefficients that have no standard error for one reason, if there are any. */
  private static Optional<Finding> without(
      Estimates estimates, Estimates.Standing standing, String reason) {
    int width = estimates.model().width();
    List<Integer> features =
        IntStream.range(0, width).filter(j -> estimates.standing(j) == standing).boxed().toList();
    boolean intercept = estimates.standing(width) == standing;
    String which =
        features.isEmpty() ? "the intercept" : intercept ? "%s, nor for the intercept" : "%s";
    return features.isEmpty() && !intercept
        ? Optional.empty()
        : Optional.of(
            new Finding("There is no standard error for " + which + ": " + reason, features));
  }

  /** By three standard deviations of Pearson's statistic too, so not by chance. */
  private static boolean isOverdispersed(Goodness fit) {
    double chance = 3 * Math.sqrt(2 / ((double) fit.rows() - fit.parameters()));
    return fit.pearsonDispersion() > Math.max(OVERDISPERSED, 1 + chance) * fit.dispersion();
  }
}
