package rpdg.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.testing.LocalSpark;

class ReducerTest {
  /** Twenty results: in one job, in five waves of four, and as one wave of four merged runs. */
  @ParameterizedTest
  @CsvSource({"2, 100, 1", "2, 4, 5", "50, 4, 1"})
  void mergesTheChosenPartitionsInOrder(int cores, int resultsThatFit, int jobs) {
    RDD<Integer> rdd =
        JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext())
            .parallelize(IntStream.range(100, 140).boxed().toList(), 40)
            .rdd();
    int[] odd = IntStream.range(0, 20).map(i -> 2 * i + 1).toArray();
    Reducer reducer = new Reducer(cores, resultsThatFit);

    String merged =
        reducer.reduce(
            rdd, odd, "test", (p, items) -> p + ":" + items.next() + " ", String::concat, 1);

    assertThat(merged)
        .isEqualTo(
            Arrays.stream(odd)
                .mapToObj(p -> p + ":" + (100 + p) + " ")
                .collect(Collectors.joining()));
    assertThat(reducer.jobs()).isEqualTo(jobs);
  }

  @ParameterizedTest
  @CsvSource({"1, 2, 1000", "4000000, 2, 16", "4000000, 4, 32", "4000000, 400, 67"})
  void aWaveOfLargeResultsIsNoLargerThanTheCoresNeed(long bytes, int cores, int largest) {
    Reducer.Wave<Integer> sizes = some -> List.of(some.length);

    assertThat(new Reducer(cores, 256L << 20).inWaves(new int[1000], bytes, sizes, Math::max))
        .isEqualTo(largest);
  }
}
