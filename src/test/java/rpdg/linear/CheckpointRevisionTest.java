package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.StopReason;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class CheckpointRevisionTest {
  private final Rows rows = Rows.random(new Random(2), 300, 6, 0.6, Rows::coin);
  private final ModelSpec spec = Specs.model(new Logistic(), 1e-3, 0.5);
  private final List<String> notes = new ArrayList<>();
  private Optional<Checkpoint> stored = Optional.empty();

  private Outcome fit(int partitions, double passes) {
    Monitor monitor =
        new Monitor() {
          @Override
          public void note(String message) {
            notes.add(message);
          }

          @Override
          public Optional<Checkpoint> resume(IntFunction<Map<String, String>> identity) {
            stored.ifPresent(
                saved -> assertThat(identity.apply(saved.format())).isEqualTo(saved.identity()));
            return stored;
          }

          @Override
          public void checkpoint(int stage, boolean last, Supplier<Checkpoint> checkpoint) {
            stored = Optional.of(checkpoint.get());
          }
        };
    return rows.inMemory(partitions, Labels.BINARY, true)
        .trainer()
        .fit(spec, Specs.rpdg(1e-9, passes, 0), monitor)
        .outcome();
  }

  private void assertContinuesFromCoefficients(Outcome stopped, int partitions, String cause) {
    Outcome resumed = fit(partitions, 100);

    assertThat(notes).singleElement().asString().contains(cause, "continues from its coefficients");
    assertThat(resumed.stopReason()).isEqualTo(StopReason.GAP);
    assertThat(resumed.trace().get(stopped.last().stage()).objective())
        .isCloseTo(stopped.last().objective(), within(1e-14))
        .isLessThan(stopped.trace().get(0).objective());
  }

  @Test
  void anotherSolverNeedsNothingButTheCore() {
    Outcome stopped = fit(4, 6);
    stored =
        stored.map(
            old -> new Checkpoint(old.format(), old.identity(), old.core(), Map.of(), Map.of()));

    assertContinuesFromCoefficients(stopped, 4, "another release");
  }

  @Test
  void otherPartitionsAreNoReasonToRefuse() {
    assertContinuesFromCoefficients(fit(4, 6), 7, "another partitioning");
  }
}
