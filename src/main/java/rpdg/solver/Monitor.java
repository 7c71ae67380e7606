package rpdg.solver;

import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** A fit's link to the outside. It is called on the fitting thread and changes no iterate. */
public interface Monitor {
  Monitor NONE = new Monitor() {};

  /** The counts that a fit adds to. What they hold already comes out of its budget. */
  default Work work() {
    return new Work();
  }

  /** Reports a finished stage. */
  default void progress(Progress progress) {}

  /** Passes on a fact that users want before a long run, such as the iteration bound. */
  default void note(String message) {}

  /** Asked after each stage, and within a long one. */
  default boolean outOfTime() {
    return false;
  }

  /**
   * Returns the checkpoint to continue from. One of another identity must be refused.
   *
   * @param identity this fit's, as a given format spells it
   */
  default Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
    return Optional.empty();
  }

  /**
   * Offers a checkpoint after a stage that did not converge.
   *
   * @param last whether the fit is about to stop for lack of time or passes
   */
  default void checkpoint(int stage, boolean last, Supplier<Checkpoint> checkpoint) {}
}
