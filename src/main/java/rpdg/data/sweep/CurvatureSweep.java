package rpdg.data.sweep;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.data.block.HeadRow;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/**
 * The second derivatives of the loss. The result holds, laid out like a model, the rows summed by
 * their curvatures, and the same for the squared rows; then each output's Gram matrix over the
 * head, as a packed lower triangle; and last the number of rows that were read.
 *
 * <p>Short sparse rows enter the Gram matrix pair by pair. Long rows are sampled by curvature times
 * squared length, and go through the dense kernel.
 *
 * @param head ascending places of an output, from the intercept's
 * @param caution see {@link Family#curvatures}
 */
public record CurvatureSweep(
    Family family, double[] model, double caution, int[] head, Thinning thinning) implements Sweep {

  /** The most entries in the head with which a sparse row counts as short. */
  public static int shortLength(int head) {
    return Math.max(32, Math.min(96, head / 3));
  }

  /** Where an output's triangle starts in the result. */
  public int triangleStart(int output) {
    return 2 * model.length + output * (head.length * (head.length + 1) / 2);
  }

  @Override
  public int length() {
    return triangleStart(family.outputs()) + 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    return new Run(partition, blocks).result();
  }

  private final class Run {
    private final List<Block> blocks;
    private final SplittableRandom random;
    private final Cursor cursor;
    private final Batch batch;
    private final LongRows longRows;
    private final HeadRow shortRow = new HeadRow(head, model.length / family.outputs());
    private final double[] result = new double[length()];
    private final double[] squares = new double[model.length];
    private final double[] lengths = new double[Batch.CAPACITY];

    Run(int partition, List<Block> blocks) {
      this.blocks = blocks;
      this.random = new SplittableRandom(thinning.seed() * 1_000_003 + partition);
      this.cursor = new Cursor(blocks.get(0), family);
      this.batch = cursor.batch();
      this.longRows = new LongRows(family.outputs(), blocks.stream().mapToInt(Block::rows).sum());
    }

    double[] result() {
      double due = random.nextDouble();
      int first = 0;
      for (Block block : blocks) {
        for (cursor.open(block); cursor.advance(); first += batch.count) {
          due += thinning.batches();
          boolean chosen = due >= 1;
          due -= chosen ? 1 : 0;
          if (chosen || !thinning.diagonalToo()) {
            readBatch(first, chosen, block.dense());
          }
        }
      }
      System.arraycopy(squares, 0, result, model.length, model.length);
      if (!longRows.isEmpty()) {
        addLongRows();
      }
      return result;
    }

    /** Sums the diagonal and, in a chosen batch, the short rows; notes the long ones. */
    private void readBatch(int first, boolean chosen, boolean dense) {
      cursor.load();
      result[result.length - 1] += batch.count;
      double weight = thinning.diagonalToo() ? 1 / thinning.batches() : 1;
      for (int r = 0; r < batch.count; r++) {
        batch.weights[r] *= weight;
      }
      cursor.margins(model);
      squares[model.length - 1] += family.curvatures(batch, caution);
      double factor = 1 / (thinning.batches() * weight);
      boolean anyLong = false;
      for (int r = 0; chosen && r < batch.count; r++) {
        if (dense || !addIfShort(r, factor)) {
          longRows.setCurvatures(first + r, batch, r, factor);
          anyLong = true;
        }
      }
      boolean measure = anyLong && thinning.drawsLongRows();
      cursor.addRows(batch.margins, result);
      if (measure) {
        Arrays.fill(lengths, 0, batch.count, thinning.linear()[0]);
        cursor.multiply(thinning.linear(), 1, lengths, 0);
      }
      cursor.square();
      cursor.addRows(batch.margins, squares);
      if (measure) {
        cursor.multiply(thinning.quadratic(), 1, lengths, 0);
        longRows.setLengths(first, lengths, batch.count);
      }
    }

    private boolean addIfShort(int r, double factor) {
      if (family.outputs() == 1 && batch.margins[r] == 0) {
        return true;
      }
      cursor.listHead(r, shortRow);
      if (shortRow.size() > shortLength(head.length)) {
        return false;
      }
      for (int k = 0; k < family.outputs(); k++) {
        double curvature = batch.margins[k * Batch.CAPACITY + r];
        shortRow.addOuterProduct(factor * curvature, result, triangleStart(k));
      }
      return true;
    }

    private void addLongRows() {
      DenseGram gram = new DenseGram(head.length);
      for (int k = 0; k < family.outputs(); k++) {
        double share = thinning.drawsLongRows() ? thinning.longRows() : 1;
        double[] weights = longRows.sample(k, share, random.nextDouble());
        int first = 0;
        for (Block block : blocks) {
          for (cursor.open(block); cursor.advance(); first += batch.count) {
            addDrawn(weights, first, gram);
          }
        }
        gram.drainTo(result, triangleStart(k));
      }
      result[result.length - 1] += longRows.sampledRows();
    }

    private void addDrawn(double[] weights, int first, DenseGram gram) {
      boolean loaded = false;
      for (int r = 0; r < batch.count; r++) {
        if (weights[first + r] > 0) {
          if (!loaded) {
            cursor.load();
            loaded = true;
          }
          gram.add(cursor, r, shortRow, weights[first + r]);
        }
      }
    }
  }
}
