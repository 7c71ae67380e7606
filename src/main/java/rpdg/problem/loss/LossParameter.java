package rpdg.problem.loss;

/** A number that shapes a loss. */
public enum LossParameter {
  QUANTILE("quantile", 0.5, "between 0 and 1"),
  EPSILON("epsilon", 1.35, "above 1"),
  VARIANCE_POWER("variancePower", 1.5, "0, or 1 or more"),
  THETA("theta", NegativeBinomial.ESTIMATE, "above 0");

  private final String key;
  private final double byDefault;
  private final String range;

  LossParameter(String key, double byDefault, String range) {
    this.key = key;
    this.byDefault = byDefault;
    this.range = range;
  }

  /** Its name as a Param and in JSON. */
  public String key() {
    return key;
  }

  public double byDefault() {
    return byDefault;
  }

  /** Completes the sentence "It must be ...". */
  public String range() {
    return range;
  }

  public boolean accepts(double value) {
    return switch (this) {
      case QUANTILE -> value > 0 && value < 1;
      case EPSILON -> value > 1 && Double.isFinite(value);
      case VARIANCE_POWER -> value == 0 || (value >= 1 && Double.isFinite(value));
      case THETA -> value >= 0 && Double.isFinite(value);
    };
  }
}
