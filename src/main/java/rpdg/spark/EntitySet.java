package rpdg.spark;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import rpdg.data.ColumnStatistics;
import rpdg.data.DataSummary;
import rpdg.data.entity.OneShard;
import rpdg.data.entity.RowChunk;
import rpdg.data.entity.Shards;
import rpdg.data.entity.WithinRows;
import rpdg.linear.EntityTrainer;
import rpdg.linear.EntityTrainer.EntityRows;
import rpdg.linear.LinearFit;
import rpdg.linear.entity.AbsorbedErrors;
import rpdg.linear.entity.RandomErrors;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.FoldUse;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.Membership;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/** The rows of a model with random or absorbed effects, partitioned by its largest entity term. */
final class EntitySet implements FitRows {
  /** Fewer rows than this are fitted on the driver, as a job would cost more than a pass. */
  private static final int FEW_ROWS = 20_000;

  /**
   * Entities of more rows than this on average would fill partitions unevenly, and are few anyway.
   */
  private static final int LARGE_ENTITY = 1000;

  private final FitSource source;
  private final ReadOptions options;
  private final String group = JobGroup.newId();
  private final ColumnStatistics table;
  private final EntityTrainer trainer;
  private final RefittedFolds folds;

  EntitySet(FitSource source, EntitySource entities, ReadOptions options) {
    this.source = source;
    this.options = options;
    try (ChunkSource read =
        during(
            "caching the rows", () -> new ChunkSource(entities, options.labels(), source.ways()))) {
      table =
          during(
              "caching the rows",
              () -> new ColumnStatistics(read.statistics(), options.freeIntercept()));
      long rows = table.summary().rows();
      int largest =
          IntStream.range(0, entities.terms().size())
              .boxed()
              .max(Comparator.comparingLong(read::entities))
              .orElseThrow();
      int local = read.entities(largest) * LARGE_ENTITY >= rows ? largest : -1;
      folds = new RefittedFolds(source, entities, options, read.statistics());
      Shards<RowChunk> chunks =
          rows < FEW_ROWS
              ? new OneShard<>(read.gathered())
              : SparkShards.of(
                  read.shuffled(
                      local < 0 ? ChunkSource.evenly() : ChunkSource.byEntity(local),
                      read.buckets()),
                  read.cores());
      long[] fingerprints = during("sorting the rows", () -> fingerprints(chunks));
      trainer =
          new EntityTrainer(
              chunks instanceof SparkShards<RowChunk> spread
                  ? guarded(spread, fingerprints)
                  : chunks,
              new EntityRows(table, entities.terms(), local, fingerprints, entities.start()),
              (tables, count) ->
                  new CachedEffects(((SparkShards<EffectTable>) tables).rdd(), count));
    }
  }

  private static long[] fingerprints(Shards<RowChunk> chunks) {
    return chunks.reduce(chunk -> new long[] {chunk.fingerprint()}, ArrayUtils::addAll, 0);
  }

  /** A partition that is lost must come back with the rows that it had. */
  private static Shards<RowChunk> guarded(SparkShards<RowChunk> chunks, long[] fingerprints) {
    JavaRDD<RowChunk> checked =
        chunks
            .rdd()
            .mapPartitionsWithIndex(
                (at, some) -> {
                  RowChunk chunk = some.next();
                  if (chunk.fingerprint() != fingerprints[at]) {
                    throw new ChangedSourceException(at);
                  }
                  return List.of(chunk).iterator();
                },
                false);
    return new SparkShards<>(checked, chunks.cached(), chunks.cores());
  }

  /** They stay cached for as long as the model is in use, when Spark's cleaner releases them. */
  private static final class CachedEffects implements SpreadEffects {
    private static final long serialVersionUID = 1;

    /** A model that is sent to tasks goes without them: their rows come joined to the effects. */
    private final transient JavaRDD<EffectTable> tables;

    private final long entities;

    CachedEffects(JavaRDD<EffectTable> tables, long entities) {
      this.tables = tables;
      this.entities = entities;
    }

