package rpdg.cluster;

import static org.apache.spark.ml.functions.array_to_vector;
import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.storage.BlockId;
import org.junit.jupiter.api.Test;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.Losses;
import rpdg.testing.LocalSpark;
import scala.runtime.AbstractFunction1;

class LongSessionIT {
  private static final List<String> LOSSES =
      List.of("logistic", "squared", "hinge", "poisson", "huber");

  /** Spark's own bounded pools, which grow on demand and shrink when idle. */
  private static final String SPARKS_POOLS =
      "(Executor task launch|block-manager-|task-result-getter|shuffle-|rpc-|process reaper).*";

  private final SparkContext spark = LocalSpark.session().sparkContext();
  private final Dataset<Row> data =
      LocalSpark.session()
          .range(0, 60, 1, 2)
          .selectExpr("array(sin(id), cos(id)) as pair", "double(id % 2) as label")
          .withColumn("features", array_to_vector(col("pair")));

  @Test
  void twoHundredFitsLeaveNoCachedRddBroadcastOrThread() throws InterruptedException {
    LOSSES.forEach(loss -> estimator(loss).fit(data));
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    Set<String> blocks = blocks();
    int cached = spark.getPersistentRDDs().size();

    // The models are held, so that whatever they refer to counts as left behind.
    List<Object> models = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      RpdgEstimator<?, ?> estimator = estimator(LOSSES.get(i % LOSSES.size()));
      models.add(estimator.fit(data));
      if (i % 21 == 0) {
        Dataset<Row> bad = data.selectExpr("features", "double('NaN') as label");
        assertThatThrownBy(() -> estimator.fit(bad)).hasMessageContaining("NaN");
      }
      assertThat(spark.getPersistentRDDs().size()).isEqualTo(cached);
    }

    // Spark broadcasts each job's code, and drops that after a garbage collection.
    for (int wait = 0; wait < 120 && !blocks.containsAll(blocks()); wait++) {
      System.gc();
      Thread.sleep(500);
    }
    assertThat(blocks).containsAll(blocks());
    assertThat(Thread.getAllStackTraces().keySet())
        .filteredOn(thread -> !threads.contains(thread))
        .extracting(Thread::getName)
        .allMatch(name -> name.matches(SPARKS_POOLS));
    assertThat(models).hasSize(200);
  }

  private static RpdgEstimator<?, ?> estimator(String loss) {
    RpdgEstimator<?, ?> estimator =
        Estimators.forLoss(Losses.named(loss).with(LossParameter::byDefault));
    estimator.setRegParam(0.1);
    estimator.setTol(1e-2);
    estimator.setPartitions(2);
    return estimator;
  }

  /** The cached partitions and broadcasts that the session holds. */
  private Set<String> blocks() {
    Set<String> names = new HashSet<>();
    spark
        .env()
        .blockManager()
        .getMatchingBlockIds(
            new AbstractFunction1<BlockId, Object>() {
              @Override
              public Object apply(BlockId block) {
                return (block.isRDD() || block.isBroadcast()) && names.add(block.name());
              }
            });
    return names;
  }
}
