package rpdg.linear.newton;

import java.util.Optional;
import rpdg.solver.Budget;

/** The direction d of a {@link ProximalNewton} iteration. */
public interface Step {
  /** The fall of the objective over the whole step, were f linear. It is 0 at the optimum. */
  double descent();

  /**
   * The logarithm of the product of B's diagonal, where a fall in that shows progress; else NaN.
   */
  default double logCurvature() {
    return Double.NaN;
  }

  /** The line search. Returns nothing if it finds no length worth keeping. */
  Optional<Move> search(Budget budget);
}
