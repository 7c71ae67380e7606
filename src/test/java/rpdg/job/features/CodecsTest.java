package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Text as Spark's own writer compresses it. */
class CodecsTest extends InputTest {
  @ParameterizedTest
  @ValueSource(strings = {"deflate", "snappy", "lz4"})
  void isReadWholeOrRefusedIfCutShort(String codec) throws IOException {
    spark
        .sql("SELECT id AS x, id % 7 AS label FROM range(0, 500, 1, 1)")
        .write()
        .mode("overwrite")
        .option("header", true)
        .option("compression", codec)
        .csv(folder.toString());
    assertThat(rows(read(folder, "--loss squared"))).hasNumberOfRows(500);

    try (Stream<Path> files = Files.list(folder)) {
      Path file = files.filter(each -> each.toString().endsWith(codec)).findAny().orElseThrow();
      byte[] bytes = Files.readAllBytes(file);
      Files.write(file, Arrays.copyOf(bytes, bytes.length - 20));
    }
    assertThat(refusal(() -> read(folder, "--loss squared"))).contains("damaged or cut short");
  }
}
