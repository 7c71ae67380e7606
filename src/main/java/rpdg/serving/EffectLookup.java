package rpdg.serving;

import rpdg.problem.entity.LevelIndex;

/**
 * A service's own store of the effects of entities. A term with more than 250,000 of them has its
 * effects only in the Parquet files of the output's {@code entities/}. Copy their rows to a store
 * under {@code term} and {@link #key key(level)}, and read that store here.
 */
@FunctionalInterface
public interface EffectLookup {

  /**
   * The column {@code effect} of one of those rows, or 0 if there is none.
   *
   * @param term such as {@code user}, or {@code user:price} for a slope
   * @param key that of the row's entity
   */
  double effect(String term, String key);

  /** What all spellings of a level have in common: digits lose their leading zeros. */
  static String key(String level) {
    return LevelIndex.key(level);
  }
}
