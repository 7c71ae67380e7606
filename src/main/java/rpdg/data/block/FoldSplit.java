package rpdg.data.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.stream.Stream;
import rpdg.linalg.Kernels;
import rpdg.problem.loss.Labels;

/**
 * A source partition's rows, packed again so that each block belongs to one fold. A fit then leaves
 * a fold out by passing over its blocks, and no sweep need know of folds.
 *
 * @param statistics those of all rows, with each fold's own as {@link ReadStatistics#folds}
 */
public record FoldSplit(List<Block> blocks, ReadStatistics statistics) {
  /**
   * Splits what a {@link PartitionReader} returned.
   *
   * @param foldOf takes each row's label in turn, and gives its fold
   */
  public static FoldSplit of(
      List<Block> blocks,
      ReadStatistics statistics,
      Labels labels,
      int folds,
      DoubleToIntFunction foldOf) {
    List<PartitionReader> readers =
        Stream.generate(() -> new PartitionReader(labels)).limit(folds).toList();
    double[] values = new double[blocks.stream().mapToInt(Block::entries).max().orElse(0)];
    for (Block block : blocks) {
      block.values.widen(Kernels.BEST, 0, block.entries(), values);
      deal(block, values, readers, foldOf);
    }
    ReadStatistics[] each =
        readers.stream().map(PartitionReader::finish).toArray(ReadStatistics[]::new);
    return new FoldSplit(inTurn(readers), statistics.withFolds(each));
  }

  /** The labels of a block's rows. */
  public static double[] labels(Block block) {
    return byRow(block, block.labels);
  }

  private static double[] byRow(Block block, Values packed) {
    double[] wide = new double[block.rows];
    packed.widen(Kernels.BEST, 0, block.rows, wide);
    return wide;
  }

  private static void deal(
      Block block, double[] values, List<PartitionReader> readers, DoubleToIntFunction foldOf) {
    double[] labels = labels(block);
    double[] weights = byRow(block, block.weights);
    double[] offsets = block.offsets == null ? new double[block.rows] : byRow(block, block.offsets);
    for (int r = 0; r < block.rows; r++) {
      PartitionReader reader = readers.get(foldOf.applyAsInt(labels[r]));
      double[] row = Arrays.copyOfRange(values, block.start(r), block.start(r + 1));
      if (block.dense()) {
        reader.addDense(row, block.width, labels[r], weights[r], offsets[r]);
      } else {
        int[] columns = Arrays.copyOfRange(block.columns, block.start(r), block.start(r + 1));
        reader.addSparse(columns, row, row.length, block.width, labels[r], weights[r], offsets[r]);
      }
    }
  }

  /** A block of each fold in turn, so that any long run of rows holds its share of every fold. */
  private static List<Block> inTurn(List<PartitionReader> readers) {
    List<Block> all = new ArrayList<>();
    int most = readers.stream().mapToInt(reader -> reader.blocks().size()).max().orElse(0);
    for (int turn = 0; turn < most; turn++) {
      for (int fold = 0; fold < readers.size(); fold++) {
        List<Block> own = readers.get(fold).blocks();
        if (turn < own.size()) {
          all.add(own.get(turn).inFold(fold));
        }
      }
    }
    return all;
  }
}
