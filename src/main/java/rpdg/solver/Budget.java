package rpdg.solver;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The passes and the time that a fit may take. It remembers which of them ran out. */
public final class Budget {
  /** Abandons a stage that the budget has no room to finish. The {@link Driver} catches it. */
  public static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Work work;
  private final double maxPasses;
  private final Monitor monitor;
  private @Nullable StopReason exhausted;

  public Budget(Work work, double maxPasses, Monitor monitor) {
    this.work = work;
    this.maxPasses = maxPasses;
    this.monitor = monitor;
  }

  Work work() {
    return work;
  }

  public double passesSpent() {
    return work.passes();
  }

  public double passesLeft() {
    return maxPasses - work.passes();
  }

  /** For work that a fit cannot go on without. A refusal becomes the stop reason. */
  public boolean allows(double passes) {
    boolean allowed = passes <= passesLeft();
    exhausted = allowed ? exhausted : StopReason.MAX_PASSES;
    return allowed;
  }

  /** Asks the monitor. A refusal becomes the stop reason. */
  public boolean hasTime() {
    boolean late = monitor.outOfTime();
    exhausted = late ? StopReason.TIME_BUDGET : exhausted;
    return !late;
  }

  /** What ran out, if anything has. */
  public Optional<StopReason> exhausted() {
    return Optional.ofNullable(exhausted);
  }
}
