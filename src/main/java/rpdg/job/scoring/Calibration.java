package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/** Actual against expected, for rows in the order of their predictions. */
final class Calibration implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int GROUPS = 10;
  private static final int SIZE = 0;
  private static final int ACTUAL = 1;
  private static final int EXPECTED = 2;

  private final Auc ranked = new Auc(1);

  /** Takes a score that rises with what is expected for a unit of size. */
  void add(double score, Experience row) {
    ranked.add(score, SIZE, row.size());
    ranked.add(score, ACTUAL, row.actual());
    ranked.add(score, EXPECTED, row.expected());
  }

  void merge(Calibration other) {
    ranked.merge(other.ranked);
  }

  Experience total() {
    return Stream.of(ranked.ascending())
        .map(bin -> new Experience(bin[SIZE], bin[ACTUAL], bin[EXPECTED]))
        .reduce(Experience.NONE, Experience::plus);
  }

  /**
   * How far actual is from expected, for a unit of size, within ten groups of equal size. Rows of
   * equal score stay together, in the group that their middle falls into.
   */
  double error() {
    double size = total().size();
    double[] excess = new double[GROUPS];
    double passed = 0;
    for (double[] bin : ranked.ascending()) {
      int group = (int) (GROUPS * (passed + bin[SIZE] / 2) / size);
      excess[Math.min(group, GROUPS - 1)] += bin[ACTUAL] - bin[EXPECTED];
      passed += bin[SIZE];
    }
    return Arrays.stream(excess).map(Math::abs).sum() / size;
  }

  /**
   * Twice the area between the diagonal and the Lorenz curve of actual against size. That curve is
   * a ROC curve whose negatives are the sizes.
   */
  double gini() {
    return 2 * ranked.value() - 1;
  }
}
