package rpdg.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaRDD;
import rpdg.data.DataSummary;
import rpdg.data.entity.RowChunk;
import rpdg.data.entity.Shards;
import rpdg.linear.GroupFit;
import rpdg.linear.GroupTrainer;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.FoldUse;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.LevelIndex;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;

/**
 * The rows of a model for each group. Most groups are fitted whole inside one task, many to a task.
 * One that would keep the other tasks waiting is fitted by all cores, as the model of all rows is.
 */
final class GroupSet implements FitRows {
  /** The most coefficients of all groups together, which the driver and the model hold. */
  private static final long MOST_COEFFICIENTS = 1L << 23;

  /** A task fits so many rows before a fit by all cores has cached them. */
  private static final long FEW_ROWS = 100_000;

  /** More rows than this do not belong in one task's memory. */
  private static final long MOST_ROWS = 2_000_000;

  /** What a fit costs whatever its size, in rows. */
  private static final long OVERHEAD = 500;

  private static final int TASKS_A_CORE = 2;

  private final FitSource source;
  private final EntitySource entities;
  private final ReadOptions options;
  private final String jobs = JobGroup.newId();
  private final TrainingSet pooled;
  private final RefittedFolds folds;
  private final GroupSizes sizes;

  /** For each group, the task that fits it, or -1 if all cores do. */
  private final int[] tasks;

  private final Shards<RowChunk> chunks;

  /** The groups, and the rows of each. */
  private record GroupSizes(LevelIndex names, List<Long> rows) implements Serializable {
    static GroupSizes of(RowChunk chunk) {
      LevelIndex names = chunk.levels(0).trimmed();
      Stream<int[]> rows = Arrays.stream(chunk.rowsBy(0, names.size(), group -> group));
      return new GroupSizes(
          names,
          rows.map(own -> (long) own.length).collect(Collectors.toCollection(ArrayList::new)));
    }

    GroupSizes plus(GroupSizes later) {
      for (int at = 0; at < later.names.size(); at++) {
        int group = names.add(later.names, at);
        if (group == rows.size()) {
          rows.add(0L);
        }
        rows.set(group, rows.get(group) + later.rows.get(at));
      }
      return this;
    }
  }

  GroupSet(FitSource source, EntitySource entities, ReadOptions options) {
    this.source = source;
    this.entities = entities;
    this.options = options;
    try (ChunkSource read =
        during(() -> new ChunkSource(entities, options.labels(), source.ways()))) {
      requireFew(read.entities(0) * 9 / 10);
      sizes = during(() -> read.reduce(GroupSizes::of, GroupSizes::plus));
      requireFew(sizes.names.size());
      folds = new RefittedFolds(source, entities, options, read.statistics());
      int buckets = Math.max(read.buckets(), TASKS_A_CORE * read.cores());
      tasks = assign(buckets, read.cores());
      chunks =
          SparkShards.of(
              read.shuffled(division(read.share(sizes.names), read.share(tasks)), buckets),
              read.cores());
      during(() -> chunks.reduce(RowChunk::rows, Integer::max, 0));
    }
    try {
      pooled = TrainingSet.read(source.over(entities.rows()), options);
    } catch (RuntimeException | Error failure) {
      chunks.close();
      throw failure;
    }
  }

