package rpdg.solver;

import org.jspecify.annotations.Nullable;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;

/**
 * What only the paper's schedule can be told.
 *
 * @param steps the user's own steps for RPDG, held to Theorem 2; a corollary's when null
 * @param iterate which point becomes the model
 */
public record PaperOptions(Steps.@Nullable Constant steps, Iterate iterate) {
  public static final PaperOptions DEFAULT = new PaperOptions(null, Iterate.BEST);

  static PaperOptions of(Options given) {
    double[] steps = given.get(SolverEntries.PAPER_STEPS);
    if (steps.length != 0 && steps.length != 3) {
      throw new BadInputException(
          "paperSteps has %s values, but needs 3: tau, eta and alpha".formatted(steps.length));
    }
    return new PaperOptions(
        steps.length == 0 ? null : new Steps.Constant(steps[0], steps[1], steps[2]),
        given.constant(SolverEntries.PAPER_ITERATE, Iterate.class));
  }

  /** The points that the theorems speak of. */
  public enum Iterate {
    /** Whichever of the other two has the lower objective; the best seen if a fit is cut short. */
    BEST,
    LAST,
    /** The ergodic mean. */
    MEAN
  }
}
