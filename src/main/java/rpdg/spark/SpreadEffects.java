package rpdg.spark;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.api.java.function.Function2;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.LevelIndex;

/** Effects that are too many for the driver. */
public interface SpreadEffects extends EffectStore {
  /** One table in each partition, with the entities of that {@link LevelIndex#bucket}. */
  JavaRDD<EffectTable> tables();

  /**
   * Joins those of some terms' effects that are spread to items that each hold a row. The items
   * keep their order and their partitions, since only names and effects are shuffled, and are read
   * twice.
   */
  static <T> JavaRDD<T> joinAll(
      List<EffectStore> stores,
      JavaRDD<T> items,
      Function<T, Observation> row,
      Function2<T, Observation, T> replace) {
    JavaRDD<T> joined = items;
    for (int at = 0; at < stores.size(); at++) {
      int term = at;
      if (stores.get(term) instanceof SpreadEffects spread) {
        joined =
            EffectJoin.of(
                spread.tables(),
                joined,
                item -> row.call(item).membership.levels[term],
                (item, effects) -> {
                  Observation own = row.call(item);
                  return replace.call(item, own.withMembership(own.membership.join(term, effects)));
                });
      }
    }
    return joined;
  }
}
