package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.spark.Observation;

/** Files read in parallel, with pieces made tiny so that small files have many. */
class PiecesTest extends InputTest {
  private static final int ROWS = 150;

  @BeforeEach
  void tinyPieces() {
    spark = spark.newSession();
    spark.conf().set("spark.sql.files.maxPartitionBytes", 97);
  }

  private static String lines(IntFunction<String> line) {
    return IntStream.range(0, ROWS).mapToObj(line).collect(Collectors.joining());
  }

  private static void assertCountsUp(PreparedData data) {
    assertThat(rows(data))
        .isDeepEqualTo(
            IntStream.range(0, ROWS)
                .mapToObj(i -> new double[] {i, i % 2})
                .toArray(double[][]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void everyRowIsReadOnceAndInOrder(String end) throws IOException {
    PreparedData data = read(csv("x,label" + end + lines(i -> i + "," + i % 2 + end)), "");

    assertThat(data.rows().getNumPartitions()).isGreaterThan(8);
    assertCountsUp(data);
  }

  @Test
  void rowsOutliveTheirTable() throws Exception {
    PreparedData data = read(csv("x,label\n" + lines(i -> i + "," + i % 2 + "\n")), "");
    JavaRDD<Observation> rows =
        PreparedData.forScoring(
                SparkHandle.of(spark),
                folder.toString(),
                InputOptions.DEFAULT,
                data.preparation(),
                false)
            .rows();

    // Spark's cleaner acts shortly after a collection, and cannot be waited for.
    System.gc();
    Thread.sleep(500);

    assertThat(rows.count()).isEqualTo(ROWS);
  }

  @Test
  void aCutWithinQuotesMakesTheFileBeReadWhole() throws IOException {
    String text = "x,note,label\n" + lines(i -> i + ",\"a\n1,b,0\nc\"," + i % 2 + "\n");

    assertCountsUp(read(csv(text), "--ignore note"));
  }

  @Test
  void aTitleOrFooterMayBeLongerThanAPiece() throws IOException {
    String table = "x,label\n" + lines(i -> i + "," + i % 2 + "\n");
    String notes = "Some words of explanation\n".repeat(12);

    assertCountsUp(read(csv(notes + table), ""));
    assertCountsUp(read(csv(table + notes), "--skip-footer 12"));
  }

  @Test
  void theFirstFaultIsReportedWithItsLineInTheFile() throws IOException {
    String table = "x,label\r\n" + lines(i -> (i == 120 || i == 140 ? "1,2," : "1,") + "0\r\n");
    assertThat(refusal(() -> read(csv(table), ""))).contains("table.csv, line 122:");

    String pairs = lines(i -> i == 77 ? "1 2:1 2:1\n" : "0 1:1\n");
    assertThat(refusal(() -> read(file("a.libsvm", pairs), ""))).contains("a.libsvm, line 78:");
  }

  @Test
  void accentsFarDownAreReadInTheEncodingOfTheirLine() throws IOException {
    Path file = csv("label,x\n" + lines(i -> i % 2 + ",plain\n") + "0,café\n");
    assertThat(read(file, "").summary().warnings()).noneMatch(text -> text.contains("1252"));

    Files.write(file, "1,café\n0,€\n".getBytes("windows-1252"), StandardOpenOption.APPEND);
    PreparedData data = read(file, "");
    assertThat(names(data)).containsExactly("x=café", "x=plain", "x=€");
    assertThat(data.summary().warnings()).anyMatch(text -> text.contains("Windows-1252"));
  }

  @Test
  void whatALatePieceHoldsCounts() throws IOException {
    PreparedData data =
        read(
            csv("x;label\n" + lines(i -> (i < ROWS - 1 ? "1.000" : "0,5") + ";" + i % 2 + "\n")),
            "");

    assertThat(rows(data)[0]).containsExactly(1000, 0);
  }
}
