package rpdg.problem.entity;

import java.util.Arrays;
import java.util.Iterator;

/**
 * The effects of some entities, in memory. A class, since Spark's Kryo cannot serialise records.
 */
public final class EffectTable implements EffectStore {
  private static final long serialVersionUID = 1;

  public final LevelIndex levels;

  /** The effects that each entity has. */
  public final int width;

  /** Those of the first entity, then those of the next. */
  public final double[] values;

  public EffectTable(LevelIndex levels, int width, double[] values) {
    if ((long) levels.size() * width != values.length) {
      throw new IllegalArgumentException("has effects that do not match its levels");
    }
    this.levels = levels;
    this.width = width;
    this.values = values;
  }

  /** Joins tables. Where several have an entity, their effects are added up. */
  public static EffectTable sum(Iterator<EffectTable> tables, int width) {
    LevelIndex levels = new LevelIndex();
    double[] values = new double[0];
    while (tables.hasNext()) {
      EffectTable table = tables.next();
      int most = levels.size() * width + table.values.length;
      values = most > values.length ? Arrays.copyOf(values, most + values.length) : values;
      for (int at = 0; at < table.levels.size(); at++) {
        int to = levels.add(table.levels, at) * width;
        for (int j = 0; j < width; j++) {
          values[to + j] += table.values[at * width + j];
        }
      }
    }
    return new EffectTable(levels.trimmed(), width, Arrays.copyOf(values, levels.size() * width));
  }

  @Override
  public long entities() {
    return levels.size();
  }

  /** An entity's effects; none if it is not listed. */
  public double[] of(String level) {
    int at = levels.find(level);
    return at < 0 ? new double[0] : Arrays.copyOfRange(values, at * width, (at + 1) * width);
  }

  /** Some different entities, in the given order. */
  public EffectTable only(int[] entities) {
    double[] some = new double[entities.length * width];
    Arrays.setAll(some, i -> values[entities[i / width] * width + i % width]);
    return new EffectTable(levels.only(entities), width, some);
  }
}
