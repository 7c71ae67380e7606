package rpdg.solver;

import java.util.Optional;
import java.util.function.Supplier;

/** Where the {@link Driver} leaves its snapshots, and finds that of an earlier run. */
public interface Snapshots {
  Snapshots NONE = new Snapshots() {};

  default Optional<Snapshot> latest() {
    return Optional.empty();
  }

  /** See {@link Monitor#checkpoint}. */
  default void offer(int stage, boolean last, Supplier<Snapshot> snapshot) {}
}
