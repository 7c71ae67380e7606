package rpdg.solver;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/**
 * The loop, on a schedule whose objectives are given. Its lower bound is 1, and a stage one pass.
 */
class DriverTest {
  private static final StoppingRule RULE = new StoppingRule(0.01, 0, -1, -1);

  private final List<Snapshot> saved = new ArrayList<>();

  private static final class Scripted implements Schedule {
    final Work work = new Work();
    final double[] objectives;
    @Saved int at;

    Scripted(double... objectives) {
      this.objectives = objectives;
    }

    private Candidate read() {
      work.add(1, 1);
      return new Candidate(new double[] {at}, objectives[at]);
    }

    @Override
    public Candidate start(double[] resumed, Budget budget) {
      at = resumed == null ? 0 : (int) resumed[0];
      return read();
    }

    @Override
    public Optional<Candidate> advance(Budget budget) {
      if (at + 1 == objectives.length || !budget.allows(1)) {
        return Optional.empty();
      }
      at++;
      return Optional.of(read());
    }

    @Override
    public double gap(double objective) {
      return objective - 1;
    }
  }

  private Minimum run(Scripted schedule, double passes, Monitor monitor, Optional<Snapshot> from) {
    Snapshots snapshots =
        new Snapshots() {
          @Override
          public Optional<Snapshot> latest() {
            return from;
          }

          @Override
          public void offer(int stage, boolean last, Supplier<Snapshot> snapshot) {
            if (last) {
              saved.add(snapshot.get());
            }
          }
        };
    return new Driver(RULE, schedule.work, passes, monitor, snapshots).minimise(schedule);
  }

  private Minimum run(double passes, Optional<Snapshot> from) {
    return run(new Scripted(9, 2, 5, 3, 1.005, 1), passes, Monitor.NONE, from);
  }

  @Test
  void theFirstProvenPointEndsTheFit() {
    Minimum found = run(99, Optional.empty());

    assertThat(found.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(found.x()).containsExactly(4);
    assertThat(found.outcome().trace())
        .extracting(Progress::objective)
        .containsExactly(9.0, 2.0, 5.0, 3.0, 1.005);
  }

  @Test
  void aSpentBudgetReturnsTheBestPoint() {
    Minimum found = run(4, Optional.empty());

    assertThat(found.outcome().stopReason()).isEqualTo(StopReason.MAX_PASSES);
    assertThat(found.x()).containsExactly(1);
    assertThat(found.outcome().last())
        .extracting(Progress::objective, Progress::passes)
        .containsExactly(2.0, 4.0);
  }

  @Test
  void timeAndStallsAreNamed() {
    Monitor late =
        new Monitor() {
          @Override
          public boolean outOfTime() {
            return true;
          }
        };

    assertThat(run(new Scripted(9, 1), 9, late, Optional.empty()).outcome().stopReason())
        .isEqualTo(StopReason.TIME_BUDGET);
    assertThat(run(new Scripted(9, 8), 9, Monitor.NONE, Optional.empty()).outcome().stopReason())
        .isEqualTo(StopReason.STALLED);
    assertThat(saved).hasSize(1);
  }

  @Test
  void aSnapshotResumesByItsStateOrElseFromItsBestPoint() {
    run(4, Optional.empty());
    Snapshot whole = saved.get(0);
    Snapshot core = new Snapshot(whole.best(), whole.trace(), null);

    assertThat(run(99, Optional.of(whole)).outcome().last().passes()).isEqualTo(5);
    assertThat(run(99, Optional.of(core)).outcome().trace())
        .extracting(Progress::objective)
        .containsExactly(9.0, 2.0, 5.0, 2.0, 5.0, 3.0, 1.005);
    assertThat(run(4, Optional.of(whole)).x()).containsExactly(1);
  }

  @Test
  void aToleranceIsAShareOfWhatAPointCanChange() {
    StoppingRule rule = new StoppingRule(0.5, 0, -1, -1, 100, 8);

    assertThat(rule.allowed(104)).isEqualTo(2);
    assertThat(rule.allowed(1e9)).isEqualTo(4);
  }
}
