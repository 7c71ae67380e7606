package rpdg.solver;

import org.jspecify.annotations.Nullable;

/**
 * What only the paper's schedule can be told.
 *
 * @param steps the user's own steps for RPDG, held to Theorem 2; a corollary's when null
 * @param iterate which point becomes the model
 */
public record PaperOptions(Steps.@Nullable Constant steps, Iterate iterate) {
  public static final PaperOptions DEFAULT = new PaperOptions(null, Iterate.BEST);

  /** The points that the theorems speak of. */
  public enum Iterate {
    /** Whichever of the other two has the lower objective; the best seen if a fit is cut short. */
    BEST,
    LAST,
    /** The ergodic mean. */
    MEAN
  }
}
