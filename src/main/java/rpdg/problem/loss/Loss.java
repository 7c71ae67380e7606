package rpdg.problem.loss;

import java.io.Serializable;
import java.util.Optional;
import rpdg.problem.glm.Glm;

/**
 * A function of a row's margin, convex unless it says otherwise, whose infimum is 0 for every
 * label. Classes are labelled 0 and 1.
 */
public interface Loss extends Serializable {
  /** Names the function and any number that shapes it. Checkpoints store it: never change it. */
  String name();

  /** The value, which may overflow to infinity. */
  double value(double margin, double label);

  /** The derivative in the margin. */
  double slope(double margin, double label);

  /** The second derivative in the margin. */
  double curvature(double margin, double label);

  /**
   * Whether the loss is convex. One that is not gets no gap. Its {@link #curvature} is a positive
   * stand-in for the second derivative, and its conjugate is never asked for.
   */
  default boolean convex() {
    return true;
  }

  /** The {@link #curvature}, unless that is a stand-in. */
  default double secondDerivative(double margin, double label) {
    return curvature(margin, label);
  }

  /** Whether margins must be above 0. At any other the value is infinite. */
  default boolean positiveMargins() {
    return false;
  }

  /** The convex conjugate, at a slope that the loss takes or at any between that and 0. */
  double conjugate(double slope, double label);

  /** The greatest curvature, or infinity where there is none. */
  double maxCurvature();

  /**
   * About how far a margin moves before the curvature there is quite different; infinity for a
   * quadratic.
   */
  default double curvatureRange() {
    return 1;
  }

  /** The same for one row. Over half of it, the curvature keeps half its size. */
  default double curvatureRange(double margin, double label) {
    return curvatureRange() * marginUnit(margin);
  }

  /** What the range counts in: 1, or the margin's own size where that is a power of the mean. */
  default double marginUnit(double margin) {
    return 1;
  }

  /** The way that a margin can go for ever without raising the loss: 1, -1, or 0 for neither. */
  default int outward(double label) {
    return labels().outward(label);
  }

  /** The best constant margin for labels with this mean, or a rough guess at it. */
  default double constantMargin(double meanLabel) {
    return meanLabel;
  }

  /** The labels that the loss is defined for. */
  default Labels labels() {
    return Labels.REAL;
  }

  /**
   * The model of whose unit deviance this is half, if any. Only such a loss has standard errors.
   */
  default Optional<Glm> glm() {
    return Optional.empty();
  }

  /**
   * Takes a batch whose margins are now slopes, and adds up its weighted curvatures at a parameter
   * and their squares at the next. That often saves a proof its pass. Override it only if, for any
   * d from -1 to 1, the line of slope {@code slope + d curvature} that supports the loss lies
   * within {@code d^2 curvature} of it at the margin.
   */
  default void addCurvatures(Batch rows, double[] sums, int at) {}

  /** Sets the batch's values, and replaces its margins with slopes. Override it to share work. */
  default void valuesAndSlopes(Batch rows) {
    for (int r = 0; r < rows.count; r++) {
      rows.values[r] = value(rows.margins[r], rows.labels[r]);
      rows.margins[r] = slope(rows.margins[r], rows.labels[r]);
    }
  }
}
