package rpdg.linear.model;

import rpdg.data.Partitions;
import rpdg.data.block.ReadStatistics;
import rpdg.problem.Layout;

/**
 * What work costs, in nanoseconds of a typical machine. Costs are reckoned from sizes and never
 * timed, so that a run repeats exactly. {@code submit/bench Costs} measures the constants.
 *
 * @param sweep one sweep over all rows on one core
 * @param dimension the length of the solver's vector
 * @param tasks those of a pass: one for each core
 */
public record CostModel(double sweep, int dimension, int tasks) {
  private static final double JOB = 2.7e6;
  private static final double TASK = 1.1e6;
  private static final double DENSE_ENTRY = 0.4;
  private static final double SPARSE_ENTRY = 4;

  /** The loss at one margin. */
  public static final double MARGIN = 20;

  /** Making a number in a task, sending it and adding it up. */
  public static final double SENT_NUMBER = 1.5;

  /** A multiplication in the Gram kernel, with its share of drawing and copying the rows. */
  public static final double DENSE_PAIR = 0.1;

  /** A product of two sparse entries, added to its parameter in a Gram matrix. */
  public static final double SPARSE_PAIR = 4;

  /** A multiplication in the driver's vector arithmetic. */
  public static final double MULTIPLICATION = 0.3;

  static CostModel of(ReadStatistics rows, Layout layout, Partitions data) {
    double sweep =
        DENSE_ENTRY * (double) rows.denseEntries()
            + SPARSE_ENTRY * (double) rows.sparseEntries()
            + MARGIN * (double) rows.rows();
    return new CostModel(
        layout.outputs() * sweep, layout.dimension(), Math.min(data.count(), data.cores()));
  }

  /** A job on all partitions, which would cost {@code work} on one core. */
  public double job(double work) {
    return JOB + tasks * (TASK + SENT_NUMBER * dimension) + work / tasks;
  }

  public double pass() {
    return job(sweep);
  }
}
