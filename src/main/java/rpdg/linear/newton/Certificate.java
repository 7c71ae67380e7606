package rpdg.linear.newton;

import java.util.Optional;
import rpdg.linear.model.Point;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;

/** Gathers the evidence on how near the optimum the iterates of {@link ProximalNewton} are. */
public interface Certificate<S extends Step> {
  /**
   * Takes in a new iterate.
   *
   * @param decrease in the objective since the last; infinity if the two cannot be compared
   */
  void observe(Point point, double decrease, int iteration, Budget budget);

  /** Takes in the step from the latest iterate. */
  void assess(Point point, S step, Budget budget);

  /** Takes in that no length of that step lowers the objective. */
  default void assessStandstill(Point point, S step) {}

  /** Spends passes on a better dual point, if that is due in place of a step. Tells if it was. */
  default boolean repair(Point point, Budget budget) {
    return false;
  }

  /** The gap that a proof at the latest iterate can be expected to give; NaN if unknown. */
  default double expectedGap() {
    return Double.NaN;
  }

  /** Whether further steps can add nothing to the evidence. */
  boolean finished(Point point);

  /** The point that the latest step has proven, if it has. */
  default Optional<Candidate> provenPoint() {
    return Optional.empty();
  }
}
