package rpdg.data.sweep;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.data.block.SubspaceRow;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Family;

/**
 * The second derivatives of the loss. The result holds, laid out like a model, the rows summed by
 * their curvatures, and the same for the squared rows; then each Gram matrix over the subspace, as
 * a packed lower triangle; then, if asked for, what a {@link GradientSweep} returns; and last the
 * number of rows that were read.
 *
 * <p>Short sparse rows enter the Gram matrix pair by pair. Long rows are sampled by curvature times
 * squared length, and go through the dense kernel.
 *
 * @param subspace ascending indices of an output, from the intercept's
 * @param grams either those of the outputs or those of their pairs
 * @param caution see {@link Family#curvatures}
 * @param gradientToo whether the same read sums the gradient, over all rows
 */
public record CurvatureSweep(
    Family family,
    double[] model,
    double caution,
    int[] subspace,
    List<Gram> grams,
    Thinning thinning,
    boolean gradientToo)
    implements ModelSweep {
  @Override
  public CurvatureSweep at(double[] other) {
    return new CurvatureSweep(family, other, caution, subspace, grams, thinning, gradientToo);
  }

  /** The most entries in the subspace with which a sparse row counts as short. */
  public static int shortLength(int subspace) {
    return Math.max(32, Math.min(96, subspace / 3));
  }

  /** Whether long rows need no second read: all are taken, and the sums fit a core's cache. */
  public static boolean readsOnce(int subspace, int grams, boolean drawsLongRows) {
    return !drawsLongRows && (grams == 1 || (long) grams * subspace <= 512);
  }

  /** Whether the Gram matrices are those of pairs of outputs. */
  public boolean tied() {
    return grams.get(0).tie();
  }

  /** Where a Gram matrix starts in the result. */
  public int triangleStart(int gram) {
    return 2 * model.length + gram * (subspace.length * (subspace.length + 1) / 2);
  }

  @Override
  public int length() {
    return gradientStart() + (gradientToo ? new GradientSweep(family, model).length() : 0) + 1;
  }

  /** Where the gradient starts in the result. */
  public int gradientStart() {
    return triangleStart(grams.size());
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
    private final SubspaceRow shortRow = new SubspaceRow(subspace, model.length / family.outputs());
    private final double[] result = new double[length()];
    private final double[] squares = new double[model.length];
    private final double[] lengths = new double[Batch.CAPACITY];

    /** What the rows weigh by in the Gram matrices, laid out like margins. */
    private final double[] factors;

    /** The rows that a chosen one stands for, beyond those that its weight counts. */
    private final double boost = thinning.diagonalToo() ? 1 : 1 / thinning.batches();

    /** The Gram matrices of long rows, where those enter as they come. */
    private final List<DenseGram> running = new ArrayList<>();

    Run(int partition, List<Block> blocks) {
      this.blocks = blocks;
      this.random = new SplittableRandom(thinning.seed() * 1_000_003 + partition);
      this.cursor = new Cursor(blocks.get(0), family);
      this.batch = cursor.batch();
      this.longRows = new LongRows(family.outputs());
      this.factors = tied() ? new double[batch.margins.length] : batch.margins;
    }

    double[] result() {
      double due = random.nextDouble();
      GradientSweep.RunningGradient gradient =
          new GradientSweep.RunningGradient(family, gradientToo ? model : new double[0]);
      int first = 0;
      for (Block block : blocks) {
        for (cursor.open(block); cursor.advance(); first += batch.count) {
          due += thinning.batches();
          boolean chosen = due >= 1;
          due -= chosen ? 1 : 0;
          boolean curved = chosen || !thinning.diagonalToo();
          result[result.length - 1] += curved || gradientToo ? batch.count : 0;
          if (gradientToo) {
            cursor.load();
            gradient.add(cursor);
          }
          if (curved) {
            readBatch(first, chosen, block.dense());
          }
        }
      }
      System.arraycopy(squares, 0, result, model.length, model.length);
      if (gradientToo) {
        double[] sums = gradient.result();
        System.arraycopy(sums, 0, result, gradientStart(), sums.length);
      }
      for (int g = 0; g < running.size(); g++) {
        running.get(g).drainTo(result, triangleStart(g));
      }
      if (longRows.count() > 0) {
        addLongRows(first);
      }
      return result;
    }

    /** Sums the diagonal and, in a chosen batch, the short rows; notes the long ones. */
    private void readBatch(int first, boolean chosen, boolean denseRows) {
      cursor.load();
      double weight = thinning.diagonalToo() ? 1 / thinning.batches() : 1;
      for (int r = 0; r < batch.count; r++) {
        batch.weights[r] *= weight;
      }
      cursor.margins(model);
      if (tied()) {
        family.ties(batch, caution, factors);
      } else {
        squares[model.length - 1] += family.curvatures(batch, caution);
      }
      boolean anyLong = false;
      for (int r = 0; chosen && r < batch.count; r++) {
        if (denseRows || !addIfShort(r)) {
          addLong(first, r);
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
        longRows.setLengths(first, lengths);
      }
    }

    private void addLong(int first, int r) {
      if (!readsOnce(subspace.length, grams.size(), thinning.drawsLongRows())) {
        longRows.add(first, r, factors);
        return;
      }
      for (int g = 0; g < grams.size(); g++) {
        if (g == running.size()) {
          running.add(new DenseGram(subspace.length));
        }
        double weight = weight(grams.get(g), r);
        if (weight > 0) {
          running.get(g).add(cursor, r, shortRow, weight);
        }
      }
    }

    private double weight(Gram gram, int r) {
      return boost
          * gram.weight(
              factors[gram.output() * Batch.CAPACITY + r],
              factors[gram.partner() * Batch.CAPACITY + r]);
    }

    private boolean addIfShort(int r) {
      if (family.outputs() == 1 && batch.margins[r] == 0) {
        return true;
      }
      cursor.listSubspace(r, shortRow);
      if (shortRow.size() > shortLength(subspace.length)) {
        return false;
      }
      for (int g = 0; g < grams.size(); g++) {
        shortRow.addOuterProduct(weight(grams.get(g), r), result, triangleStart(g));
      }
      return true;
    }

    private void addLongRows(int rows) {
      DenseGram sum = new DenseGram(subspace.length);
      double quota = thinning.drawsLongRows() ? Math.ceil(thinning.longRows() * rows) : rows;
      for (int g = 0; g < grams.size(); g++) {
        addDrawn(longRows.sample(grams.get(g), quota, random.nextDouble()), sum);
        sum.drainTo(result, triangleStart(g));
      }
      result[result.length - 1] += longRows.sampledRows();
    }

    /** Reads only the batches that hold a drawn row. */
    private void addDrawn(double[] weights, DenseGram sum) {
      int first = 0;
      int i = 0;
      for (Block block : blocks) {
        for (cursor.open(block); cursor.advance(); first += batch.count) {
          boolean loaded = false;
          for (; i < weights.length && longRows.row(i) < first + batch.count; i++) {
            if (weights[i] > 0) {
              if (!loaded) {
                cursor.load();
                loaded = true;
              }
              sum.add(cursor, longRows.row(i) - first, shortRow, boost * weights[i]);
            }
          }
        }
      }
    }
  }
}
