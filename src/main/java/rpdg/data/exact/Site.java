package rpdg.data.exact;

import java.io.Serializable;
import java.util.List;
import rpdg.problem.Layout;
import rpdg.problem.loss.Expansion;
import rpdg.problem.loss.Family;

/**
 * Where, and to which problem, the exact sweeps expand the loss. Vectors here hold each output's
 * intercept and coefficients in turn, and last the scale if there is one.
 *
 * @param model gives the margins on the stored rows
 * @param totalWeight what the rows' weights are divided by
 * @param blocked steps that settled rows have blocked; a row that one of them unsettles is kept
 */
public record Site(
    Family family,
    Layout layout,
    double[] model,
    double totalWeight,
    Expansion.Easing easing,
    List<double[]> blocked)
    implements Serializable {
  /** The same, where a loss that is not convex gives its own second derivative. */
  public Site signed() {
    Expansion.Easing signed =
        new Expansion.Easing(
            easing.settled(), easing.barrier(), easing.exactMargin(), easing.exactLoss(), true);
    return new Site(family, layout, model, totalWeight, signed, blocked);
  }

  /** Huber's scale; 0 for any other loss. */
  double scale() {
    return layout.scale() ? model[layout.scaleIndex()] : 0;
  }
}
