package rpdg.solver;

/** The paper's step parameters, for iterations t = 1, 2, ... */
public interface Steps {
  /** The weight of the dual prox-function: how far the gradient's point lags. */
  double tau(long t);

  /** The weight of the primal prox-function: the inverse of the step length. */
  double eta(long t);

  /** The primal extrapolation. */
  double alpha(long t);

  /** The same parameters in every iteration, as Theorems 1a and 2 have them. */
  record Constant(double tau, double eta, double alpha) implements Steps {
    @Override
    public double tau(long t) {
      return tau;
    }

    @Override
    public double eta(long t) {
      return eta;
    }

    @Override
    public double alpha(long t) {
      return alpha;
    }
  }
}
