package rpdg.problem.loss;

/** The pinball loss, which is least where a share {@code level} of the labels lies below. */
public record Quantile(double level, double width) implements Kinked {
  public Quantile(double level) {
    this(level, 1);
  }

  @Override
  public String name() {
    return "quantile " + level;
  }

  @Override
  public double kink(double label) {
    return label;
  }

  @Override
  public double leastSlope(double label) {
    return -level;
  }

  @Override
  public double greatestSlope(double label) {
    return 1 - level;
  }

  @Override
  public Quantile withWidth(double width) {
    return new Quantile(level, width);
  }
}