    @Override
    public JavaRDD<EffectTable> tables() {
      return tables;
    }

    @Override
    public long entities() {
      return entities;
    }
  }

  private <R> R during(String activity, Supplier<R> work) {
    return TrainingSet.during(source, group, activity, work);
  }

  @Override
  public DataSummary summary() {
    return table.summary();
  }

  @Override
  public LinearFit fit(ModelSpec model, SolverOptions solver, Monitor monitor) {
    return during("fitting the effects", () -> trainer.fit(model, solver, monitor));
  }

  /** Newton's last step gives every fit the digits that errors call for. */
  @Override
  public Optional<LinearFit> fitFor(
      ErrorKind errors, ModelSpec model, SolverOptions solver, Monitor monitor) {
    return Optional.of(fit(model, solver, monitor));
  }

  @Override
  public double zeroingL1(ModelSpec model, SolverOptions solver, Monitor monitor) {
    return during("finding the first penalty", () -> trainer.zeroingL1(model, solver, monitor));
  }

  /** The fit's own limit on features is the lower. */
  @Override
  public void requireRoom(ModelSpec model) {}

  /** The fit finds them itself, given the effects. */
  @Override
  public int[] redundant(ModelSpec model) {
    return new int[0];
  }

  @Override
  public LinearFit estimated(ErrorRequest request, LinearFit fit) {
    return during(
        "standard errors",
        () -> trainer.data().random() ? random(request, fit) : fit.with(absorbed(request, fit)));
  }

  private LinearFit random(ErrorRequest request, LinearFit fit) {
    RandomErrors errors = new RandomErrors(trainer.data(), trainer.optimum(fit));
    return fit.with(errors.of(request, fit.coefficients())).with(fit.entities().with(errors.noise));
  }

  private Estimates absorbed(ErrorRequest request, LinearFit fit) {
    Coefficients fitted = fit.coefficients();
    try (AbsorbedErrors errors = new AbsorbedErrors(trainer.data(), trainer.optimum(fit))) {
      JavaRDD<Observation> rows =
          within(errors, errors.within(fitted), errors.features(), fitted.width());
      ReadOptions plain =
          new ReadOptions(
              options.features(),
              options.label(),
              options.weight(),
              FitSource.OFFSET,
              options.labels(),
              false,
              0,
              options.schedule());
      try (TrainingSet within = TrainingSet.read(source.over(rows), plain)) {
        ErrorRequest own =
            new ErrorRequest(
                errors.model(request.model()),
                request.asked(),
                request.likelihood(),
                request.kind());
        Coefficients slopes =
            new Coefficients(
                fitted.width(), fitted.columns(), fitted.values(), new double[1], fitted.scale());
        Estimates found =
            within.analyse(
                errors.freedom(source.ways()),
                analyst -> analyst.analyse(own, slopes, fit.outcome().stopReason()));
        return new Estimates(
            found.kind(),
            found.glm(),
            fitted,
            found.covariance(),
            found.tails(),
            found.support(),
            found.goodness(),
            found.clusters(),
            found.penalised(),
            found.distance());
      }
    }
  }

  private JavaRDD<Observation> within(
      AbsorbedErrors errors, WithinRows within, int[] features, int width) {
    WithinRows.WithinRow<Observation> maker =
        (values, label, weight, offset, clusters) ->
            new Observation(
                features.length == width
                    ? new DenseVector(values)
                    : new SparseVector(width, features, values),
                label,
                weight,
                offset,
                0,
                clusters,
                Membership.NONE);
    Supplier<WithinRows> shared = errors.rows().share(within);
    return SparkShards.flatten(
        source.context(), errors.rows(), shard -> shared.get().of(shard, maker));
  }

  @Override
  public int folds() {
    return folds.count();
  }

  @Override
  public FoldRows fold(FoldUse use, int lane) {
    return during("cross-validating", () -> folds.fold(use));
  }

  @Override
  public void close() {
    trainer.close();
    folds.close();
  }
}
