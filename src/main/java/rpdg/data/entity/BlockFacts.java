package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import rpdg.linalg.Vectors;
import rpdg.problem.entity.EffectTable;

/** What a fit asks of its blocks once, before or after its passes. */
public final class BlockFacts {
  private BlockFacts() {}

  /**
   * BlockTotals over the rows.
   *
   * @param localEntities those of the local term
   * @param squares for each effect, the weighted sum of its multipliers' squares
   */
  public record BlockTotals(
      long rows, long localEntities, double weight, double labels, double[] squares)
      implements Serializable {
    public BlockTotals plus(BlockTotals later) {
      return new BlockTotals(
          rows + later.rows,
          localEntities + later.localEntities,
          weight + later.weight,
          labels + later.labels,
          Vectors.plus(squares, 1, later.squares));
    }
  }

  public static BlockTotals totals(EntityBlock rows) {
    double[] squares = new double[rows.local + rows.inTail];
    for (int row = 0; row < rows.rows(); row++) {
      for (int k = 0; k < squares.length; k++) {
        squares[k] += rows.weights[row] * rows.multiplier(row, k) * rows.multiplier(row, k);
      }
    }
    return new BlockTotals(
        rows.rows(),
        rows.names.size(),
        Arrays.stream(rows.weights).sum(),
        Vectors.dot(rows.weights, rows.labels),
        squares);
  }

  /** For each effect, the sum of its values times the weights of the rows that have them. */
  public static double[] weighedEffects(
      Shards.Extended<EntityBlock, Elimination> shard, double[] x) {
    EntityBlock rows = shard.base();
    double[] sums = new double[rows.local + rows.inTail];
    for (int run = 0; run < rows.runCount(); run++) {
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        Projection.add(
            rows.weights[row], shard.added().effects, run * rows.local, sums, 0, rows.local);
        for (int k = 0; k < rows.inTail; k++) {
          sums[rows.local + k] +=
              rows.weights[row] * x[rows.head + rows.places[row * rows.inTail + k]];
        }
      }
    }
    return sums;
  }

  /** The local effects, each less a number. */
  public static EffectTable localEffects(
      Shards.Extended<EntityBlock, Elimination> shard, double[] less) {
    double[] effects = shard.added().effects.clone();
    int width = shard.base().local;
    Arrays.setAll(effects, at -> effects[at] - less[at % width]);
    return new EffectTable(shard.base().names, width, effects);
  }

  /** The diagonal of the inverse Hessian of each entity's local effects. */
  public static double[] localVariances(Shards.Extended<EntityBlock, Elimination> shard) {
    int width = shard.base().local;
    double[] variances = new double[shard.added().effects.length];
    Arrays.setAll(variances, at -> shard.added().inverses[at * width + at % width]);
    return variances;
  }

  /**
   * Tells which entities lie within one cluster. For each place in the tail it gives the least hash
   * of its rows' clusters in one way, and the complement of the greatest. A last pair is alike only
   * if each local entity has one cluster. The results of several blocks are merged by their minima.
   */
  public static long[] clusterRanges(EntityBlock rows, int way) {
    long[] ranges = new long[2 * (rows.tail + 1)];
    Arrays.fill(ranges, Long.MAX_VALUE);
    include(ranges, rows.tail, 0);
    for (int run = 0; run < rows.runCount(); run++) {
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        long cluster = rows.clusters[row * rows.ways + way];
        include(ranges, rows.tail, cluster - rows.clusters[rows.runs[run] * rows.ways + way]);
        for (int k = 0; k < rows.inTail; k++) {
          include(ranges, rows.places[row * rows.inTail + k], cluster);
        }
      }
    }
    return ranges;
  }

  private static void include(long[] ranges, int place, long hash) {
    ranges[2 * place] = Math.min(ranges[2 * place], hash);
    ranges[2 * place + 1] = Math.min(ranges[2 * place + 1], ~hash);
  }
}
