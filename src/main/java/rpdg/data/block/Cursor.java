package rpdg.data.block;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Kernels;
import rpdg.linalg.PlainKernels;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Centre;
import rpdg.problem.loss.Family;

/**
 * Walks through blocks a batch at a time, small enough to stay in cache from the margins to the
 * gradient. It hides layout and value type from the sweeps, and allocates nothing as it moves.
 *
 * <p>A model is a run of {@code 1 + width} numbers for each output: the intercept, then the
 * coefficients. For wide ones, see {@link Interleaving}.
 */
public final class Cursor {
  /** As doubles they fit a second-level cache. Shorter batches leave the prefetcher no run-up. */
  private static final int BATCH_VALUES = 24_576;

  private static final Kernels KERNELS = Kernels.BEST;

  /** For work done once a row, which is too little to repay compiling vector code. */
  private static final Kernels PLAIN = new PlainKernels();

  private final Batch batch;
  private final int outputs;
  private final double[] offsets = new double[Batch.CAPACITY];
  private final double[] lanes = new double[Kernels.SCRATCH];
  private double[] widened = new double[0];

  private Block block;
  private int row;
  private @Nullable Centre centre;
  private double[] centres = new double[0];

  /** Entry e of the block is at {@code values[e - origin]}, unless all entries are 1. */
  private double[] values = widened;

  private int origin;
  private boolean ones;

  /** Null unless models are interleaved. */
  private final @Nullable RunRow runs;

  public Cursor(Block first, int outputs) {
    this.block = first;
    this.outputs = outputs;
    this.batch = new Batch(outputs);
    this.runs = Interleaving.applies(outputs, first.width + 1) ? new RunRow(outputs) : null;
  }

  /** A cursor whose batches hold all that the family needs. */
  public Cursor(Block first, Family family) {
    this(first, family.outputs());
    this.centre = family.centre();
  }

  public Batch batch() {
    return batch;
  }

  /** Goes to just before a block's first batch. */
  public void open(Block next) {
    block = next;
    row = 0;
    batch.count = 0;
    if (centre != null) {
      centres = Centres.of(next, centre);
    }
  }

  /** Goes to just before the first batch of a block whose rows have these centres. */
  void open(Block next, double[] known) {
    open(next);
    centres = known;
  }

  /** Goes to the block's next batch, if it has one. */
  public boolean next() {
    boolean found = advance();
    if (found) {
      load();
    }
    return found;
  }

  /** Like {@link #next}, but sets only the batch's count and reads nothing until {@link #load}. */
  public boolean advance() {
    row += batch.count;
    batch.count = Math.min(block.rows - row, Batch.CAPACITY);
    if (batch.count == 0) {
      return false;
    }

    int rowsThatFit = (int) ((long) BATCH_VALUES * block.rows / Math.max(1, block.entries()));
    batch.count = Math.min(batch.count, Math.max(4, rowsThatFit / 4 * 4));
    return true;
  }

  public void load() {
    block.labels.widen(PLAIN, row, batch.count, batch.labels);
    block.weights.widen(PLAIN, row, batch.count, batch.weights);
    if (block.offsets != null) {
      block.offsets.widen(PLAIN, row, batch.count, offsets);
    }
    if (centres.length > 0) {
      System.arraycopy(centres, row, batch.centres, 0, batch.count);
    }
    ones = !block.dense() && block.values instanceof Values.Ones;
    if (block.values instanceof Values.Doubles stored) {
      values = stored.doubles;
      origin = 0;
    } else if (!ones) {
      widen();
    }
  }

  private int widen() {
    origin = block.start(row);
    int length = block.start(row + batch.count) - origin;
    if (widened.length < length) {
      widened = new double[Math.max(length, 2 * widened.length)];
    }
    block.values.widen(KERNELS, origin, length, widened);
    values = widened;
    return length;
  }

  /** Squares the feature values that the other methods see, until the next batch. */
  public void square() {
    int length = ones ? 0 : widen();
    for (int e = 0; e < length; e++) {
      widened[e] *= widened[e];
    }
  }

  /** Makes the feature values that the other methods see non-negative, until the next batch. */
  public void absolute() {
    int length = ones ? 0 : widen();
    for (int e = 0; e < length; e++) {
      widened[e] = Math.abs(widened[e]);
    }
  }

  /** Sets the batch's margins, offsets included, and its scale if the model ends with one. */
  public void margins(double[] model) {
    if (runs != null) {
      interleavedMargins(runs, model);
      return;
    }
    int stride = block.width + 1;
    for (int k = 0; k < outputs; k++) {
      int at = k * Batch.CAPACITY;
      Arrays.fill(batch.margins, at, at + batch.count, model[k * stride]);
      if (block.offsets != null) {
        PLAIN.axpy(1, offsets, 0, batch.margins, at, batch.count);
      }
      multiply(model, k * stride + 1, batch.margins, at);
    }
    batch.scale = model.length > outputs * stride ? model[outputs * stride] : 1;
  }

