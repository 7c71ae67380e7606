package rpdg.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.data.block.PartitionReader;
import rpdg.data.block.ReadStatistics;
import rpdg.problem.loss.Labels;
import rpdg.solver.SolverOptions.ScheduleKind;

class PartitionLayoutTest {
  private static PartitionLayout layout(
      int[] rows, int width, ScheduleKind schedule, int requested, int cores) {
    double[] row = IntStream.rangeClosed(1, width).asDoubleStream().toArray();
    ReadStatistics statistics = new ReadStatistics();
    for (int count : rows) {
      PartitionReader reader = new PartitionReader(Labels.REAL);
      IntStream.range(0, count).forEach(i -> reader.addDense(row, width, i, 1, 0));
      statistics = statistics.merge(reader.finish());
    }
    return PartitionLayout.of(
        statistics,
        new ReadOptions("x", "y", null, null, Labels.REAL, true, requested, schedule),
        cores);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, ADAPTIVE, 0, 2, 4, false",
    "7, 1, ADAPTIVE, 0, 2, 7, true",
    "200, 1, ADAPTIVE, 0, 2, 4, true",
    "200, 1, ADAPTIVE, 0, 16, 16, true",
    "200, 250, ADAPTIVE, 0, 2, 8, true",
    "200, 1, ADAPTIVE, 200, 2, 200, true",
    "200, 1, PAPER, 0, 2, 200, true",
    "1, 1, PAPER, 0, 2, 8, false"
  })
  void partitionsAreSplitOrJoinedToSuitTheWork(
      int sources,
      int width,
      ScheduleKind schedule,
      int requested,
      int cores,
      int count,
      boolean whole) {
    int[] rows = new int[sources];
    Arrays.fill(rows, 100);

    PartitionLayout layout = layout(rows, width, schedule, requested, cores);

    assertThat(layout.count()).isEqualTo(count);
    assertThat(IntStream.range(0, count).mapToLong(layout::rows).sum()).isEqualTo(100L * sources);
    assertThat(layout.partitions().stream().flatMap(List::stream))
        .allMatch(range -> range.whole() == whole)
        .extracting(PartitionLayout.RowRange::source)
        .isSorted();
  }

  @Test
  void aPartitionThatHoldsMostRowsIsCut() {
    PartitionLayout layout =
        layout(new int[] {1, 1, 0, 1, 393, 1, 1, 1, 1}, 1, ScheduleKind.ADAPTIVE, 0, 2);

    assertThat(IntStream.range(0, layout.count()).mapToLong(layout::rows))
        .containsExactly(100L, 100L, 100L, 100L);
  }
}
