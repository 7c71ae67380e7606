package rpdg.job;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.Appraisal.Baseline;
import rpdg.job.scoring.Metrics;
import rpdg.problem.loss.Measure;

/**
 * The reasons to doubt a run's model.
 *
 * @param all make its verdict amber
 * @param grave those of them that also keep it from being published
 * @param heldOut the error of the predictions that the user gets, beside a constant's
 * @param asFitted the same comparison, with the classes weighted as in the fit
 */
record Doubts(
    List<String> all, List<String> grave, @Nullable Baseline heldOut, @Nullable Showing asFitted) {

  /**
   * Gathers them.
   *
   * @param ofReview those that a look at the model's terms gave
   * @param ofSeparation why the model has no optimum, if it has none
   * @param training the model's metrics on its own rows
   */
  static Doubts of(
      Showing.Evidence evidence,
      List<String> ofReview,
      List<String> ofSeparation,
      Metrics training) {
    List<String> grave = new ArrayList<>(evidence.data().summary().doubts());
    List<String> mild = new ArrayList<>();
    Showing asFitted = evidence.weigh(true);
    Showing asUsed = evidence.fit().balanced() ? evidence.weigh(false) : asFitted;
    if (asFitted != null && !(asFitted.better() && asFitted.shown().beaten())) {
      (asFitted.better() ? mild : grave)
          .add(
              "On rows that it has not seen, the model is no better than a constant"
                  + (asFitted.shown().beaten() ? " but for chance. " : ". ")
                  + (evidence.folded() != null
                      ? "These columns may say nothing of the label, or need a curve, s(x), or a cross, a:b, in the formula."
                      : "It may have memorised its rows: let --auto choose the columns and the penalty."));
    } else if (asUsed != null && !asUsed.shown().beaten()) {
      mild.add(
          "Under --class-weight balanced the model predicts rare classes too often, and by its loss it is no better than a constant. Use it to rank rows, or leave that option out for probabilities.");
    }
    grave.addAll(ofReview);
    // A rare level with one class is in most real tables, and harms only its own rows.
    boolean wholly = training.values().getOrDefault(Measure.ACCURACY, 0.0) == 1;
    (wholly ? grave : mild).addAll(ofSeparation);
    return new Doubts(
        Stream.concat(grave.stream(), mild.stream()).toList(),
        List.copyOf(grave),
        asUsed == null ? null : asUsed.shown(),
        asFitted);
  }
}
