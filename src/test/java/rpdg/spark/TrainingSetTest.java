package rpdg.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.StageInfo;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.storage.RDDBlockId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.linear.LinearFit;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Hinge;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.testing.LocalSpark;
import rpdg.testing.PublicData;
import rpdg.testing.Rows;
import rpdg.testing.Specs;

class TrainingSetTest {
  private static final Rows ROWS = Rows.random(new Random(1), 640, 9, 0.5, Rows::coin);
  private static final Rows TALL =
      Rows.random(new Random(3), 6000, 4, 0.7, Rows::coin).sortedByLabel();
  private static final ModelSpec RIDGE = Specs.model(new Logistic(), 1e-3, 0);
  private static final SolverOptions TIGHT = Specs.rpdg(1e-11);

  /** Tasks run in this JVM, so they can count here. */
  private static final AtomicInteger ROWS_READ = new AtomicInteger();

  private final SparkContext spark = LocalSpark.session().sparkContext();

  private static TrainingSet read(Dataset<Row> frame, int partitions) {
    return TrainingSet.read(
        frame,
        new ReadOptions(
            "features",
            "label",
            null,
            null,
            Labels.BINARY,
            true,
            partitions,
            SolverOptions.ScheduleKind.ADAPTIVE));
  }

  private static LinearFit fit(Dataset<Row> frame, int partitions, SolverOptions options) {
    try (TrainingSet set = read(frame, partitions)) {
      return set.fit(RIDGE, options, Monitor.NONE);
    }
  }

  private JavaRDD<Row> rdd(int partitions) {
    return JavaSparkContext.fromSparkContext(spark)
        .parallelize(ROWS.labelsAndFeatures(), partitions);
  }

  private static Dataset<Row> frame(JavaRDD<Row> rows) {
    return PublicData.frame(LocalSpark.session(), rows);
  }

  @Test
  void theOptimumIsTheSameForEveryLayout() {
    LinearFit whole = fit(ROWS.frame(1), 1, TIGHT);
    JavaRDD<Row> empty = rdd(5).filter(row -> false);
    List<LinearFit> others =
        List.of(
            fit(ROWS.frame(8), 8, TIGHT),
            fit(ROWS.frame(3), 64, TIGHT),
            fit(ROWS.frame(64), 1, TIGHT),
            fit(ROWS.sortedByLabel().frame(8), 0, TIGHT),
            fit(frame(empty.union(rdd(2)).union(empty)), 0, TIGHT),
            fit(ROWS.frame(4), 0, SolverOptions.of(SolverOptions.Method.PDG, 1e-11)));

    for (LinearFit other : others) {
      assertThat(other.outcome().stopReason()).isEqualTo(StopReason.GAP);
      assertThat(other.outcome().last().objective())
          .isCloseTo(whole.outcome().last().objective(), within(1e-11));
      assertThat(other.coefficients().values()[0])
          .containsExactly(whole.coefficients().values()[0], within(1e-5));
    }
  }

