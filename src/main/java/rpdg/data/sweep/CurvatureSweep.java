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
 * head, as a packed lower triangle; and last the number of rows that were read a second time.
 *
 * <p>Short sparse rows enter the Gram matrix exactly, because a sample would miss rare columns.
 * Other rows are sampled by curvature times squared length.
 *
 * @param sampleShare the share of a partition's rows to sample for each output
 * @param linear with {@code quadratic}, gives a row's squared length once it is centred and scaled:
 *     {@code linear[0] + <linear[1...], row> + <quadratic[1...], squared row>}; both are empty when
 *     the share is 1
 */
public record CurvatureSweep(
    Family family,
    double[] model,
    double caution,
    int head,
    double sampleShare,
    double[] linear,
    double[] quadratic,
    long seed)
    implements Sweep {

  /** The most entries in the head with which a sparse row is summed exactly. */
  public static int exactLength(int head) {
    return Math.max(32, Math.min(96, head / 3));
  }

  /** Where an output's triangle starts in the result. */
  public int triangleStart(int output) {
    return 2 * model.length + output * (head * (head + 1) / 2);
  }

  @Override
  public int length() {
    return triangleStart(family.outputs()) + 1;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] result = new double[length()];
    Cursor cursor = new Cursor(blocks.get(0), family);
    LongRows longRows = new LongRows(family.outputs(), blocks.stream().mapToInt(Block::rows).sum());
    readAll(cursor, blocks, longRows, result);
    if (longRows.isEmpty()) {
      return result;
    }
    SplittableRandom random = new SplittableRandom(seed * 1_000_003 + partition);
    DenseGram gram = new DenseGram(head);
    for (int k = 0; k < family.outputs(); k++) {
      double[] weights = longRows.sample(k, sampleShare, random.nextDouble());
      int row = 0;
      for (Block block : blocks) {
        cursor.open(block);
        while (cursor.next()) {
          for (int r = 0; r < cursor.batch().count; r++, row++) {
            if (weights[row] > 0) {
              gram.add(cursor, r, weights[row]);
            }
          }
        }
      }
      gram.drainTo(result, triangleStart(k));
    }
    result[result.length - 1] = longRows.sampledRows();
    return result;
  }

  /** Sums the diagonal and the short rows, and notes the long ones. */
  private void readAll(Cursor cursor, List<Block> blocks, LongRows longRows, double[] result) {
    Batch batch = cursor.batch();
    HeadRow shortRow = new HeadRow(head);
    double[] squares = new double[model.length];
    double[] lengths = new double[Batch.CAPACITY];
    int first = 0;
    for (Block block : blocks) {
      cursor.open(block);
      while (cursor.next()) {
        cursor.margins(model);
        double inScale = family.curvatures(batch, caution);
        squares[model.length - 1] += inScale;
        boolean anyLong = false;
        for (int r = 0; r < batch.count; r++) {
          if (block.dense() || !addIfShort(cursor, r, shortRow, result)) {
            longRows.setCurvatures(first + r, batch, r);
            anyLong = true;
          }
        }
        boolean measure = anyLong && sampleShare < 1;
        cursor.addRows(batch.margins, result);
        if (measure) {
          Arrays.fill(lengths, 0, batch.count, linear[0]);
          cursor.multiply(linear, 1, lengths, 0);
        }
        cursor.square();
        cursor.addRows(batch.margins, squares);
        if (measure) {
          cursor.multiply(quadratic, 1, lengths, 0);
          longRows.setLengths(first, lengths, batch.count);
        }
        first += batch.count;
      }
    }
    System.arraycopy(squares, 0, result, model.length, model.length);
  }

  private boolean addIfShort(Cursor cursor, int r, HeadRow row, double[] result) {
    double[] curvatures = cursor.batch().margins;
    if (family.outputs() == 1 && curvatures[r] == 0) {
      return true;
    }
    cursor.listHead(r, row);
    if (row.size() > exactLength(head)) {
      return false;
    }
    for (int k = 0; k < family.outputs(); k++) {
      row.addOuterProduct(curvatures[k * Batch.CAPACITY + r], result, triangleStart(k));
    }
    return true;
  }
}
