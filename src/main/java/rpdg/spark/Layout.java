package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.LinearTrainer;
import rpdg.data.block.Block;
import rpdg.data.block.Census;
import rpdg.problem.BadInputException;
import rpdg.solver.SolverOptions;

/**
 * Which rows of the source each cached partition holds. Partitions that are enough and even stay as
 * they are. Otherwise the rows, in their order, are cut into equal runs.
 */
record Layout(List<List<Piece>> partitions) implements Serializable {
  /** The largest partition may be this many times the mean before the rows are cut anew. */
  private static final double UNEVEN = 1.5;

  /** With fewer stored values than this, a task costs more than its work, so few are enough. */
  private static final long SMALL_DATA = 4_000_000;

  private static final int FEW = 4;

  /** Rows {@code from} up to {@code to} of a source partition, which must still be as it was. */
  record Piece(int source, long from, long to, boolean whole, long fingerprint)
      implements Serializable {

    List<Block> cut(Packed packed) {
      // Where the whole partition is taken, its rows may come back in any order.
      if (packed.census.fault() != null
          || packed.census.parts()[0].fingerprint(!whole) != fingerprint) {
        throw new BadInputException(
            "Partition "
                + source
                + " of the training data was lost, and came back with different rows. The source"
                + " has changed or is not deterministic; write it to storage and train from there");
      }
      List<Block> blocks = new ArrayList<>();
      long first = 0;
      for (Block block : packed.blocks) {
        long start = Math.max(from - first, 0);
        long end = Math.min(to - first, block.rows());
        if (start < end) {
          blocks.add(block.slice((int) start, (int) end));
        }
        first += block.rows();
      }
      return blocks;
    }
  }

  static Layout of(Census census, ReadOptions options, int cores) {
    Census.Part[] parts = census.parts();
    int requested = options.partitions();
    int[] filled = IntStream.range(0, parts.length).filter(p -> parts[p].rows() > 0).toArray();
    long rows = Arrays.stream(parts).mapToLong(Census.Part::rows).sum();
    long largest = Arrays.stream(parts).mapToLong(Census.Part::rows).max().orElseThrow();
    // The printed steps gain from more components, however small.
    boolean few =
        options.schedule() == SolverOptions.Schedule.ADAPTIVE
            && census.denseEntries() + census.sparseEntries() < SMALL_DATA;
    int enough = Math.max(few ? FEW : LinearTrainer.LEAST_COMPONENTS, cores);
    int count = (int) Math.min(rows, requested > 0 ? requested : Math.max(filled.length, enough));
    if (count == filled.length && (double) largest * count <= UNEVEN * (double) rows) {
      return new Layout(
          Arrays.stream(filled)
              .mapToObj(p -> List.of(piece(parts, p, 0, parts[p].rows())))
              .toList());
    }
    List<List<Piece>> partitions = new ArrayList<>();
    int next = 0;
    long used = 0;
    for (int target = 0; target < count; target++) {
      List<Piece> pieces = new ArrayList<>();
      long wanted = rows / count + (target < rows % count ? 1 : 0);
      while (wanted > 0) {
        long available = parts[filled[next]].rows();
        long taken = Math.min(wanted, available - used);
        pieces.add(piece(parts, filled[next], used, used + taken));
        wanted -= taken;
        used = (used + taken) % available;
        next += used == 0 ? 1 : 0;
      }
      partitions.add(pieces);
    }
    return new Layout(partitions);
  }

  private static Piece piece(Census.Part[] parts, int source, long from, long to) {
    boolean whole = to - from == parts[source].rows();
    return new Piece(source, from, to, whole, parts[source].fingerprint(!whole));
  }

  int count() {
    return partitions.size();
  }

  long rows(int partition) {
    return partitions.get(partition).stream().mapToLong(piece -> piece.to - piece.from).sum();
  }

  /** The source partitions that a cached one draws on, in order. */
  int[] sources(int partition) {
    return partitions.get(partition).stream().mapToInt(Piece::source).toArray();
  }
}
