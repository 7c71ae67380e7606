package rpdg.problem.loss;

/** The support vector machine's loss, {@code max(0, 1 - (2 label - 1) margin)}. */
public record Hinge(double width) implements Kinked {
  public Hinge() {
    this(1);
  }

  @Override
  public String name() {
    return "hinge";
  }

  @Override
  public double kink(double label) {
    return 2 * label - 1;
  }

  @Override
  public double leastSlope(double label) {
    return -label;
  }

  @Override
  public double greatestSlope(double label) {
    return 1 - label;
  }

  @Override
  public Hinge withWidth(double width) {
    return new Hinge(width);
  }

  @Override
  public double constantMargin(double meanLabel) {
    return 2 * meanLabel - 1;
  }

  @Override
  public Labels labels() {
    return Labels.BINARY;
  }
}
