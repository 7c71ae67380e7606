package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files of a folder are read. Each copy of the sample has the labels 1 and 2. */
class InputFilesTest extends InputTest {
  @TempDir Path samples;

  private void lay(String format, String... places) throws IOException {
    spark
        .sql("SELECT * FROM VALUES (5, 1), (7, 2) AS t(x, label)")
        .coalesce(1)
        .write()
        .mode("overwrite")
        .option("header", true)
        .format(format)
        .save(samples.toString());
    try (Stream<Path> files = Files.list(samples)) {
      Path sample =
          files.filter(file -> file.toString().endsWith(format)).findFirst().orElseThrow();
      for (String place : places) {
        Path copy = folder.resolve(place.replace("*", format));
        Files.createDirectories(copy.getParent());
        Files.copy(sample, copy);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "parquet"})
  void subFoldersAreReadAndUnfinishedFilesAreNot(String format) throws IOException {
    lay(format, "a.*", "late/b.*", "late/[er]/c.*", "d.*._COPYING_", "_temporary/e.*", "late/.f.*");

    assertThat(rows(read(folder, "--loss squared"))).hasNumberOfRows(6);
    assertThat(rows(read(folder + "/[a-d].*", "--loss squared"))).hasNumberOfRows(2);
  }

  @Test
  void partitionFoldersGiveColumnsWhereverTheyStand() throws IOException {
    lay("parquet", "east/year=1/a.*", "east/year=2/batch/b.*", "west/year=4/c.*");

    PreparedData data = read(folder, "--loss squared");

    assertThat(names(data)).containsExactly("x", "year");
    assertThat(Arrays.stream(rows(data)).map(row -> row[1]))
        .containsExactlyInAnyOrder(1.0, 1.0, 2.0, 2.0, 4.0, 4.0);
  }

  @Test
  void aFileBesideThePartitionFoldersIsRefused() throws IOException {
    lay("parquet", "stray.*", "year=1/a.*");

    assertThat(refusal(() -> read(folder, ""))).contains("stray.parquet", "no column", "'year'");
  }
}
