package rpdg.job.features;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.commons.collections4.IteratorUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.catalyst.expressions.XXH64;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputRow;
import rpdg.spark.Observation;
import rpdg.terms.cell.IndexedValues;

/**
 * A seeded share of an input's rows, set aside for validation. A row's side follows from its cells
 * and not from its place, so it stays the same as the input grows or is reordered.
 *
 * @param columns the positions of the cells that decide
 */
public record Holdout(double fraction, long seed, int[] columns) implements Serializable {
  /** The different rows of a partition whose copies are counted. Frequent ones come early. */
  private static final int COUNTED = 1 << 18;

  /** Decides by the features and the label of the given data. */
  public static Holdout of(PreparedData data, double fraction, long seed) {
    return new Holdout(fraction, seed, data.bound().described);
  }

  public JavaRDD<Observation> training(PreparedData data) {
    return side(data, false);
  }

  public JavaRDD<Observation> validation(PreparedData data) {
    return side(data, true);
  }

  private JavaRDD<Observation> side(PreparedData data, boolean held) {
    return PreparedData.encode(
        select(data.table().rows(data.bound().needed), held), data.encoder());
  }

  private JavaRDD<InputRow> select(JavaRDD<InputRow> all, boolean held) {
    return all.mapPartitions(
        rows -> {
          Predicate<InputRow> heldOut = judge();
          return IteratorUtils.filteredIterator(rows, row -> heldOut.test(row) == held);
        });
  }

  /** Each copy of a row gets a draw of its own, or else one side would have them all. */
  private Predicate<InputRow> judge() {
    Map<Long, Integer> copies = new HashMap<>();
    return row -> {
      long hash = seed;
      for (int column : columns) {
        hash = hash(row.cells()[column], hash);
      }
      boolean counted = copies.size() < COUNTED || copies.containsKey(hash);
      int copy = counted ? copies.merge(hash, 1, Integer::sum) : 1;
      return (XXH64.hashInt(copy, hash) >>> 11) * 0x1p-53 < fraction;
    };
  }

  private static long hash(@Nullable Object cell, long start) {
    if (!(cell instanceof IndexedValues pairs)) {
      return XXH64.hashInt(Objects.hashCode(cell), start);
    }
    long hash = start;
    for (int i = 0; i < pairs.indices().length; i++) {
      hash = XXH64.hashLong(Double.doubleToLongBits(pairs.values()[i]), hash + pairs.indices()[i]);
    }
    return hash;
  }
}
