package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.Test;
import rpdg.spark.Observation;

class HoldoutTest extends InputTest {

  private PreparedData table(String name, Stream<String> rows) throws IOException {
    Path file = folder.resolve(name);
    Files.write(file, Stream.concat(Stream.of("label,level"), rows).toList());
    return read(file, "--loss squared");
  }

  private static List<Double> labels(JavaRDD<Observation> rows) {
    return rows.map(row -> row.label).collect();
  }

  private static List<Double> held(PreparedData data, long seed) {
    return labels(Holdout.of(data, 0.2, seed).validation(data));
  }

  @Test
  void aRowKeepsItsSideWhenRowsAndLevelsAreAddedAndTheOrderChanges() throws IOException {
    PreparedData old = table("old.csv", IntStream.range(0, 1000).mapToObj(i -> i + ",old"));
    PreparedData grown =
        table(
            "new.csv",
            IntStream.range(0, 2000)
                .map(i -> 1999 - i)
                .mapToObj(i -> i + (i < 1000 ? ",old" : ",new")));
    List<Double> held = held(grown, 1);
    // Four standard deviations of the binomial.
    assertThat(held).hasSizeBetween(400 - 72, 400 + 72);
    assertThat(held.stream().filter(label -> label < 1000).sorted().toList())
        .isEqualTo(held(old, 1))
        .isNotEqualTo(held(old, 2));
    assertThat(labels(Holdout.of(grown, 0.2, 1).training(grown)))
        .hasSize(2000 - held.size())
        .doesNotContainAnyElementsOf(held);
  }

  @Test
  void copiesOfOneRowAreSharedOutToo() throws IOException {
    PreparedData data =
        table("copies.csv", IntStream.range(0, 4000).mapToObj(i -> i % 2 == 0 ? "0,a" : "1,b"));
    assertThat(held(data, 1)).filteredOn(label -> label == 1).hasSizeBetween(400 - 72, 400 + 72);
  }
}
