package rpdg.data.inference;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import rpdg.data.block.Block;
import rpdg.data.sweep.OuterProducts;

/**
 * The sum of the outer products of the clusters' scores, in two steps with a shuffle between them.
 * Each cluster belongs to a bucket. Neither step holds more than a bucket's worth of scores. The
 * rows that {@link Influence} samples travel with their cluster's score.
 */
public record ClusterScores(FittedModel fit, int buckets) implements Serializable {
  /** The entries of scores that a task holds at once, at 12 bytes each. */
  public static final int BUCKET_ENTRIES = 1 << 21;

  /**
   * What both steps found.
   *
   * @param sums as those of a {@link ScoreSweep}
   */
  public record ClusterSums(double[] sums, long clusters) {}

  /**
   * The first step: sums the scores of a run of rows by cluster, and starts a new run when they
   * fill the memory. Each element holds one run's sums, by bucket.
   *
   * @param clusters a well-mixed hash of each row's cluster
   */
  public Iterator<List<KeyedVectors>> scatter(Iterator<Block> blocks, long[] clusters) {
    FittedRows rows = new FittedRows(fit, blocks);
    Influence.LeverageSampler sampler = fit.knownInfluence().new LeverageSampler();
    return new Iterator<>() {
      private int read;

      @Override
      public boolean hasNext() {
        return read < clusters.length;
      }

      @Override
      public List<KeyedVectors> next() {
        KeyedVectors run = new KeyedVectors();
        KeyedVectors.SumSink sampled = run::addApart;
        while (rows.next()) {
          sampler.offer(clusters[read], rows, sampled);
          rows.score();
          Regressors.RegressorRow score = rows.entries;
          run.add(clusters[read++], score.variables, score.values, score.count);
          if (run.entries() >= BUCKET_ENTRIES) {
            break;
          }
        }
        return byBucket(run);
      }
    };
  }

  private List<KeyedVectors> byBucket(KeyedVectors run) {
    List<KeyedVectors> parts = Stream.generate(KeyedVectors::new).limit(buckets).toList();
    run.forEachSum(
        fit.scoreLength(),
        (key, indices, values, count) ->
            parts.get(bucket(key)).addApart(key, indices, values, count),
        (key, indices, values, count) -> parts.get(bucket(key)).add(key, indices, values, count));
    return parts.stream().map(KeyedVectors::trimmed).toList();
  }

  /** The low bits of a key place it in a hash table, so the high ones choose the bucket. */
  private int bucket(long key) {
    return (int) ((key >>> 32) % buckets);
  }

  /** That of the second step's result: the sums, and a count. Tasks' results are added up. */
  public int length() {
    return new ScoreSweep(fit).length() + 1;
  }

  /** The second step, in one task. It takes the parts of some buckets, one bucket after another. */
  public final class Gatherer {
    private final double[] sums = new double[length()];
    private final OuterProducts products = new OuterProducts(fit.scoreLength(), sums);
    private final Influence.UnitSums units =
        fit.knownInfluence().new UnitSums(sums, fit.triangleLength());
    private KeyedVectors held = new KeyedVectors();
    private int bucket;
    private int room = 2 * BUCKET_ENTRIES;

    public void add(int partsBucket, KeyedVectors part) {
      if (partsBucket != bucket) {
        endBucket();
        bucket = partsBucket;
      }
      held.addAll(part);
      // A bucket overflows if it has a cluster that many runs share.
      if (held.entries() > room) {
        held = held.summed(fit.scoreLength());
        room = Math.max(room, 2 * held.entries());
      }
    }

    private void endBucket() {
      held.forEachSum(
          fit.scoreLength(),
          (key, indices, values, count) -> units.addRow(indices, values, count),
          (key, indices, values, count) -> {
            units.endUnit();
            products.add(indices, values, count, 1);
            sums[sums.length - 1]++;
          });
      held = new KeyedVectors();
    }

    public double[] finish() {
      endBucket();
      products.finish();
      return sums;
    }
  }

  /** Reads the total of all tasks. */
  public ClusterSums read(double[] sums) {
    return new ClusterSums(sums, (long) sums[sums.length - 1]);
  }
}
