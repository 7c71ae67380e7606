package rpdg.linear.inference;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import rpdg.data.inference.ClusterScores.ClusterSums;
import rpdg.data.inference.FittedModel;
import rpdg.linalg.Vectors;

/**
 * The rows' clusters, of which each row has one in each of several ways.
 *
 * @param sums adds up all rows' scores by the clusters that some ways make together, given a bit
 *     for each of those ways
 */
public record Clustering(int ways, BiFunction<FittedModel, Integer, ClusterSums> sums) {
  /** A hash of the cluster that some ways make together, given a row's hash in each way. */
  public static long key(long[] hashes, int some) {
    long key = 0;
    for (int way = 0; way < hashes.length; way++) {
      key = (some >> way & 1) == 1 ? key * 0x9E3779B97F4A7C15L + hashes[way] : key;
    }
    return key;
  }

  /** One way. */
  public static Clustering of(Function<FittedModel, ClusterSums> sums) {
    return new Clustering(1, (fit, ways) -> sums.apply(fit));
  }

  /**
   * The sums of all ways together.
   *
   * @param fewest those of the way with the fewest clusters, which limits what the errors show
   */
  record Combined(double[] sums, ClusterSums fewest) {}

  /**
   * Counts each pair of rows that share any cluster once, by inclusion and exclusion (Cameron,
   * Gelbach and Miller, 2011).
   */
  Combined combine(FittedModel fit) {
    ClusterSums fewest = sums.apply(fit, 1);
    double[] total = fewest.sums();
    for (int some = 2; some < 1 << ways; some++) {
      ClusterSums next = sums.apply(fit, some);
      total = Vectors.plus(total, Integer.bitCount(some) % 2 == 1 ? 1 : -1, next.sums());
      fewest = next.clusters() < fewest.clusters() ? next : fewest;
    }
    return new Combined(total, fewest);
  }

  /** Those differences can leave a covariance negative eigenvalues, which become 0 as in fixest. */
  double[] repaired(double[] covariance, int order) {
    if (ways == 1 || order == 0) {
      return covariance;
    }
    RealMatrix matrix = MatrixUtils.createRealMatrix(order, order);
    for (int at = 0; at < covariance.length; at++) {
      int i = at / order;
      int j = at % order;
      matrix.setEntry(i, j, covariance[Math.max(i, j) * order + Math.min(i, j)]);
    }
    EigenDecomposition parts = new EigenDecomposition(matrix);
    double[] repaired = covariance.clone();
    for (int k = 0; k < order; k++) {
      double value = parts.getRealEigenvalue(k);
      double[] vector = parts.getEigenvector(k).toArray();
      for (int at = 0; value < 0 && at < repaired.length; at++) {
        repaired[at] -= value * vector[at / order] * vector[at % order];
      }
    }
    return repaired;
  }
}
