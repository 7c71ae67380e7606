package rpdg.problem.loss;

/** The pinball loss, which is least where a share {@code level} of the labels lies below. */
public record Quantile(double level, double width) implements Kinked {
  public static final LossParameter LEVEL =
      new LossParameter(
          "quantile",
          0.5,
          "between 0 and 1",
          level -> level > 0 && level < 1,
          "The share of labels below the prediction.");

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
