package rpdg.linear.entity;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Few vectors whose outer products add up to about those of many. Each of the many is added, with a
 * seeded sign, to one of the few, so only pairs that meet there leave an error, and that has mean
 * 0. Where there is room for all, nothing meets and the sum is exact.
 */
final class Probes {
  /** The rows times the vectors that cost next to nothing. */
  private static final int FREE_WORK = 1 << 20;

  /** A trace over n entities has a relative error near {@code sqrt(2 / vectors) / n}. */
  private static final int LEAST_PRODUCT = 2048;

  private static final int FEWEST = 8;

  private Probes() {}

  /** Adds a sign times one of the many vectors to a probe. */
  interface Summand {
    void addTo(double[] probe, int which, double sign);
  }

  /** Takes how many vectors there are, and the entities of the trace that they are for. */
  static List<double[]> of(int many, long entities, long rows, int length, Summand summand) {
    int count =
        (int)
            Math.min(many, Math.max(FEWEST, Math.max(FREE_WORK / rows, LEAST_PRODUCT / entities)));
    List<double[]> probes = Stream.generate(() -> new double[length]).limit(count).toList();
    SplittableRandom random = new SplittableRandom(many);
    for (int which = 0; which < many; which++) {
      summand.addTo(probes.get(which % count), which, random.nextBoolean() ? 1 : -1);
    }
    return probes;
  }
}
