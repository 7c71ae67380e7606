package rpdg.data.entity;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import rpdg.problem.entity.LevelIndex;

/**
 * Turns a partition's rows into the block that a fit reads.
 *
 * @param names of the entities that the pruning has left, in each term but the local one
 * @param columns the features that the head has, ascending
 * @param places where in the head each of them is
 * @param centres for each place in the head, what is taken off its values
 */
public record Arrangement(
    EntityLayout layout,
    Pruning pruning,
    Supplier<LevelIndex[]> names,
    int[] columns,
    int[] places,
    double[] centres)
    implements Shards.ShardStep<RowChunk, EntityBlock> {
  /** Without a local term, a run of rows is only a batch that stays in the processor's cache. */
  private static final int BATCH = 256;

  @Override
  public EntityBlock apply(RowChunk chunk) {
    byte[] fates = pruning.rowFates(chunk, pruning.numbers(chunk, pruning.names().get()));
    int local = layout.local();
    int[] counts = new int[local < 0 ? chunk.rows / BATCH + 1 : chunk.levels[local].size()];
    IntUnaryOperator run = local < 0 ? row -> row / BATCH : row -> chunk.code(row, local);
    for (int row = 0; row < chunk.rows; row++) {
      counts[run.applyAsInt(row)] += fates[row] == Pruning.KEPT ? 1 : 0;
    }
    int[] kept = IntStream.range(0, counts.length).filter(at -> counts[at] > 0).toArray();
    int[] runs = new int[kept.length + 1];
    int[] next = new int[counts.length];
    for (int at = 0; at < kept.length; at++) {
      next[kept[at]] = runs[at];
      runs[at + 1] = runs[at] + counts[kept[at]];
    }
    int[] order = new int[runs[kept.length]];
    for (int row = 0; row < chunk.rows; row++) {
      if (fates[row] == Pruning.KEPT) {
        order[next[run.applyAsInt(row)]++] = row;
      }
    }
    LevelIndex own = local < 0 ? new LevelIndex() : chunk.levels[local].only(kept);
    EntityBlock block = new EntityBlock(layout, runs, own, chunk.ways, chunk.starts[chunk.rows]);
    int[][] numbers = pruning.numbers(chunk, names.get());
    EntityLayout.Effect[] effects = layout.effects().toArray(EntityLayout.Effect[]::new);
    for (int at = 0; at < order.length; at++) {
      copy(chunk, order[at], block, at);
      copyEntities(chunk, order[at], effects, numbers, block, at);
    }
    return block;
  }

  private void copy(RowChunk chunk, int row, EntityBlock block, int at) {
    block.labels[at] = chunk.number(row, RowChunk.LABEL);
    block.weights[at] = chunk.number(row, RowChunk.WEIGHT);
    block.offsets[at] = chunk.number(row, RowChunk.OFFSET);
    System.arraycopy(chunk.clusters, row * chunk.ways, block.clusters, at * chunk.ways, chunk.ways);
    int end = block.starts[at];
    for (int e = chunk.starts[row]; e < chunk.starts[row + 1]; e++) {
      int found = Arrays.binarySearch(columns, chunk.columns[e]);
      if (found >= 0) {
        block.columns[end] = places[found];
        block.values[end++] = chunk.values[e] - centres[places[found]];
      }
    }
    block.starts[at + 1] = end;
  }

  private static void copyEntities(
      RowChunk chunk,
      int row,
      EntityLayout.Effect[] effects,
      int[][] numbers,
      EntityBlock block,
      int at) {
    for (int k = 0; k < effects.length; k++) {
      EntityLayout.Effect effect = effects[k];
      if (block.multipliers.length > 0) {
        block.multipliers[at * effects.length + k] =
            effect.slope() < 0 ? 1 : chunk.number(row, RowChunk.SLOPES + effect.slope());
      }
      if (k >= block.local) {
        block.places[at * block.inTail + k - block.local] =
            effect.start() + numbers[effect.term()][chunk.code(row, effect.term())];
      }
    }
  }
}
