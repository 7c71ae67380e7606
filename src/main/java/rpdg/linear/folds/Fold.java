package rpdg.linear.folds;

import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.ColumnStatistics.ConstantColumn;
import rpdg.data.DataSummary;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** Fits models to the rows of some folds, by those rows' statistics, and scores them on another. */
public final class Fold implements FoldRows {
  private final SharedPasses passes;
  private final FoldUse use;
  private final int lane;
  private final ColumnStatistics table;
  private final ConstantColumn[] idle;

  private final LinearTrainer trainer;

  /** Takes the statistics of all rows, and the lane that will use this fold. */
  public Fold(SharedPasses passes, ColumnStatistics all, FoldUse use, int lane) {
    this.passes = passes;
    this.use = use;
    this.lane = lane;
    ReadStatistics[] folds = all.totals().folds();
    ReadStatistics training =
        IntStream.range(0, folds.length)
            .filter(use::trainsOn)
            .mapToObj(other -> folds[other])
            .reduce(ReadStatistics::merge)
            .orElseThrow();
    this.table = all.over(training);
    this.idle = table.idle();

    this.trainer = new LinearTrainer(table, new FoldView(passes, use, lane));
  }

  @Override
  public DataSummary summary() {
    return table.summary();
  }

  @Override
  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    return trainer.fit(IdleColumns.held(model, idle), options, monitor);
  }

  @Override
  public HeldOutSum score(Family family, Measure measure, LinearFit fit, double[] classFactors) {
    Coefficients model = fit.coefficients();
    HeldOutSweep sweep =
        new HeldOutSweep(
            use.held(), family.fitted(model), measure, table.stored(model), classFactors);
    double[] sums = passes.sum(lane, sweep, IntStream.range(0, passes.data().count()).toArray());
    return sweep.result(sums);
  }
}
