package rpdg.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.junit.jupiter.api.Test;
import rpdg.testing.LocalSpark;

class BatchCollectorTest {
  private static final String LIMIT = "spark.driver.maxResultSize";

  @Test
  void resultsThatGrowArriveInOrderAndNoJobExceedsSparksLimit() throws TimeoutException {
    SparkContext spark = LocalSpark.session().sparkContext();
    Map<Integer, Long> bytesByStage = new ConcurrentHashMap<>();
    SparkListener sizes =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd end) {
            bytesByStage.merge(end.stageId(), end.taskMetrics().resultSize(), Long::sum);
          }
        };
    List<Integer> lengths = IntStream.range(0, 20).map(i -> i * i * 1000).boxed().toList();
    List<Integer> seen = new ArrayList<>();
    spark.listenerBus().waitUntilEmpty();
    spark.addSparkListener(sizes);
    spark.conf().set(LIMIT, "500k");
    try {
      BatchCollector.collect(
          JavaSparkContext.fromSparkContext(spark)
              .parallelize(lengths, lengths.size())
              .map(length -> new SerializedValue<>(new byte[length])),
          bytes -> seen.add(bytes.length),
          () -> false);
      spark.listenerBus().waitUntilEmpty();
    } finally {
      spark.conf().remove(LIMIT);
      spark.removeSparkListener(sizes);
    }
    assertThat(seen).isEqualTo(lengths);
    assertThat(bytesByStage.values()).isNotEmpty().allMatch(bytes -> bytes < 500 << 10);
  }
}
