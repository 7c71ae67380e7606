package rpdg.solver;

import java.util.Optional;

/**
 * When a point is good enough.
 *
 * @param relative the error allowed, as a share of the objective
 * @param absolute the error allowed beyond that
 * @param separable an objective this low shows that the classes are separable
 * @param exactFit an objective this low is 0 but for rounding
 */
public record StoppingRule(double relative, double absolute, double separable, double exactFit) {
  /** For an objective of any sign, of which nothing more is known. */
  public static StoppingRule absolute(double error) {
    return new StoppingRule(0, error, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
  }

  public double allowed(double objective) {
    return absolute + relative * objective;
  }

  /** Why a fit may end at a point, if it may. A proof outranks every other reason. */
  public Optional<StopReason> verdict(Candidate point, double gap) {
    double objective = point.objective();
    if (gap <= allowed(objective)) {
      return Optional.of(StopReason.GAP);
    } else if (objective <= separable) {
      return Optional.of(StopReason.SEPARABLE);
    } else if (objective <= exactFit) {
      return Optional.of(StopReason.EXACT_FIT);
    }
    boolean estimated = Double.isNaN(gap) && point.estimate() <= allowed(objective);
    return estimated ? Optional.of(StopReason.ESTIMATE) : Optional.empty();
  }
}
