package rpdg.spark;

import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.LevelIndex;

/** Effects that are too many for the driver. */
public interface SpreadEffects extends EffectStore {
  /** One table in each partition, with the entities of that {@link LevelIndex#bucket}. */
  JavaRDD<EffectTable> tables();

  /** Gives a row the effects of its entity, which are none for a new one. */
  interface Joiner<T> extends Serializable {
    T join(T row, double[] effects) throws Exception;
  }

  /**
   * Joins rows to their effects, and keeps their order and their partitions. Only the entities'
   * names and effects are shuffled, and the rows are read twice.
   */
  default <T> JavaRDD<T> join(JavaRDD<T> rows, Function<T, String> level, Joiner<T> joiner) {
    return EffectJoin.of(tables(), rows, level, joiner);
  }
}
