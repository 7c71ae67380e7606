package rpdg.spark;

import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.Partitions;
import rpdg.linear.GroupTrainer;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.folds.Fold;
import rpdg.linear.folds.FoldUse;
import rpdg.linear.folds.FoldView;
import rpdg.linear.folds.Lanes;
import rpdg.linear.folds.SharedPasses;
import rpdg.linear.inference.Absorbed;
import rpdg.linear.inference.Analyst;
import rpdg.linear.inference.Clustering;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;

/** A DataFrame read once into cached row blocks. */
public final class TrainingSet implements FitRows, GroupTrainer.GroupRows {
  private final BlockCache cache;
  private final SharedPasses passes;
  private final LinearTrainer trainer;
  private final FitSource source;
  private final String group;

  private TrainingSet(FitSource source, BlockCache cache, String group) {
    this.source = source;
    this.cache = cache;
    CachedPartitions partitions = new CachedPartitions(cache);
    this.passes = new SharedPasses(partitions);
    boolean folded = cache.table().totals().folds().length > 0;
    this.trainer = new LinearTrainer(cache.table(), folded ? FoldView.whole(passes) : partitions);
    this.group = group;
  }

  public static TrainingSet read(Dataset<?> data, ReadOptions options) {
    return read(FitSource.of(data), options);
  }

  /** Reads and checks the rows. Nothing stays cached if that fails. */
  public static TrainingSet read(FitSource data, ReadOptions options) {
    String group = JobGroup.newId();
    return during(
        data,
        group,
        "caching the rows",
        () -> new TrainingSet(data, BlockCache.read(data, options), group));
  }

  /** Runs an activity's jobs in the group, and puts the source's names into any refusal. */
  static <R> R during(FitSource source, String group, String activity, Supplier<R> work) {
    try (JobGroup jobs = JobGroup.enter(source.context(), group, activity)) {
      return work.get();
    } catch (BadInputException refusal) {
      throw refusal.named(source.naming());
    }
  }

  @Override
  public DataSummary summary() {
    return trainer.table().summary();
  }

  @Override
  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    String activity =
        "fitting with L1 " + (float) model.penalty().l1() + ", L2 " + (float) model.penalty().l2();
    return during(source, group, activity, () -> trainer.fit(model, options, monitor));
  }

  @Override
  public double zeroingL1(ModelSpec model, SolverOptions options, Monitor monitor) {
    return during(
        source,
        group,
        "finding the first penalty",
        () -> trainer.zeroingL1(model, options, monitor));
  }

  @Override
  public void requireRoom(ModelSpec model) {
    analyse(analyst -> analyst.requireRoom(model));
  }

  @Override
  public int[] redundant(ModelSpec model) {
    return analyse(analyst -> analyst.redundant(model));
  }

  @Override
  public LinearFit estimated(ErrorRequest request, LinearFit fit) {
    StopReason reason = fit.outcome().stopReason();
    Estimates found = analyse(analyst -> analyst.analyse(request, fit.coefficients(), reason));
    return fit.with(found);
  }

  /** Works out standard errors, or what they need, on these rows. */
  @Override
  public <R> R analyse(Function<Analyst, R> work) {
    return analyse(Absorbed.NONE, work);
  }

  <R> R analyse(Absorbed absorbed, Function<Analyst, R> work) {
    Partitions all = new CachedPartitions(cache);
    Analyst analyst =
        new Analyst(
            columns(),
            sweep -> all.sum(sweep, IntStream.range(0, all.count()).toArray()),
            new Clustering(
                source.ways(),
                (fit, ways) ->
                    cache.withClusters(
                        ways, rows -> ClusterShuffle.sum(rows, columns(), fit, cache.cores()))),
            absorbed);
    return during(source, group, "standard errors", () -> work.apply(analyst));
  }

  public ColumnStatistics columns() {
    return cache.table();
  }

  @Override
  public int folds() {
    return columns().totals().folds().length;
  }

  @Override
  public Fold fold(FoldUse use, int lane) {
    return new Fold(passes, columns(), use, lane);
  }

  /** They get a third of the driver's heap. */
  @Override
  public int lanes(int outputs) {
    long bytes = Runtime.getRuntime().maxMemory() / 3;
    return Lanes.count(columns(), outputs, bytes, trainer.data().driverBytes());
  }

  @Override
  public void sideBySide(List<IntConsumer> fits) {
    during(
        source,
        group,
        "cross-validating",
        () -> {
          passes.run(fits);
          return fits;
        });
  }

  @Override
  public void close() {
    cache.close();
  }
}
