package rpdg.job.scoring;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.spark.Observation;

/** Numbers that follow a prediction on request: its interval, or what each term contributes. */
public interface ExtraColumns extends Serializable {
  /** Of two that differ only in case, the earlier keeps its name. */
  List<String> names();

  /** One for each name; NaN for an empty cell. */
  double[] values(Observation row, double[] margins);

  /**
   * The columns that were asked for. Refuses an interval that the model cannot give.
   *
   * @param level that of the interval; null for none
   */
  static List<ExtraColumns> of(
      TrainedModel model,
      @Nullable Double level,
      Supplier<Optional<ModelCovariance>> covariance,
      boolean explain) {
    List<ExtraColumns> all = new ArrayList<>();
    if (level != null) {
      all.add(MeanInterval.of(model, level, covariance));
    }
    if (explain) {
      all.add(Explanation.of(model));
    }
    return all;
  }
}
