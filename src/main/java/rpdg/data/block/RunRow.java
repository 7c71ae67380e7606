package rpdg.data.block;

import rpdg.linalg.Kernels;

/**
 * One row at a time, as it acts on a model whose outputs are {@linkplain Interleaving interleaved}.
 */
public final class RunRow {
  private final int outputs;
  private int[] starts = new int[0];
  private double[] values = new double[0];
  private int count;

  public RunRow(int outputs) {
    this.outputs = outputs;
  }

  /** Begins a row of at most this many entries. */
  public void clear(int entries) {
    if (starts.length < entries) {
      starts = new int[Math.max(entries, 2 * starts.length)];
      values = new double[starts.length];
    }
    count = 0;
  }

  public void add(int index, double value) {
    starts[count] = index * outputs;
    values[count++] = value;
  }

  /** Sets the row's product with each output's part of a model. */
  public void multiply(double[] model, double[] products) {
    Kernels.BEST.gatherRuns(starts, values, count, model, products);
  }

  /** Adds the row, times each output's factor, to that output's part of a sum. */
  public void addTo(double[] factors, double[] sum) {
    Kernels.BEST.scatterRuns(starts, values, count, factors, sum);
  }
}
