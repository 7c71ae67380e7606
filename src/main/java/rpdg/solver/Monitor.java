package rpdg.solver;

import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A fit's link to the outside. It is called on the fitting thread and changes no iterate. */
public interface Monitor {
  Monitor NONE = new Monitor() {};

  /** Reports a finished stage. */
  default void progress(Progress progress) {}

  /** Passes on a fact that users want before a long run, such as the iteration bound. */
  default void note(String message) {}

  /** Asked after each stage. */
  default boolean outOfTime() {
    return false;
  }

  /** Returns the state to continue from. A state of another identity must be refused. */
  default Optional<Snapshot> resume(Map<String, String> identity) {
    return Optional.empty();
  }

  /**
   * Offers the state after a stage that did not converge.
   *
   * @param last whether the fit is about to stop for lack of time or passes
   */
  default void checkpoint(int stage, boolean last, Supplier<Snapshot> snapshot) {}
}
