package rpdg.problem;

import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Family;

/**
 * A linear model to fit: the weighted mean of the family's loss plus the penalty, within bounds.
 *
 * @param start where to start from; the best model without features when null
 */
public record ModelSpec(
    Family family,
    boolean intercept,
    Penalty penalty,
    Bounds bounds,
    @Nullable Coefficients start) {}
