package rpdg.data.block;

import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Gathers {@link Moments} in a separate run for each size of weight. In one run, a very heavy row
 * would round away all that the light ones add to a variance.
 */
final class GradedMoments {
  /** Weights share a run if their binary exponents agree in all but this many bits. */
  private static final int GRADE_BITS = 4;

  private final int width;
  private final Map<Integer, RunningMoments> runs = new TreeMap<>();
  private @Nullable RunningMoments latest;
  private int latestGrade;

  GradedMoments(int width) {
    this.width = width;
  }

  /** The run for a row of this weight. */
  RunningMoments of(double weight) {
    int grade = (Math.getExponent(weight) + (1 << GRADE_BITS) / 2) >> GRADE_BITS;
    if (latest == null || grade != latestGrade) {
      latest = runs.computeIfAbsent(grade, absent -> new RunningMoments(width));
      latestGrade = grade;
    }
    return latest;
  }

  Moments finish() {
    return runs.values().stream().map(RunningMoments::finish).reduce(Moments.NONE, Moments::merge);
  }
}
