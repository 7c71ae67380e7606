package rpdg.solver;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Draws components independently. Draw t depends on the seed and t alone, so a run can resume. */
public final class Sampler {
  private final double[] probabilities;
  private final double[] cumulative;
  private final long stream;

  public Sampler(double[] probabilities, long seed) {
    this.probabilities = probabilities;
    this.cumulative = probabilities.clone();
    for (int i = 1; i < cumulative.length; i++) {
      cumulative[i] += cumulative[i - 1];
    }
    this.stream = new SplittableRandom(seed).nextLong();
  }

  public int draw(long t) {
    int at = Arrays.binarySearch(cumulative, new SplittableRandom(stream + t).nextDouble());
    return Math.min(at < 0 ? -at - 1 : at, cumulative.length - 1);
  }

  public double probability(int component) {
    return probabilities[component];
  }
}
