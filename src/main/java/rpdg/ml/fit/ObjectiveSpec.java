package rpdg.ml.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.PenaltySpec.Scaling;

/**
 * The part of an objective that depends on the estimator and the data.
 *
 * @param classes the classes that the model predicts; 0 for a regression
 * @param multinomial whether there is a row for each class
 * @param scaling the columns' scale under standardization
 * @param l2Divisor what the L2 term is divided by
 * @param intercepts where the label is constant, those that fit it exactly with no coefficient
 */
public record ObjectiveSpec(
    Family family,
    int classes,
    boolean multinomial,
    Scaling scaling,
    double l2Divisor,
    double @Nullable [] intercepts,
    List<String> warnings) {

  static ObjectiveSpec of(Family family) {
    return classifier(family, 0, false);
  }

  static ObjectiveSpec classifier(Family family, int classes, boolean multinomial) {
    return new ObjectiveSpec(family, classes, multinomial, Scaling.SAMPLE, 1, null, List.of());
  }

  /** The rows of coefficients. */
  int outputs() {
    return multinomial ? classes : 1;
  }

  ObjectiveSpec scaled(Scaling scaling, double l2Divisor) {
    return new ObjectiveSpec(
        family, classes, multinomial, scaling, l2Divisor, intercepts, warnings);
  }

  ObjectiveSpec solvedBy(double[] intercepts) {
    return new ObjectiveSpec(
        family, classes, multinomial, scaling, l2Divisor, intercepts, warnings);
  }

  ObjectiveSpec warning(String text) {
    return new ObjectiveSpec(
        family, classes, multinomial, scaling, l2Divisor, intercepts, List.of(text));
  }
}