  private void requireFew(long groups) {
    int width = entities.terms().get(0).width();
    if (groups > Math.min(EffectStore.MOST_HELD, MOST_COEFFICIENTS / width)) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "--by takes at most %,d groups and %,d coefficients in all, and these are at least %,d groups of %,d. Random slopes, as in (1 + x || g), have no such limit.",
              EffectStore.MOST_HELD,
              MOST_COEFFICIENTS,
              groups,
              width));
    }
  }

  /** The largest group goes first, each to the task that has the least so far. */
  private int[] assign(int buckets, int cores) {
    long all = sizes.rows.stream().mapToLong(rows -> rows + OVERHEAD).sum();
    long most = Math.max(FEW_ROWS, Math.min(MOST_ROWS, all / cores));
    long[] loads = new long[buckets];
    Queue<Integer> least =
        new PriorityQueue<>(
            Comparator.<Integer>comparingLong(task -> loads[task]).thenComparingInt(task -> task));
    IntStream.range(0, buckets).forEach(least::add);
    int[] assigned = new int[sizes.rows.size()];
    Arrays.fill(assigned, -1);
    IntStream.range(0, assigned.length)
        .filter(group -> sizes.rows.get(group) <= most)
        .boxed()
        .sorted(Comparator.comparingLong(group -> -sizes.rows.get(group)))
        .forEach(
            group -> {
              assigned[group] = least.remove();
              loads[assigned[group]] += sizes.rows.get(group) + OVERHEAD;
              least.add(assigned[group]);
            });
    return assigned;
  }

  private static ChunkSource.Division division(Supplier<LevelIndex> names, Supplier<int[]> tasks) {
    return (chunk, buckets) -> {
      IntUnaryOperator task =
          at -> Math.floorMod(tasks.get()[names.get().find(chunk.levels(0), at)], buckets + 1);
      return Arrays.copyOf(chunk.rowsBy(0, buckets + 1, task), buckets);
    };
  }

  private <R> R during(Supplier<R> work) {
    return TrainingSet.during(source, jobs, "fitting the groups", work);
  }

  @Override
  public DataSummary summary() {
    return pooled.summary();
  }

  @Override
  public LinearFit fit(ModelSpec model, SolverOptions solver, Monitor monitor) {
    GroupTrainer trainer = GroupTrainer.of(model, solver, summary());
    return withGroups(pooled.fit(model, solver, monitor), trainer);
  }

  private LinearFit withGroups(LinearFit all, GroupTrainer trainer) {
    long bytes = Double.BYTES * 8L * entities.terms().get(0).width() * tasks.length;
    List<GroupFit> fits =
        new ArrayList<>(during(() -> chunks.reduce(trainer::fitAll, ListUtils::union, bytes)));
    for (int group = 0; group < tasks.length; group++) {
      if (tasks[group] < 0) {
        String key = LevelIndex.key(sizes.names.name(group));
        JavaRDD<Observation> rows =
            entities.rows().filter(row -> LevelIndex.key(row.membership.levels[0]).equals(key));
        try (TrainingSet own = TrainingSet.read(source.over(rows), options)) {
          fits.add(trainer.fit(sizes.names.name(group), sizes.rows.get(group), () -> own));
        }
      }
    }
    fits.sort(Comparator.comparing(GroupFit::name));
    return all.with(all.entities().withGroups(fits, all.coefficients()));
  }

  /** Each group gets its errors at once, while its task holds its rows. */
  @Override
  public Optional<LinearFit> fitFor(
      ErrorKind errors, ModelSpec model, SolverOptions solver, Monitor monitor) {
    GroupTrainer trainer = GroupTrainer.of(model, solver, summary()).with(errors);
    return Optional.of(withGroups(pooled.fit(model, solver, monitor), trainer));
  }

  @Override
  public double zeroingL1(ModelSpec model, SolverOptions solver, Monitor monitor) {
    return pooled.zeroingL1(model, solver, monitor);
  }

  @Override
  public void requireRoom(ModelSpec model) {
    pooled.requireRoom(model);
  }

  @Override
  public int[] redundant(ModelSpec model) {
    return pooled.redundant(model);
  }

  @Override
  public LinearFit estimated(ErrorRequest request, LinearFit fit) {
    return pooled.estimated(request, fit);
  }

  @Override
  public int folds() {
    return folds.count();
  }

  @Override
  public FoldRows fold(FoldUse use, int lane) {
    return folds.fold(use);
  }

  @Override
  public void close() {
    pooled.close();
    chunks.close();
    folds.close();
  }
}
