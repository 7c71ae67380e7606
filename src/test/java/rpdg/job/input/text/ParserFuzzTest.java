package rpdg.job.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static rpdg.testing.Damage.CASES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.junit.jupiter.api.Test;
import rpdg.job.features.InputTest;
import rpdg.job.input.CellFormat;
import rpdg.job.input.Cells;
import rpdg.job.input.IndexedValues;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputRow;
import rpdg.job.input.Limits;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.testing.Damage;

/** Seeded damage to sound files gives rows or a refusal that names the file, and nothing else. */
class ParserFuzzTest extends InputTest {
  private static final String CSV =
      "x,day,c,label\n1.5,2024-01-31,\"a,b\",1\n-2e3,1/2/2024 6:00,é,0\n,31.01.2024,\"c\nd\",1\n";
  private static final String LIBSVM = "+1 1:0.5 3:2e1 # a\n-1 qid:2 7:1 2:-3\n\n1\n";

  private final Damage damage = new Damage();
  private final Broadcast<SerializedValue<SerializableConfiguration>> hadoop =
      SerializedValue.broadcast(
          SparkHandle.of(spark), new SerializableConfiguration(Storage.of(spark).configuration()));

  /** Reads on this thread, which is far quicker than a Spark job. */
  private List<InputRow> parse(Path path, Function<TextFile, TextTable> open) throws IOException {
    FileStatus status =
        new FileStatus(
            Files.size(path), false, 1, 1, 0, Storage.of(spark).resolve(path.toString()));
    TextTable table = open.apply(TextFile.inspect(hadoop, status, InputOptions.DEFAULT));
    TextTable.FormattedPiece part = table.files().get(0);
    List<InputRow> rows = new ArrayList<>();
    try (Lines lines = new Lines(part.piece())) {
      Supplier<InputRow> source = part.format().rows(lines);
      for (InputRow row = source.get(); row != null; row = source.get()) {
        assertThat(row.cells()).hasSameSizeAs(table.columns());
        rows.add(row);
      }
    }
    return rows;
  }

  private TextTable asCsv(TextFile file) {
    return new CsvTable(
        SparkHandle.of(spark), List.of(file), InputOptions.DEFAULT, List.of("label"), false);
  }

  private interface Check {
    void accept(Path file) throws IOException;
  }

  private void fuzz(String sound, int cases, int mostChanges, String place, Check check)
      throws IOException {
    int refused = 0;
    for (int i = 0; i < cases; i++) {
      byte[] bytes = damage.to(sound, mostChanges);
      try {
        check.accept(Files.write(folder.resolve("fuzzed"), bytes));
      } catch (BadInputException e) {
        assertThat(e.getMessage()).containsPattern(place).doesNotContain("Exception", "\n");
        refused++;
      } catch (RuntimeException e) {
        throw new AssertionError(Arrays.toString(bytes), e);
      }
    }
    assertThat(refused).as("both outcomes occur").isBetween(cases / 20, cases - cases / 20);
  }

  @Test
  void csv() throws IOException {
    fuzz(CSV, CASES, 6, "fuzzed", file -> parse(file, this::asCsv));
  }

  @Test
  void theQuickSplitAgreesWithTheParser() throws IOException {
    Path path = csv("a\n");
    FileStatus status =
        new FileStatus(2, false, 1, 1, 0, Storage.of(spark).resolve(path.toString()));
    int quick = 0;
    try (Lines lines =
        new Lines(Piece.whole(TextFile.inspect(hadoop, status, InputOptions.DEFAULT)))) {
      for (int i = 0; i < 10 * CASES; i++) {
        char delimiter = ",;\t".charAt(i % 3);
        CsvRecords.Dialect dialect = new CsvRecords.Dialect(delimiter, i % 2 == 0 ? '"' : '\\', 99);
        String sound = "1.5,\"a,b\",,\"\", c ,\"d\"".replace(',', delimiter);
        String line = new String(damage.to(sound, 3), UTF_8).replaceAll("[\r\n]", "");
        String[] cells = CsvRecords.splitPlain(line, dialect);
        if (cells != null) {
          quick++;
          assertThat(trimmed(cells))
              .as(line)
              .isEqualTo(trimmed(new CsvRecords(lines, dialect, 0).split(line, 1)));
        }
      }
    }
    assertThat(quick).isGreaterThan(CASES);
  }

  private static List<String> trimmed(String[] cells) {
    return Arrays.stream(cells).map(cell -> cell == null ? "" : Cells.trim(cell)).toList();
  }

  @Test
  void libsvm() throws IOException {
    Function<TextFile, TextTable> open =
        text -> new LibsvmTable(SparkHandle.of(spark), List.of(text), Limits.DEFAULT);
    fuzz(
        LIBSVM,
        CASES,
        4,
        "fuzzed",
        file -> {
          for (InputRow row : parse(file, open)) {
            IndexedValues pairs = (IndexedValues) row.cells()[1];
            assertThat(pairs.indices()).isSorted().doesNotHaveDuplicates();
            assertThat(Arrays.stream(pairs.values()).allMatch(Double::isFinite)).isTrue();
          }
        });
  }

  @Test
  void cells() {
    String[] sound = {
      "-1,234.5e3", "(€1.234,5)", "2024-01-31T10:00:59.5+01:00", "1 Feb 24 1:00 PM"
    };
    for (int i = 0; i < 20 * CASES; i++) {
      String cell = new String(damage.to(sound[i % sound.length], 2), UTF_8);
      for (CellFormat reading : CellFormat.values()) {
        assertThat(Double.isInfinite(reading.value(Cells.trim(cell)))).as(cell).isFalse();
      }
    }
  }

  @Test
  void theWholePreparation() throws IOException {
    fuzz(
        CSV.replace("1/2/", "13/2/"),
        CASES / 25,
        2,
        "fuzzed|label",
        file -> {
          double[][] rows = rows(read(file, ""));
          assertThat(Stream.of(rows).flatMapToDouble(Arrays::stream)).allMatch(Double::isFinite);
        });
  }

  @Test
  void anyQuotedTextComesBackAsItWasWritten() throws IOException {
    for (int i = 0; i < CASES / 3; i++) {
      List<String> cells =
          Stream.generate(() -> "a" + new String(damage.to("bc", 4), UTF_8) + "z")
              .map(cell -> cell.replaceAll("[\r\0\uFEFF]", ""))
              .limit(2)
              .toList();
      String row =
          cells.stream()
              .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
              .collect(Collectors.joining(","));

      assertThat(parse(file("quoted", "x,label\n" + row + "\n"), this::asCsv))
          .as(row)
          .singleElement()
          .satisfies(read -> assertThat(read.cells()).containsExactlyElementsOf(cells));
    }
  }
}
