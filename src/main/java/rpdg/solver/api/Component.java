package rpdg.solver.api;

import java.io.Serializable;
import java.util.OptionalDouble;

/**
 * A convex function f_i with a Lipschitz gradient on the whole space, since RPDG also reads it
 * outside X. Its methods must be pure and leave their arguments unchanged.
 */
public interface Component extends Serializable {
  double value(double[] x);

  /** Returns the gradient in a new array. */
  double[] gradient(double[] x);

  /**
   * L_i or a bound on it, in the geometry's norm. Without one the solver estimates it, and begins
   * again whenever a step proves the estimate too low.
   */
  default OptionalDouble lipschitz() {
    return OptionalDouble.empty();
  }
}
