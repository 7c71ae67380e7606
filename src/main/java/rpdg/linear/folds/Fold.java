package rpdg.linear.folds;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.ColumnStatistics.ConstantColumn;
import rpdg.data.DataSummary;
import rpdg.data.block.Interleaving;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** Fits models to the rows outside one fold, by those rows' statistics, and scores them on it. */
public final class Fold {
  /**
   * A model's error on a fold.
   *
   * @param sum of the rows' weighted errors, which for the RMSE are squares
   */
  public record HeldOutSum(double sum, double weight) {}

  private final SharedPasses passes;
  private final int index;
  private final int lane;
  private final ColumnStatistics table;
  private final ConstantColumn[] idle;
  private final ConstantColumn[] constants;
  private final LinearTrainer trainer;

  /** Takes the statistics of all rows, and the lane that will use this fold. */
  public Fold(SharedPasses passes, ColumnStatistics all, int index, int lane) {
    this.passes = passes;
    this.index = index;
    this.lane = lane;
    ReadStatistics[] folds = all.totals().folds();
    ReadStatistics training =
        IntStream.range(0, folds.length)
            .filter(other -> other != index)
            .mapToObj(other -> folds[other])
            .reduce(ReadStatistics::merge)
            .orElseThrow();
    this.table = all.over(training);
    this.idle = table.idle();
    this.constants = table.constants();
    this.trainer = new LinearTrainer(table, new FoldView(passes, index, lane));
  }

  /** The training rows. */
  public DataSummary summary() {
    return table.summary();
  }

  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    return trainer.fit(IdleColumns.held(model, idle), options, monitor);
  }

  /**
   * Reads the fold's own rows.
   *
   * @param classFactors what each class's weights are multiplied by; empty for none
   */
  public HeldOutSum score(
      Family family, Measure measure, Coefficients model, double[] classFactors) {
    HeldOutSweep sweep =
        new HeldOutSweep(index, family.fitted(model), measure, stored(model), classFactors);
    double[] sums = passes.sum(lane, sweep, IntStream.range(0, passes.data().count()).toArray());
    return new HeldOutSum(sums[0], sums[1]);
  }

  /** The vector that gives a model's margins on the stored rows. */
  private double[] stored(Coefficients model) {
    int[] columns = table.columns();
    int stride = columns.length + 1;
    double[] stored = new double[model.outputs() * stride];
    for (int k = 0; k < model.outputs(); k++) {
      int output = k;
      double intercept =
          model.intercepts()[k]
              + Arrays.stream(constants)
                  .mapToDouble(c -> c.value() * model.get(output, c.column()))
                  .sum();
      for (int j = 0; j < columns.length; j++) {
        stored[k * stride + 1 + j] = model.get(k, columns[j]);
        intercept += table.shifts()[j] * stored[k * stride + 1 + j];
      }
      stored[k * stride] = intercept;
    }
    return Interleaving.applies(model.outputs(), stride)
        ? Interleaving.interleave(stored, model.outputs())
        : stored;
  }
}
