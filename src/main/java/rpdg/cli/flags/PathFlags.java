package rpdg.cli.flags;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rpdg.ml.fit.Trainer;
import rpdg.problem.BadInputException;

/** A sequence of penalties, each fitted from the last. */
public final class PathFlags {
  private static final double DEFAULT_MIN_RATIO = 1e-3;
  private static final int LONGEST = 10_000;

  @Option(
      names = "--path",
      order = 250,
      paramLabel = "N",
      description = "Fit N penalties, down from the least that zeroes every coefficient.")
  private @Nullable Integer count;

  @Option(
      names = "--path-min-ratio",
      order = 251,
      paramLabel = "R",
      description = "The path's last penalty over its first (0.001).")
  private @Nullable Double minRatio;

  /** Refuses values that make no sense, alone or beside the given penalties. */
  public void check(List<Double> given) {
    if (count != null && !given.isEmpty()) {
      throw new BadInputException("Give only one of --path and --reg-param.");
    }
    if (count == null && minRatio != null) {
      throw new BadInputException("--path-min-ratio has no meaning without --path.");
    }
    if (count != null) {
      Checks.require(count >= 1 && count <= LONGEST, "--path", "from 1 to " + LONGEST, count);
    }
    if (minRatio != null) {
      Checks.require(minRatio > 0 && minRatio < 1, "--path-min-ratio", "between 0 and 1", minRatio);
    }
  }

  /** The penalties to fit, the strongest first. Cross-validation needs none to be given. */
  public double[] regParams(List<Double> given, Trainer<?> trainer, boolean folds) {
    if (count != null) {
      return trainer.regParams(count, Objects.requireNonNullElse(minRatio, DEFAULT_MIN_RATIO));
    }
    return given.isEmpty() && !folds
        ? new double[] {0}
        : given.stream().distinct().sorted(Comparator.reverseOrder()).mapToDouble(v -> v).toArray();
  }
}
