package rpdg.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeoutException;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import rpdg.ml.FitListener;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.fit.Trainer;
import rpdg.testing.LocalSpark;

class JobGroupTest {
  private static final String GROUP = "spark.jobGroup.id";
  private static final String DESCRIPTION = "spark.job.description";
  private static final CountDownLatch TASK_STARTED = new CountDownLatch(1);
  private static final CountDownLatch CANCELLED = new CountDownLatch(1);

  private final SparkContext spark = LocalSpark.session().sparkContext();
  private final Queue<Properties> jobs = new ConcurrentLinkedQueue<>();
  private final Dataset<Row> data =
      LocalSpark.session()
          .range(40)
          .selectExpr("array(sin(id), cos(id)) as features", "double(id % 7) as label");
  private final SparkListener listener =
      new SparkListener() {
        @Override
        public void onJobStart(SparkListenerJobStart job) {
          jobs.add(job.properties());
        }
      };

  @BeforeEach
  void listen() throws TimeoutException {
    spark.listenerBus().waitUntilEmpty();
    spark.addSparkListener(listener);
  }

  @AfterEach
  void stopListening() {
    spark.removeSparkListener(listener);
    spark.clearJobGroup();
  }

  private List<String> seen(String property) throws TimeoutException {
    spark.listenerBus().waitUntilEmpty();
    return jobs.stream().map(job -> job.getProperty(property)).distinct().toList();
  }

  private static void fit(Dataset<Row> rows, @Nullable FitListener listener) {
    try (Trainer<?> trainer = new RpdgLinearRegression().setListener(listener).trainer(rows)) {
      trainer.fit();
    }
  }

  @Test
  void aFitsJobsShareAGroupAndSayWhatTheyDo() throws TimeoutException {
    fit(data, null);
    assertThat(seen(GROUP)).singleElement().asString().startsWith("rpdg-");
    assertThat(seen(DESCRIPTION)).hasSizeGreaterThan(1).allMatch(text -> text.startsWith("rpdg: "));
    assertThat(spark.getLocalProperty(GROUP)).isNull();
    assertThat(spark.getLocalProperty(DESCRIPTION)).isNull();
  }

  @Test
  void cancellingTheCallersGroupStopsTheFitAndFreesItsCache() throws Exception {
    JavaRDD<Row> stuck =
        data.javaRDD()
            .map(
                row -> {
                  TASK_STARTED.countDown();
                  CANCELLED.await();
                  return row;
                });
    int cached = spark.getPersistentRDDs().size();
    Thread operator =
        new Thread(
            () -> {
              assertThatCode(TASK_STARTED::await).doesNotThrowAnyException();
              spark.cancelJobGroup("nightly");
            });
    operator.start();
    spark.setJobGroup("nightly", "the nightly run", false);
    Throwable failure =
        catchThrowable(() -> fit(LocalSpark.session().createDataFrame(stuck, data.schema()), null));
    CANCELLED.countDown();
    operator.join();

    assertThat(failure).matches(JobGroup::cancelled);
    assertThat(seen(DESCRIPTION)).allMatch(text -> text.startsWith("the nightly run: "));
    assertThat(spark.getLocalProperty(DESCRIPTION)).isEqualTo("the nightly run");
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
  }

  @Test
  void anInterruptBetweenJobsStopsTheFit() {
    int cached = spark.getPersistentRDDs().size();
    FitListener interrupting = (regParam, stage) -> Thread.currentThread().interrupt();
    Throwable failure = catchThrowable(() -> fit(data, interrupting));
    Thread.interrupted();
    assertThat(failure).isNotNull().matches(JobGroup::cancelled);
    assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
    assertThat(JobGroup.cancelled(new IllegalStateException("anything else"))).isFalse();
  }
}
