package rpdg.solver;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A way to find ever better points. The {@link Driver} decides when there have been enough. When a
 * fit resumes, the schedule's {@link Saved} fields are restored, and it is not started.
 */
public interface Schedule {
  /**
   * Evaluates the first point, whatever the budget.
   *
   * @param resumed a feasible point to take in place of the schedule's own start
   */
  Candidate start(double @Nullable [] resumed, Budget budget);

  /** The objective at which {@link #start} began, if it took steps before its first point. */
  default OptionalDouble objectiveBeforeStart() {
    return OptionalDouble.empty();
  }

  /** The passes without which the next stage should not begin. */
  default double leastPasses() {
    return 0;
  }

  /** Takes a stage. Returns nothing if the budget refused, or no further stage could help. */
  Optional<Candidate> advance(Budget budget);

  /** Spends what is left of the budget on a fit that ends unfinished: a last point, or a proof. */
  default Optional<Candidate> conclude(Budget budget) {
    return Optional.empty();
  }

  /** A proven bound on an objective less the optimum; NaN where none exists. */
  double gap(double objective);

  /** Why the fit may end at its best point, if it may. */
  default Optional<StopReason> verdict(StoppingRule rule, Candidate point) {
    boolean proven = gap(point.objective()) <= rule.allowed(point.objective());
    return proven ? Optional.of(StopReason.GAP) : Optional.empty();
  }

  /** Whether the latest point takes the place of the best, even where that seemed better. */
  default boolean endsOnLatest() {
    return false;
  }
}
