package rpdg.problem.loss;

/** What kind of prediction a margin becomes. {@link LossChoice#predict} makes it. */
public enum Link {
  /** The margin is the prediction. */
  IDENTITY,
  /** The margin is the logarithm of the predicted mean. */
  LOG,
  /** The prediction is the mean of a generalised linear model under any other link. */
  MEAN,
  /** Margins give the probabilities of two or more classes, and the likeliest is predicted. */
  LOGIT,
  /** The margin's sign picks one of two classes. */
  SIGN;

  public boolean classifies() {
    return this == LOGIT || this == SIGN;
  }
}
