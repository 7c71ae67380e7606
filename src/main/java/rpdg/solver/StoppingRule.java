package rpdg.solver;

/**
 * When a point is good enough.
 *
 * @param relative the error allowed, as a share of the objective
 * @param absolute the error allowed beyond that
 * @param separable an objective this low suggests that the labels are separable
 * @param exactFit an objective this low suggests that every row is fitted exactly
 * @param constant a part of the objective that no point can change
 * @param ceiling the most of the rest that the relative error is a share of
 */
public record StoppingRule(
    double relative,
    double absolute,
    double separable,
    double exactFit,
    double constant,
    double ceiling) {
  public StoppingRule(double relative, double absolute, double separable, double exactFit) {
    this(relative, absolute, separable, exactFit, 0, Double.POSITIVE_INFINITY);
  }

  /** For an objective of any sign, of which nothing more is known. */
  public static StoppingRule absolute(double error) {
    return new StoppingRule(0, error, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);
  }

  /** The part of an objective that counts for the tolerance. */
  public double size(double objective) {
    return Math.min(objective - constant, ceiling);
  }

  public double allowed(double objective) {
    return absolute + relative * size(objective);
  }

  /** The same rule, allowing a factor less. */
  public StoppingRule tighter(double factor) {
    return new StoppingRule(
        relative / factor, absolute / factor, separable, exactFit, constant, ceiling);
  }
}
