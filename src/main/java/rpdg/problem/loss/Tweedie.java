package rpdg.problem.loss;

import java.util.Optional;
import rpdg.linalg.Elementary;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.TweedieDistribution;

/**
 * Half the unit deviance of a Tweedie distribution whose mean is {@code e^margin}.
 *
 * @param power the variance's power: 1 for Poisson, 2 for gamma, or between them
 */
public record Tweedie(double power) implements Loss {
  public static final LossParameter POWER =
      new LossParameter(
          "variancePower",
          1.5,
          "0, or 1 or more",
          power -> power == 0 || power >= 1,
          "The variance is mean^X.");

  public static final Tweedie POISSON = new Tweedie(1);
  public static final Tweedie GAMMA = new Tweedie(2);

  public Tweedie {
    if (!(power >= 1 && power <= 2)) {
      throw new IllegalArgumentException("The variance power must be from 1 to 2, not " + power);
    }
  }

  @Override
  public String name() {
    return "tweedie " + power;
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(new TweedieDistribution(power), PowerLink.LOG));
  }

  @Override
  public double value(double margin, double label) {
    if (label == 0) {
      return Math.exp((2 - power) * margin) / (2 - power);
    }
    // In terms of log(mean / label), so that a close fit loses no digits.
    double excess = margin - Math.log(label);
    return (power == 1 ? label : Math.pow(label, 2 - power))
        * (growth(2 - power, excess) - growth(1 - power, excess));
  }

  @Override
  public double slope(double margin, double label) {
    return Math.exp((2 - power) * margin) - pull(margin, label);
  }

  @Override
  public double curvature(double margin, double label) {
    return (2 - power) * Math.exp((2 - power) * margin) + (power - 1) * pull(margin, label);
  }

  @Override
  public void addCurvatures(Batch rows, double[] sums, int at) {
    double sum = 0;
    double squares = 0;
    for (int r = 0; power == 1 && r < rows.count; r++) {
      double curvature = rows.margins[r] + rows.labels[r];
      sum += rows.weights[r] * curvature;
      squares += rows.weights[r] * curvature * curvature;
    }
    sums[at] += sum;
    sums[at + 1] += squares;
  }

  @Override
  public double conjugate(double slope, double label) {
    // At the end of the slope's range the supremum is a limit.
    if (power == 1) {
      return Math.abs(slope) < label
          ? slope * (Math.log(label) - 1) + label * Elementary.xLogXAbove1(slope / label)
          : Elementary.xLogX(label + slope) - slope - Elementary.xLogX(label);
    }
    if (power == 2) {
      return slope * Math.log(label) + Elementary.xLogXAbove1(-slope) + slope;
    }
    return SlopeInverse.conjugate(this, slope, label);
  }

  @Override
  public double maxCurvature() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public double constantMargin(double meanLabel) {
    return meanLabel > 0 ? Math.log(meanLabel) : 0;
  }

  @Override
  public Labels labels() {
    return power == 2 ? Labels.POSITIVE : Labels.NON_NEGATIVE;
  }

  private double pull(double margin, double label) {
    return label == 0 || power == 1 ? label : label * Math.exp((1 - power) * margin);
  }

  /** {@code (e^(rate x) - 1) / rate}, with its limit at rate 0. */
  private static double growth(double rate, double x) {
    return rate == 0 ? x : Math.expm1(rate * x) / rate;
  }
}
