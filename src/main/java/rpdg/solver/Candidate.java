package rpdg.solver;

/**
 * A point that a schedule has evaluated.
 *
 * @param estimate of the objective less the optimum, where no gap exists; infinity if unknown
 */
public record Candidate(double[] x, double objective, double estimate) {
  /** A change in an objective below this share of it may be rounding alone. */
  public static final double NOISE = 1e-13;

  public Candidate(double[] x, double objective) {
    this(x, objective, Double.POSITIVE_INFINITY);
  }

  public Candidate withEstimate(double error) {
    return new Candidate(x, objective, error);
  }
}
