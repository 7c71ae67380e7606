package rpdg.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import rpdg.option.Host;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.option.RunEntries;

/** A run's options from a plain map, as a program gives them. */
class OptionReaderTest {
  private static TrainingOptions train(Map<String, ?> given) {
    return new TrainingOptions(Host.TRAIN, OptionReader.read(Host.TRAIN, given));
  }

  @Test
  void typedValuesAndTextsMeanTheSame() {
    Map<String, ?> typed =
        Map.of(
            "input",
            "a",
            "reg_param",
            List.of(1, 0.5),
            "no_intercept",
            true,
            "header",
            false,
            "time_budget",
            5400,
            "folds",
            3,
            "ignore",
            List.of("id"));
    Map<String, ?> texts =
        Map.of(
            "input",
            "a",
            "reg-param",
            "1,0.5",
            "no-intercept",
            "true",
            "time-budget",
            "1.5h",
            "folds",
            "3",
            "ignore",
            "id");

    Options values = train(typed).values();
    assertThat(values.get(ModelEntries.STRENGTHS)).containsExactly(1, 0.5);
    assertThat(values.get(RunEntries.TIME_BUDGET)).isEqualTo(5400);
    assertThat(train(typed).recorded()).isEqualTo(train(texts).recorded());
  }

  @Test
  void whatIsRecordedRepeatsTheRunAndLeavesOutSparksSettings() {
    Map<String, Object> recorded =
        train(
                Map.of(
                    "input",
                    "a",
                    "loss",
                    "HUBER",
                    "time-budget",
                    "5000h",
                    "conf",
                    "spark.key=secret"))
            .recorded();

    assertThat(recorded)
        .containsOnlyKeys(
            "input", "label", "loss", "time-budget", "max-passes", "schedule", "method", "seed")
        .containsEntry("loss", "huber")
        .containsEntry("max-passes", 5000);
    assertThat(train(recorded).recorded()).isEqualTo(recorded);
  }

  @Test
  void aMistakeGetsTheCommandLinesMessage() {
    assertThatThrownBy(() -> train(Map.of("reg_parm", 1)))
        .hasMessageContaining("Did you mean '--reg-param'?");
    assertThatThrownBy(() -> train(Map.of("keep", 1)))
        .hasMessageContaining("Unknown option '--keep'");
    assertThatThrownBy(() -> train(Map.of("tol", -1)))
        .hasMessage("--tol must be 0 or more, not -1.0.");
    assertThatThrownBy(() -> train(Map.of("tol", List.of(1, 2))))
        .hasMessage("--tol takes only one value.");
    assertThatThrownBy(() -> train(Map.of("auto", "perhaps")))
        .hasMessageContaining("true or false");
  }

  @Test
  void whatAutoWillChooseMeetsAnotherOptionsNeed() {
    assertThat(train(Map.of("input", "a", "auto", true, "select", "one-se")).folded()).isTrue();
    assertThatThrownBy(
            () -> train(Map.of("input", "a", "auto", true, "select", "one-se", "reg-param", 1)))
        .hasMessage("--select has no meaning without --folds or --fold-column.");
  }
}
