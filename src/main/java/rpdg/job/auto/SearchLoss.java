package rpdg.job.auto;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import rpdg.linalg.Vectors;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;

/** A smooth convex loss, as a search needs it. Margins are laid out by output, and then by row. */
public record SearchLoss(LossChoice choice, Family family, RowError error) {

  /** Nothing unless the loss is a deviance that is convex and defined for every margin. */
  public static Optional<SearchLoss> of(LossChoice given, int classes) {
    // Poisson's deviance judges means whatever the dispersion is, so that need not be estimated.
    LossChoice choice = given.type().estimable() ? new LossChoice("poisson", 0, null) : given;
    Family family = classes > 2 ? Family.multinomial(classes) : choice.family();
    return choice.glm().isPresent() && family.convex() && !family.positiveMargins()
        ? Optional.of(new SearchLoss(choice, family, RowError.of(Measure.MEAN_LOSS, family)))
        : Optional.empty();
  }

  public int outputs() {
    return family.outputs();
  }

  /** Whether the measure that users see is the root of the mean loss. */
  boolean rooted() {
    return choice.type().error() == Measure.RMSE;
  }

  /** A margin that suits all rows roughly, beside their offsets. */
  double start(SearchRows rows) {
    double weight = Arrays.stream(rows.weights()).sum();
    double mean = Vectors.dot(rows.weights(), rows.labels()) / weight;
    double margin = family.loss().map(loss -> loss.constantMargin(mean)).orElse(0.0);
    double start = margin - Vectors.dot(rows.weights(), rows.offsets()) / weight;
    return Double.isFinite(start) ? start : 0;
  }

  /** The value of --reg-param that gives a ridge. As in MLlib, least squares divides that. */
  double regParam(double ridge, SearchRows rows) {
    return rooted()
        ? ridge * Math.sqrt(new Variance(false).evaluate(rows.labels(), rows.weights()))
        : ridge;
  }

  /** How far Newton's step may move a margin before the curvature that it assumed is wrong. */
  double reach() {
    return 2 * family.curvatureRange(1);
  }
}
