package rpdg.linear.model;

import org.jspecify.annotations.Nullable;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.PenaltySpec;

/**
 * A linear model to fit: the weighted mean of the family's loss plus the penalty, within bounds.
 *
 * @param start where to start from; the best model without features when null
 */
public record ModelSpec(
    Family family,
    boolean intercept,
    PenaltySpec penalty,
    Bounds bounds,
    @Nullable Coefficients start) {
  public ModelSpec with(PenaltySpec other) {
    return new ModelSpec(family, intercept, other, bounds, start);
  }

  public ModelSpec from(@Nullable Coefficients other) {
    return new ModelSpec(family, intercept, penalty, bounds, other);
  }
}