  /** Adds each row's product with the coefficients that start at {@code from} to {@code out}. */
  public void multiply(double[] x, int from, double[] out, int outFrom) {
    if (block.dense()) {
      int first = block.start(row) - origin;
      KERNELS.multiply(values, first, batch.count, block.width, x, from, out, outFrom, lanes);
      return;
    }
    int[] starts = block.starts;
    for (int r = 0; r < batch.count; r++) {
      int start = starts[row + r];
      int end = starts[row + r + 1];
      out[outFrom + r] +=
          ones
              ? SparseRows.sum(block.columns, start, end, x, from)
              : SparseRows.dot(block.columns, start, end, values, origin, x, from);
    }
  }

  /**
   * Adds the rows, times factors that are laid out like margins, to a sum laid out like a model.
   */
  public void addRows(double[] factors, double[] sum) {
    if (runs != null) {
      addInterleavedRows(runs, factors, sum);
      return;
    }
    for (int k = 0; k < outputs; k++) {
      int at = k * Batch.CAPACITY;
      int intercept = k * (block.width + 1);
      double total = 0;
      for (int r = 0; r < batch.count; r++) {
        total += factors[at + r];
      }
      sum[intercept] += total;
      if (block.dense()) {
        int first = block.start(row) - origin;
        KERNELS.addRows(values, first, batch.count, block.width, factors, at, sum, intercept + 1);
      } else {
        addSparseRows(factors, at, sum, intercept + 1);
      }
    }
  }

  private void interleavedMargins(RunRow scratch, double[] model) {
    double[] margins = new double[outputs];
    for (int r = 0; r < batch.count; r++) {
      loadRow(r, scratch);
      scratch.multiply(model, margins);
      for (int k = 0; k < outputs; k++) {
        batch.margins[k * Batch.CAPACITY + r] =
            margins[k] + (block.offsets == null ? 0 : offsets[r]);
      }
    }
  }

  private void addInterleavedRows(RunRow scratch, double[] factors, double[] sum) {
    double[] own = new double[outputs];
    for (int r = 0; r < batch.count; r++) {
      for (int k = 0; k < outputs; k++) {
        own[k] = factors[k * Batch.CAPACITY + r];
      }
      loadRow(r, scratch);
      scratch.addTo(own, sum);
    }
  }

  private void loadRow(int r, RunRow scratch) {
    int first = block.start(row + r);
    int end = block.start(row + r + 1);
    scratch.clear(end - first + 1);
    scratch.add(0, 1);
    for (int e = first; e < end; e++) {
      scratch.add(
          1 + (block.dense() ? e - first : block.columns[e]), ones ? 1 : values[e - origin]);
    }
  }

  private void addSparseRows(double[] factors, int at, double[] sum, int from) {
    int[] starts = block.starts;
    for (int r = 0; r < batch.count; r++) {
      double factor = factors[at + r];
      int start = starts[row + r];
      int end = factor == 0 ? start : starts[row + r + 1];
      if (ones) {
        SparseRows.add(block.columns, start, end, factor, sum, from);
      } else {
        SparseRows.axpy(block.columns, start, end, values, origin, factor, sum, from);
      }
    }
  }

  /** The offset of the batch's row r. */
  public double offset(int r) {
    return block.offsets == null ? 0 : offsets[r];
  }

  /**
   * Lists the indices and entries of the batch's row r that are not 0, and returns their number.
   */
  public int copyRow(int r, int[] indices, double[] entries) {
    int first = block.start(row + r);
    int end = block.start(row + r + 1);
    indices[0] = 0;
    entries[0] = 1;
    int size = 1;
    for (int e = first; e < end; e++) {
      indices[size] = 1 + (block.dense() ? e - first : block.columns[e]);
      entries[size] = ones ? 1 : values[e - origin];
      size += entries[size] == 0 ? 0 : 1;
    }
    return size;
  }

  /** Gives {@code out} the entries of the batch's sparse row r that lie in its subspace. */
  public void listSubspace(int r, SubspaceRow out) {
    for (int e = block.starts[row + r]; e < block.starts[row + r + 1]; e++) {
      out.offer(block.columns[e] + 1, ones ? 1 : values[e - origin]);
    }
    out.sort();
  }

  /**
   * Writes the subspace of the batch's row r, times a factor, to {@code out}. It uses up {@code
   * scratch}.
   */
  public void copySubspace(int r, SubspaceRow scratch, double factor, double[] out, int from) {
    int[] subspace = scratch.subspace;
    if (!block.dense()) {
      Arrays.fill(out, from, from + subspace.length, 0);
      listSubspace(r, scratch);
      scratch.addTo(factor, out, from);
      return;
    }
    int before = block.start(row + r) - origin - 1;
    out[from] = factor;
    for (int i = 1; i < subspace.length; i++) {
      out[from + i] = factor * values[before + subspace[i]];
    }
  }
}
