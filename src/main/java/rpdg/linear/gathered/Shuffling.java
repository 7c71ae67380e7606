package rpdg.linear.gathered;

import java.util.SplittableRandom;
import org.apache.commons.lang3.ArrayUtils;

/** Sweeps converge far sooner in a random order, since stored neighbours are too much alike. */
final class Shuffling {
  private Shuffling() {}

  /** Shuffles in place. */
  static int[] of(int[] members, SplittableRandom random) {
    for (int i = members.length - 1; i > 0; i--) {
      ArrayUtils.swap(members, i, random.nextInt(i + 1));
    }
    return members;
  }
}
