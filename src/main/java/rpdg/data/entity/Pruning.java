package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.loss.Loss;

/**
 * Decides which rows an absorbed term leaves nothing to learn from: an entity's only row, and the
 * rows of an entity whose effect has no finite estimate, as when it has no events. Leaving those
 * out can make more such entities, so the driver repeats {@link #tally} until no fate changes.
 *
 * @param local the term whose entities each partition judges by itself, or -1
 * @param names of the entities of each other term
 * @param fates of those entities
 */
public record Pruning(
    List<EntitySpec> terms, int local, Loss loss, Supplier<LevelIndex[]> names, byte[][] fates)
    implements Serializable {
  public static final byte KEPT = 0;
  public static final byte SINGLETON = 1;
  public static final byte SEPARATED = 2;

  /**
   * An entity's rows, and how many of them would rather have a margin of minus or plus infinity.
   */
  private static final int COUNTS = 3;

  /**
   * What is left of some rows.
   *
   * @param rows by their fate
   * @param counts for each term, those of each entity's kept rows
   */
  public record Survivors(long[] rows, long[][] counts) implements Serializable {
    public Survivors plus(Survivors later) {
      Arrays.setAll(rows, fate -> rows[fate] + later.rows[fate]);
      for (int term = 0; term < counts.length; term++) {
        for (int at = 0; at < counts[term].length; at++) {
          counts[term][at] += later.counts[term][at];
        }
      }
      return this;
    }

    /** The entities of a term that have rows. */
    public int[] remaining(int term) {
      return IntStream.range(0, counts[term].length / COUNTS)
          .filter(entity -> counts[term][COUNTS * entity] > 0)
          .toArray();
    }
  }

  public Survivors tally(RowChunk chunk) {
    int[][] numbers = numbers(chunk, names.get());
    byte[] ofRows = rowFates(chunk, numbers);
    Survivors tally = new Survivors(new long[SEPARATED + 1], new long[terms.size()][]);
    for (int term = 0; term < terms.size(); term++) {
      tally.counts[term] =
          term == local
              ? new long[0]
              : count(chunk, term, ofRows, numbers[term], fates[term].length);
    }
    for (byte fate : ofRows) {
      tally.rows[fate]++;
    }
    return tally;
  }

  /** The same, with the fates that a tally of all rows calls for. */
  public Pruning after(Survivors all) {
    byte[][] next = Arrays.stream(fates).map(byte[]::clone).toArray(byte[][]::new);
    for (int term = 0; term < next.length; term++) {
      for (int entity = 0; terms.get(term).absorbed() && entity < next[term].length; entity++) {
        next[term][entity] |= fate(all.counts[term], entity);
      }
    }
    return new Pruning(terms, local, loss, names, next);
  }

  /**
   * For each term but the local one, the number that some names give each of a chunk's entities.
   */
  int[][] numbers(RowChunk chunk, LevelIndex[] all) {
    int[][] numbers = new int[terms.size()][];
    Arrays.setAll(
        numbers,
        term ->
            IntStream.range(0, chunk.levels[term].size())
                .map(at -> term == local ? at : all[term].find(chunk.levels[term], at))
                .toArray());
    return numbers;
  }

  byte[] rowFates(RowChunk chunk, int[][] numbers) {
    byte[] ofRows = new byte[chunk.rows];
    for (int term = 0; term < terms.size(); term++) {
      if (term != local) {
        apply(chunk, term, numbers[term], fates[term], ofRows);
      }
    }
    if (local >= 0 && terms.get(local).absorbed()) {
      byte[] own = new byte[numbers[local].length];
      long[] counts = count(chunk, local, ofRows, numbers[local], own.length);
      for (int entity = 0; entity < own.length; entity++) {
        own[entity] = fate(counts, entity);
      }
      apply(chunk, local, numbers[local], own, ofRows);
    }
    return ofRows;
  }

  private static void apply(RowChunk chunk, int term, int[] numbers, byte[] own, byte[] ofRows) {
    for (int row = 0; row < ofRows.length; row++) {
      ofRows[row] = ofRows[row] == KEPT ? own[numbers[chunk.code(row, term)]] : ofRows[row];
    }
  }

  private long[] count(RowChunk chunk, int term, byte[] ofRows, int[] numbers, int entities) {
    long[] counts = new long[COUNTS * entities];
    for (int row = 0; row < ofRows.length; row++) {
      if (ofRows[row] == KEPT) {
        int at = COUNTS * numbers[chunk.code(row, term)];
        int way = loss.outward(chunk.number(row, RowChunk.LABEL));
        counts[at]++;
        counts[at + 1] += way < 0 ? 1 : 0;
        counts[at + 2] += way > 0 ? 1 : 0;
      }
    }
    return counts;
  }

  private static byte fate(long[] counts, int entity) {
    long rows = counts[COUNTS * entity];
    if (rows <= 1) {
      return rows == 1 ? SINGLETON : KEPT;
    }
    return Math.max(counts[COUNTS * entity + 1], counts[COUNTS * entity + 2]) == rows
        ? SEPARATED
        : KEPT;
  }
}
