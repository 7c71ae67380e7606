package rpdg.solver;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import rpdg.problem.Coefficients;

/**
 * A linear fit as it is stored. The identity and the core mean the same in every release. The state
 * means something only to a solver of the same revision.
 *
 * @param format the version of the stored format, which fixes the identity's keys and spellings
 * @param identity the data and each option that the fit is of, under names that users know
 * @param core null in format 1, where it must be worked out from the state
 * @param revision all that the state's meaning, or the bits that follow from it, depend on
 */
public record Checkpoint(
    int format,
    Map<String, String> identity,
    @Nullable Core core,
    Map<String, String> revision,
    Map<String, double[]> state) {
  /** The format that this release writes. */
  public static final int FORMAT = 2;

  /**
   * What any solver can go on from.
   *
   * @param coefficients the best so far, in the data's units
   * @param trace the stages so far; the last has the counts
   */
  public record Core(Coefficients coefficients, List<Progress> trace) {}

  public Checkpoint withIdentity(Map<String, String> other) {
    return new Checkpoint(format, other, core, revision, state);
  }
}
