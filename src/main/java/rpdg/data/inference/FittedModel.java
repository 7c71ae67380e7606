package rpdg.data.inference;

import java.io.Serializable;

/**
 * Where, and in which columns, the sums of this package are taken.
 *
 * @param model gives the margins on the stored rows
 */
public record FittedModel(Likelihood likelihood, double[] model, Regressors regressors)
    implements Serializable {
  /** The length of a score: the variables, then the weight. */
  public int scoreLength() {
    return regressors.size() + 1;
  }
}
