package rpdg.solver;

/** A point that a schedule has evaluated. */
public record Candidate(double[] x, double objective) {
  /** A change in an objective below this share of it may be rounding alone. */
  public static final double NOISE = 1e-13;

  /** Worse than any point. */
  public static final Candidate NONE = new Candidate(new double[0], Double.POSITIVE_INFINITY);

  /** Of two points that differ by rounding alone, the later counts as the better. */
  public boolean improvesOn(Candidate earlier) {
    return objective <= earlier.objective + NOISE * Math.abs(earlier.objective);
  }
}
