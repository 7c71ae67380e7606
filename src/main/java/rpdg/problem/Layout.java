package rpdg.problem;

import java.io.Serializable;
import rpdg.linalg.Kernels;

/**
 * Where the parameters of a linear model are in the solver's vector x: for each output its
 * intercept and then its coefficients, and last the loss's scale if it has one. A model without an
 * intercept keeps that entry, with gradient 0.
 *
 * @param stride the parameters of one output
 */
public record Layout(int outputs, int stride, boolean intercept, boolean scale)
    implements Serializable {
  public int dimension() {
    return outputs * stride + (scale ? 1 : 0);
  }

  /** Takes out of a step what moves several classes all alike, and so changes no loss. */
  public void removeMeanOverOutputs(double[] x) {
    if (outputs == 1) {
      return;
    }
    double[] mean = new double[stride];
    for (int k = 0; k < outputs; k++) {
      Kernels.BEST.axpy(1.0 / outputs, x, k * stride, mean, 0, stride);
    }
    for (int k = 0; k < outputs; k++) {
      Kernels.BEST.axpy(-1, mean, 0, x, k * stride, stride);
    }
  }

  /** How many intercepts and coefficients there are. The loss's own parameter follows them. */
  public int coefficients() {
    return outputs * stride;
  }

  public int scaleIndex() {
    return coefficients();
  }

  /** The scale in a vector; 1 for a model without one. */
  public double scaleOf(double[] x) {
    return scale ? x[scaleIndex()] : 1;
  }
}
