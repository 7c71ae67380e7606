package rpdg.linear.entity;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.entity.Arrangement;
import rpdg.data.entity.BlockFacts;
import rpdg.data.entity.BlockFacts.BlockTotals;
import rpdg.data.entity.EntityBlock;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.Pruning;
import rpdg.data.entity.RowChunk;
import rpdg.data.entity.Shards;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.loss.Loss;

/**
 * The rows of a model with entities, as a fit reads them.
 *
 * @param names of the entities of each term but the local one
 * @param centres for each place in the head, what was taken off its stored column
 * @param singletons the rows that were left out as an absorbed entity's only one
 * @param separated those that were left out as their absorbed entity has no finite effect
 * @param dense whether the {@link TailHessian} has been found too large to form
 */
public record EntityData(
    Shards<EntityBlock> blocks,
    EntityLayout layout,
    LevelIndex[] names,
    double[] centres,
    BlockTotals totals,
    long singletons,
    long separated,
    AtomicBoolean dense) {
  /**
   * Numbers the entities, and leaves out the rows that absorbed effects would only fit exactly.
   *
   * @param chunks of which one has all rows of any entity of the local term
   * @param centred whether an intercept makes up for shifting the columns that have no zeros
   */
  public static EntityData of(
      Shards<RowChunk> chunks,
      List<EntitySpec> terms,
      int local,
      ColumnStatistics table,
      Loss loss,
      boolean centred) {
    LevelIndex[] all = names(chunks, terms.size(), local);
    byte[][] fates = Arrays.stream(all).map(each -> new byte[each.size()]).toArray(byte[][]::new);
    Pruning pruning = new Pruning(terms, local, loss, chunks.share(all), fates);
    long bytes = 3L * Long.BYTES * Arrays.stream(all).mapToLong(LevelIndex::size).sum();
    long[] rows = new long[Pruning.SEPARATED + 1];
    LevelIndex[] kept = all.clone();
    for (boolean changing = terms.get(0).absorbed(); changing; ) {
      Pruning judged = pruning;
      Pruning.Survivors tally = chunks.reduce(judged::tally, Pruning.Survivors::plus, bytes);
      pruning = judged.after(tally);
      changing = !Arrays.deepEquals(judged.fates(), pruning.fates());
      rows = tally.rows();
      Arrays.setAll(kept, term -> all[term].only(tally.remaining(term)));
    }
    int[] columns = table.columns();
    int[] sizes = Arrays.stream(kept).mapToInt(LevelIndex::size).toArray();
    EntityLayout layout = EntityLayout.of(terms, local, columns.length + 1, sizes);
    double[] centres = new double[layout.head()];
    double[] taken = new double[layout.head()];
    for (int j = 0; centred && j < columns.length; j++) {
      centres[j + 1] = table.density(j) == 1 ? table.mean(j) : 0;
      taken[j + 1] = centres[j + 1] + table.shifts()[j];
    }
    int[] places = byFeature(table);
    int[] ascending = Arrays.stream(places).map(place -> columns[place - 1]).toArray();
    Shards<EntityBlock> blocks =
        chunks.map(new Arrangement(layout, pruning, chunks.share(kept), ascending, places, taken));
    BlockTotals totals = blocks.reduce(BlockFacts::totals, BlockTotals::plus, 0);
    return new EntityData(
        blocks,
        layout,
        kept,
        centres,
        totals,
        rows[Pruning.SINGLETON],
        rows[Pruning.SEPARATED],
        new AtomicBoolean());
  }

  /** The features' places in the head, in the order of the data's columns. */
  static int[] byFeature(ColumnStatistics table) {
    return IntStream.rangeClosed(1, table.columns().length)
        .boxed()
        .sorted(Comparator.comparingInt(place -> table.columns()[place - 1]))
        .mapToInt(place -> place)
        .toArray();
  }

  private static LevelIndex[] names(Shards<RowChunk> chunks, int terms, int local) {
    return chunks.reduce(
        chunk ->
            IntStream.range(0, terms)
                .mapToObj(term -> term == local ? new LevelIndex() : chunk.levels(term).trimmed())
                .toArray(LevelIndex[]::new),
        (earlier, later) -> {
          for (int term = 0; term < terms; term++) {
            for (int at = 0; at < later[term].size(); at++) {
              earlier[term].add(later[term], at);
            }
          }
          return earlier;
        },
        (long) Double.BYTES * EffectStore.MOST_HELD);
  }

  /** How many entities have an effect, which is given by its position in the layout. */
  public long entities(int effect) {
    return effect < layout.localWidth()
        ? totals.localEntities()
        : layout.effects().get(effect).size();
  }

  /** Whether the effects are random. If not, all are absorbed. */
  public boolean random() {
    return layout.has(EntityRole.RANDOM);
  }

  /**
   * The degrees of freedom of the absorbed effects: one for the intercept, and each term's entities
   * but one.
   */
  long absorbed() {
    return random()
        ? 0
        : 1 + IntStream.range(0, layout.effects().size()).mapToLong(k -> entities(k) - 1).sum();
  }

  public double meanLabel() {
    return totals.labels() / totals.weight();
  }
}
