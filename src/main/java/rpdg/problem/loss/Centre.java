package rpdg.problem.loss;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A slope for every row, around which a kink is smoothed. It is given as a recipe, so that a task
 * can always work it out again: the slopes that a model had under the smoothing before.
 *
 * @param key unique among the centres of one driver
 * @param model serialisable; gives the model on the stored rows
 */
public record Centre(long key, Supplier<double[]> model, Smoothable before)
    implements Serializable {
  /** The centre that this one follows, or null if that was 0. */
  public @Nullable Centre previous() {
    return before.centre();
  }
}
