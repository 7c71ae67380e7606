package rpdg.problem.glm;

/** The margin is a power of the mean, or its logarithm if the power is 0. */
public record PowerLink(double power) implements MeanLink {
  public static final PowerLink IDENTITY = new PowerLink(1);
  public static final PowerLink LOG = new PowerLink(0);
  public static final PowerLink INVERSE = new PowerLink(-1);
  public static final PowerLink SQRT = new PowerLink(0.5);

  public PowerLink {
    // Adding 0 turns -0 into 0.
    power += 0.0;
  }

  @Override
  public String label() {
    return NAMES.stream()
        .filter(name -> MeanLink.named(name).equals(this))
        .findFirst()
        .orElse("power " + power);
  }

  @Override
  public double mean(double margin) {
    return power == 0 ? Math.exp(margin) : raise(margin, 1 / power);
  }

  @Override
  public double derivative(double margin) {
    return power == 0 ? Math.exp(margin) : raise(margin, 1 / power - 1) / power;
  }

  @Override
  public double margin(double mean) {
    return power == 0 ? Math.log(mean) : raise(mean, power);
  }

  /** {@link Math#pow}, which is many times slower than the usual cases need. */
  public static double raise(double base, double exponent) {
    if (exponent == 0 || exponent == 1) {
      return exponent == 0 ? 1 : base;
    }
    if (Math.abs(exponent) == 2) {
      return exponent > 0 ? base * base : 1 / (base * base);
    }
    if (Math.abs(exponent) == 0.5) {
      return exponent > 0 ? Math.sqrt(base) : 1 / Math.sqrt(base);
    }
    return exponent == -1 ? 1 / base : Math.pow(base, exponent);
  }
}
