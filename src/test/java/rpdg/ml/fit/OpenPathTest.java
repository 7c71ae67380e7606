package rpdg.ml.fit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import rpdg.linear.folds.FoldError;

class OpenPathTest {
  /** The step at which the path ends on a curve of errors, or 60 if it takes all. */
  private static int end(IntToDoubleFunction curve, double stdError) {
    List<FoldError> errors = new ArrayList<>();
    do {
      int step = errors.size();
      errors.add(
          new FoldError(Math.pow(10, -step / 5.0), curve.applyAsDouble(step), stdError, 0, true));
    } while (errors.size() <= 60 && !OpenPath.ends(errors));
    return errors.size() - 1;
  }

  @Test
  void aLevelStartIsNoEndEvenIfTheSolversToleranceShakesIt() {
    IntToDoubleFunction hinge = step -> step < 25 ? 0.5 + 2e-5 * ((step + 2) % 4) : 0.4;
    assertThat(end(hinge, 0)).as("a decade after the fall").isEqualTo(30);
  }

  @Test
  void twoErrorsThatClearTheLeastEndIt() {
    assertThat(end(step -> 1 + 0.1 * Math.abs(step - 4), 0.06)).isEqualTo(7);
    assertThat(end(step -> 1 + 0.1 * step, 0.01)).as("a label of noise").isEqualTo(2);
  }
}
