package rpdg.problem.loss;

/**
 * A loss with a positive parameter that a fit can estimate by maximum likelihood, in turns with the
 * coefficients. That takes few turns where the two are orthogonal in expectation.
 */
public interface Estimable extends Loss {
  double parameter();

  /** Whether the fit chooses the parameter, so that this one is only its latest value. */
  boolean estimated();

  Estimable with(double parameter, boolean estimated);

  /**
   * Adds a row's weighted first and second derivative of the log-likelihood in the parameter's log.
   */
  void addParameterDerivatives(double margin, double label, double weight, double[] sums);

  /**
   * Minus the log-likelihood, less the {@link #value}. Only that sum can compare two parameters.
   */
  double leastLogLoss(double label);

  /** The value that stands for an infinite parameter. */
  double greatestParameter(double meanLabel);

  /** What to tell a user whose estimate is infinite. */
  String infiniteEstimate();
}
