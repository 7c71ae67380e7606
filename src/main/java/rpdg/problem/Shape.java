package rpdg.problem;

import java.io.Serializable;
import rpdg.linalg.Kernels;

/**
 * Where things are in the vector x of a linear model: for each output its intercept and then its
 * coefficients, and last the scale if there is one. A model without an intercept keeps the place,
 * with gradient 0.
 *
 * @param stride the places of one output
 */
public record Shape(int outputs, int stride, boolean intercept, boolean scale)
    implements Serializable {
  public int dimension() {
    return outputs * stride + (scale ? 1 : 0);
  }

  /** Subtracts, from each place of each output, that place's mean over the outputs. */
  public void removeMeanOverOutputs(double[] x) {
    double[] mean = new double[stride];
    for (int k = 0; k < outputs; k++) {
      Kernels.BEST.axpy(1.0 / outputs, x, k * stride, mean, 0, stride);
    }
    for (int k = 0; k < outputs; k++) {
      Kernels.BEST.axpy(-1, mean, 0, x, k * stride, stride);
    }
  }

  public int scalePlace() {
    return outputs * stride;
  }
}
