package rpdg.solver;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** A way to find ever better points. The {@link Driver} decides when there have been enough. */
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

  /** Stores all that the next stage depends on. Only a schedule with checkpoints needs it. */
  default void save(State state) {
    throw new UnsupportedOperationException("This schedule takes no checkpoints");
  }

  /** Takes the place of {@link #start}, so that the fit goes on to the same bits. */
  default void restore(State state) {
    throw new UnsupportedOperationException("This schedule takes no checkpoints");
  }
}
