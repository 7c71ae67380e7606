package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Several vectors like the driver's, side by side: all their first entries, then all their second.
 *
 * @param head empty where it is 0 in all of them
 */
public record Bundle(int count, double[] head, double[] tail) implements Serializable {
  /** Takes vectors whose heads have some length, or tails alone if that is 0. */
  public static Bundle of(List<double[]> vectors, int head) {
    int length = vectors.get(0).length;
    return new Bundle(
        vectors.size(), interleaved(vectors, 0, head), interleaved(vectors, head, length));
  }

  private static double[] interleaved(List<double[]> vectors, int from, int to) {
    int count = vectors.size();
    double[] all = new double[Math.multiplyExact(to - from, count)];
    for (int j = 0; j < count; j++) {
      double[] vector = vectors.get(j);
      for (int i = from; i < to; i++) {
        all[(i - from) * count + j] = vector[i];
      }
    }
    return all;
  }

  /** One of some vectors that lie side by side in an array. */
  public static double[] one(double[] all, int count, int which) {
    double[] vector = new double[all.length / count];
    Arrays.setAll(vector, i -> all[i * count + which]);
    return vector;
  }

  /** The Hessian of the loss in the tail, with the local effects eliminated, times each tail. */
  public double[] curvatureTimes(Shards.Extended<EntityBlock, Elimination> shard) {
    Projection projection = new Projection(shard.base(), shard.added(), count);
    double[] product = new double[tail.length];
    for (int run = 0; run < shard.base().runCount(); run++) {
      projection.of(run, this);
      projection.addCurvatures(run, product);
    }
    return product;
  }
}
