package rpdg.spark;

import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import rpdg.data.DataSummary;
import rpdg.linear.LinearFit;
import rpdg.linear.LinearTrainer;
import rpdg.linear.model.ModelSpec;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** A DataFrame read once into cached row blocks, on which any number of models can be fitted. */
public final class TrainingSet implements AutoCloseable {
  private final BlockCache cache;
  private final LinearTrainer trainer;
  private final String group;

  private TrainingSet(BlockCache cache, String group) {
    this.cache = cache;
    this.trainer = new LinearTrainer(cache.table(), new CachedPartitions(cache));
    this.group = group;
  }

  public static TrainingSet read(Dataset<?> data, ReadOptions options) {
    return read(FitSource.of(data), options);
  }

  /** Reads and checks the rows. Nothing stays cached if that fails. */
  public static TrainingSet read(FitSource data, ReadOptions options) {
    String group = JobGroup.newId();
    SparkContext spark = data.context();
    try (JobGroup jobs = JobGroup.enter(spark, group, "caching the rows")) {
      return new TrainingSet(BlockCache.read(data, options), group);
    }
  }

  public DataSummary summary() {
    return trainer.table().summary();
  }

  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    String activity =
        "fitting with L1 " + (float) model.penalty().l1() + ", L2 " + (float) model.penalty().l2();
    try (JobGroup jobs = JobGroup.enter(cache.context(), group, activity)) {
      return trainer.fit(model, options, monitor);
    }
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options, Monitor monitor) {
    try (JobGroup jobs = JobGroup.enter(cache.context(), group, "finding the first penalty")) {
      return trainer.zeroingL1(model, options, monitor);
    }
  }

  /** Releases the cache. */
  @Override
  public void close() {
    cache.close();
  }
}