  @Test
  void theSameRunTwiceGivesTheSameBits() {
    LinearFit first = fit(TALL.frame(3), 0, Specs.rpdg(1e-6));
    LinearFit second = fit(TALL.frame(3), 0, Specs.rpdg(1e-6));

    assertThat(first.outcome().last().sampledSteps()).isPositive();
    assertThat(second.coefficients().values()).isDeepEqualTo(first.coefficients().values());
    assertThat(second.coefficients().intercepts()).isEqualTo(first.coefficients().intercepts());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 64})
  void everyJobIsOneTaskACore(int partitions) throws Exception {
    List<StageInfo> stages = new CopyOnWriteArrayList<>();
    SparkListener listener =
        new SparkListener() {
          @Override
          public void onStageSubmitted(SparkListenerStageSubmitted event) {
            stages.add(event.stageInfo());
          }
        };
    Progress last;
    try (TrainingSet set = read(TALL.frame(40), partitions)) {
      spark.listenerBus().waitUntilEmpty();
      spark.addSparkListener(listener);
      last = set.fit(RIDGE, Specs.rpdg(1e-9, 100, 1), Monitor.NONE).outcome().last();
      spark.listenerBus().waitUntilEmpty();
    } finally {
      spark.removeSparkListener(listener);
    }

    assertThat(last.sampledSteps()).isPositive();
    assertThat(stages)
        .hasSize((int) last.jobs())
        .extracting(StageInfo::numTasks)
        .containsOnly(spark.defaultParallelism());
  }

  @Test
  void theSourceIsReadOnceAndNothingStaysCached() {
    int cached = spark.getPersistentRDDs().size();
    ROWS_READ.set(0);

    fit(frame(rdd(3).filter(row -> ROWS_READ.incrementAndGet() > 0)), 0, TIGHT);

    assertThat(ROWS_READ).hasValue(ROWS.size());
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void aBadRowIsNamedAndNothingStaysCached() {
    int cached = spark.getPersistentRDDs().size();
    Rows rows = Rows.random(new Random(2), 100, 3, 1, Rows::coin);
    rows.x()[76][2] = Double.NaN;
    rows.y()[90] = 7;

    assertThatThrownBy(() -> read(rows.frame(20), 0))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("Row 77: feature 2 (counted from 0) is NaN");
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  /** Drops a cached partition after the given stage. */
  private Monitor losingAPartition(int stage) {
    return new Monitor() {
      @Override
      public void progress(Progress progress) {
        if (progress.stage() == stage) {
          JavaSparkContext.fromSparkContext(spark).getPersistentRDDs().values().stream()
              .filter(rdd -> "rpdg blocks".equals(rdd.name()))
              .forEach(
                  rdd ->
                      SparkEnv.get().blockManager().removeBlock(new RDDBlockId(rdd.id(), 1), true));
        }
      }
    };
  }

  @Test
  void aLostPartitionComesBackWithItsSmoothingCentres() {
    ModelSpec hinge = Specs.model(new Hinge(), 1e-2, 0);
    ROWS_READ.set(0);
    try (TrainingSet set = read(frame(rdd(2).filter(row -> ROWS_READ.incrementAndGet() > 0)), 0)) {
      LinearFit calm = set.fit(hinge, Specs.rpdg(1e-4), Monitor.NONE);
      int late = calm.outcome().last().stage() - 2;

      LinearFit troubled = set.fit(hinge, Specs.rpdg(1e-4), losingAPartition(late));

      assertThat(ROWS_READ).hasValue(ROWS.size() * 3 / 2);
      assertThat(troubled.coefficients().values()).isDeepEqualTo(calm.coefficients().values());
    }
  }

  @Test
  void aPartitionThatComesBackWithOtherRowsIsRefused() {
    ROWS_READ.set(0);
    int once = ROWS.size();
    // Read again, each row keeps its features and gets the other label.
    JavaRDD<Row> fickle =
        rdd(8)
            .map(
                row ->
                    ROWS_READ.incrementAndGet() <= once
                        ? row
                        : RowFactory.create(1 - row.getDouble(0), row.get(1)));
    try (TrainingSet set = read(frame(fickle), 8)) {
      assertThatThrownBy(() -> set.fit(RIDGE, TIGHT, losingAPartition(1)))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining("Partition 1 of the training data was lost");
    }
  }

  /** As after a shuffle, a second read returns each partition's rows in another order. */
  @ParameterizedTest
  @ValueSource(ints = {0, 5})
  void aPartitionThatComesBackInAnotherOrderLeadsToTheSameOptimum(int partitions) {
    ROWS_READ.set(0);
    JavaRDD<Row> shuffled =
        JavaSparkContext.fromSparkContext(spark)
            .parallelize(TALL.labelsAndFeatures(), 2)
            .mapPartitions(
                items -> {
                  List<Row> rows = new ArrayList<>();
                  items.forEachRemaining(rows::add);
                  Collections.shuffle(rows, new Random(ROWS_READ.incrementAndGet()));
                  return rows.iterator();
                });
    double optimum = fit(TALL.frame(1), 1, TIGHT).outcome().last().objective();
    int cached = spark.getPersistentRDDs().size();

    try (TrainingSet set = read(frame(shuffled), partitions)) {
      LinearFit fit = set.fit(RIDGE, TIGHT, losingAPartition(1));

      assertThat(ROWS_READ).hasValueGreaterThanOrEqualTo(5);
      assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
      assertThat(fit.outcome().last().objective()).isCloseTo(optimum, within(1e-11));
    }
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void unusedColumnsCostNothing() {
    int width = 20_000_001;
    List<Row> rows =
        IntStream.range(0, 200)
            .mapToObj(
                i ->
                    RowFactory.create(
                        (double) (i % 2),
                        Vectors.sparse(
                            width, new int[] {i % 3, width - 1 - i % 4}, new double[] {1, 2})))
            .toList();

    LinearFit fit =
        fit(
            frame(JavaSparkContext.fromSparkContext(spark).parallelize(rows, 200)),
            0,
            Specs.rpdg(1e-6));

    assertThat(fit.outcome().stopReason()).isEqualTo(StopReason.GAP);
    assertThat(fit.coefficients().columns())
        .containsExactly(0, 1, 2, width - 4, width - 3, width - 2, width - 1);
  }
}
