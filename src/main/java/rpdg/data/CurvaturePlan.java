package rpdg.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.block.Census;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Thinning;
import rpdg.problem.loss.Family;
import rpdg.solver.Tune;
import rpdg.solver.metric.Curvature;
import rpdg.solver.metric.Shape;

/** How large the metric's dense block is, how many rows it samples, and what that costs. */
final class CurvaturePlan {
  /** The most entries in all blocks together. */
  private static final double MAX_ENTRIES = 1 << 24;

  /** The long rows that are drawn for each column of the head. */
  private static final int ROWS_A_COLUMN = 20;

  /**
   * Tall data is thinned to this many rows for each entry of a row, and this many in each column.
   */
  private static final int THINNED_ROWS_A_COLUMN = 1000;

  private static final int LEAST_ROWS = 50_000;

  /** Nanoseconds for a multiplication in the Gram kernel, and for a pair of sparse entries. */
  private static final double DENSE_PAIR = 0.08;

  private static final double SPARSE_PAIR = 1;

  /** Nanoseconds to make, send, add and centre an entry of a block. */
  private static final double ENTRY = 1.5;

  private final Coordinates coordinates;
  private final Table table;
  private final Shape shape;
  private final double sweepCost;
  private final int tasks;
  private final int cores;
  private final int head;
  private final double rows;

  /** Takes the cost of one sweep over all rows on one core. */
  CurvaturePlan(Coordinates coordinates, double sweepCost, double stageCost, Partitions data) {
    this.coordinates = coordinates;
    this.table = coordinates.table();
    this.shape = coordinates.shape();
    this.sweepCost = sweepCost;
    this.rows = (double) table.summary().rows();
    this.tasks = data.count();
    this.cores = Math.min(data.cores(), tasks);
    int most = (int) Math.min(Table.MAX_HEAD, Math.sqrt(MAX_ENTRIES / shape.outputs()));
    int size = Math.min(shape.stride(), most);
    // A block over all columns is worth much more than one over some, which must earn its cost.
    while (size < shape.stride() && size > 32 && cost(size) > Tune.get("headcost", 6) * stageCost) {
      size = size * 3 / 4;
    }
    this.head = (int) Tune.get("head", size);
  }

  /** The share of batches that has enough rows for every column of the head, and enough in all. */
  private double batchShare(int size) {
    if (coordinates.model().family().kinked().isPresent()) {
      // Nearly all of the curvature is in the few rows at the kink.
      return 1;
    }
    double rarest = IntStream.range(0, size - 1).mapToDouble(table::density).min().orElse(1);
    double needed =
        Math.max(
            Math.max(LEAST_ROWS, THINNED_ROWS_A_COLUMN * Math.min(size, headLength(size))),
            THINNED_ROWS_A_COLUMN / rarest);
    return atMostAll(Math.max(needed, LEAST_ROWS / 8.0 * tasks) / rows);
  }

  /** The share of all rows that is drawn from long rows. */
  private double longRowShare(int size) {
    double cheap = sweepCost / (shape.outputs() * DENSE_PAIR * size * size / 2);
    double batches = batchShare(size);
    return batches * atMostAll(Math.max(Tune.get("rows", 20) * size, cheap) / (batches * rows));
  }

  private static double atMostAll(double share) {
    return share > 0.7 ? 1 : share;
  }

  /** The share of rows that the first read of a build takes in. */
  private double readShare(int size) {
    return size == shape.stride() ? batchShare(size) : 1;
  }

  private boolean samples(int size) {
    Census census = table.census();
    return census.denseEntries() > census.sparseEntries()
        || headLength(size) > CurvatureSweep.shortLength(size);
  }

  private double headLength(int size) {
    double length = 1;
    for (int j = 0; j < size - 1; j++) {
      length += table.density(j);
    }
    return length;
  }

  private double cost(int size) {
    double square = (double) size * size / 2;
    double perRow =
        samples(size)
            ? longRowShare(size) * DENSE_PAIR * square
            : batchShare(size) * SPARSE_PAIR * Math.pow(headLength(size), 2) / 2;
    double onDriver = ENTRY * square * (tasks + 8) + DENSE_PAIR * square * size;
    return 2 * readShare(size) * sweepCost / cores
        + shape.outputs() * (perRow * rows / cores + onDriver);
  }

  /** The nanoseconds that a build is reckoned at, its job apart. */
  double cost() {
    return cost(head);
  }

  /** The most passes that a build takes. */
  double passes() {
    // Rounding to whole batches and rows can add a little to each share.
    return Math.min(1, 1.5 * readShare(head))
        + (anyLong() ? Math.min(1, 1.5 * shape.outputs() * longRowShare(head)) : 0);
  }

  private boolean anyLong() {
    return table.census().denseEntries() > 0 || head > CurvatureSweep.shortLength(head);
  }

  CurvatureSweep sweep(Family family, double[] x, double caution, long seed) {
    int length = anyLong() && longRowShare(head) < batchShare(head) ? shape.stride() : 0;
    double[] linear = new double[length];
    double[] quadratic = new double[length];
    for (int j = 1; j < Math.min(head, length); j++) {
      double variance = table.populationVariance(j - 1);
      double mean = table.mean(j - 1);
      quadratic[j] = variance > Double.MIN_NORMAL ? 1 / variance : 0;
      linear[j] = -2 * mean * quadratic[j];
      linear[0] += mean * mean * quadratic[j];
    }
    Thinning thinning =
        new Thinning(
            batchShare(head), head == shape.stride(), longRowShare(head), linear, quadratic, seed);
    return new CurvatureSweep(family, coordinates.toStored(x), caution, head, thinning);
  }

  /** Centres a sweep's sums as the solver's columns are centred, and divides by the weight. */
  Curvature assemble(CurvatureSweep sweep, double[] sums) {
    double[] centres = coordinates.centres();
    double inverse = 1 / table.summary().weight();
    int dimension = shape.dimension();
    double[] diagonal = Arrays.copyOfRange(sums, dimension, 2 * dimension);
    double[][] blocks = new double[shape.outputs()][head * head];
    for (int k = 0; k < shape.outputs(); k++) {
      int start = k * shape.stride();
      for (int j = 1; j < shape.stride(); j++) {
        diagonal[start + j] += centres[j] * (centres[j] * sums[start] - 2 * sums[start + j]);
      }
      diagonal[start] = shape.intercept() ? diagonal[start] : 0;
      centre(sums, sweep.triangleStart(k), inverse, blocks[k]);
    }
    Arrays.setAll(diagonal, j -> Math.max(0, diagonal[j] * inverse));
    return new Curvature(head, blocks, diagonal);
  }

  private void centre(double[] sums, int triangle, double inverse, double[] block) {
    double[] centres = coordinates.centres();
    double total = sums[triangle];
    double[] firsts = new double[head];
    Arrays.setAll(firsts, i -> sums[triangle + i * (i + 1) / 2]);
    for (int i = 0; i < head; i++) {
      int row = triangle + i * (i + 1) / 2;
      double rest = firsts[i] - centres[i] * total;
      for (int j = shape.intercept() ? 0 : 1; j <= i; j++) {
        double entry = (sums[row + j] - centres[i] * firsts[j] - centres[j] * rest) * inverse;
        block[i * head + j] = entry;
        block[j * head + i] = entry;
      }
    }
  }
}
