package rpdg.job.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.testing.Damage.CASES;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.junit.jupiter.api.Test;
import rpdg.job.features.InputTest;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputRow;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.IndexedValues;
import rpdg.testing.Damage;

/** Seeded damage to sound files gives rows or a refusal that names the file, and nothing else. */
class ParserFuzzTest extends InputTest {
  private static final String CSV =
      "x,day,c,label\n1.5,2024-01-31,\"a,b\",1\n-2e3,1/2/2024 6:00,é,0\n,31.01.2024,\"c\nd\",1\n";
  private static final String LIBSVM = "+1 1:0.5 3:2e1 # a\n-1 qid:2 7:1 2:-3\n\n1\n";

  private static final Pattern PAIR = Pattern.compile("(\\d+):([-+.\\deE]+)");

  private final Random random = new Random(20);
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
  void libsvm() throws IOException {
    Function<TextFile, TextTable> open =
        text ->
            new LibsvmTable(
                SparkHandle.of(spark),
                List.of(text),
                InputOptions.DEFAULT.given().get(InputEntries.MAX_FEATURES));
    fuzz(
        LIBSVM,
        CASES,
        4,
        "fuzzed",
        file -> {
          List<String> lines = new String(Files.readAllBytes(file), UTF_8).lines().toList();
          for (InputRow row : parse(file, open)) {
            String line = lines.get((int) row.place().number() - 1);
            Map<Integer, Double> written = new TreeMap<>();
            PAIR.matcher(line.replaceAll("(?s)#.*|qid:[^\\x00- \uFEFF]*", ""))
                .results()
                .forEach(
                    pair ->
                        written.put(Integer.valueOf(pair.group(1)), Double.valueOf(pair.group(2))));
            IndexedValues pairs = (IndexedValues) row.cells()[1];
            assertThat(Arrays.stream(pairs.indices()))
                .as(line)
                .containsExactlyElementsOf(written.keySet());
            assertThat(Arrays.stream(pairs.values()).map(value -> value + 0.0))
                .as(line)
                .containsExactlyElementsOf(
                    written.values().stream().map(value -> value + 0.0).toList());
          }
        });
  }

  /** The JDK writes the cells, and so knows what each is worth. */
  @Test
  void aNumberOrADateIsReadAsItsLocaleWritesIt() {
    for (int i = 0; i < CASES; i++) {
      BigDecimal number = BigDecimal.valueOf(random.nextInt(), random.nextInt(8));
      String pattern = List.of("0.#######", "#,##0.#######", "0.#########E0").get(i % 3);
      for (Locale locale : List.of(Locale.US, Locale.GERMANY, Locale.FRANCE)) {
        String cell =
            new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(locale)).format(number);
        CellFormat reading = locale.equals(Locale.US) ? CellFormat.POINT : CellFormat.COMMA;
        assertThat(reading.value(cell)).as(cell).isEqualTo(Double.parseDouble(number.toString()));
      }
      LocalDate day = LocalDate.ofEpochDay(random.nextInt(-20_000, 40_000));
      String order = List.of("d/M/uuuu", "dd.MM.uuuu", "d MMM uuuu", "uuuu-MM-dd").get(i % 4);
      String cell = day.format(DateTimeFormatter.ofPattern(order, Locale.US));
      assertThat(CellFormat.DAY_FIRST.value(cell)).as(cell).isEqualTo((double) day.toEpochDay());
      cell = day.format(DateTimeFormatter.ofPattern("M/d/uuuu", Locale.US));
      assertThat(CellFormat.MONTH_FIRST.value(cell)).as(cell).isEqualTo((double) day.toEpochDay());
    }
  }

  @Test
  void aDamagedCellIsWhatTheJdkReadsOrElseNoInfinity() {
    String[] sound = {
      "-1234.5e3", "-1,234.5", "(€1.234,5)", "2024-01-31T10:00:59.5+01:00", "1 Feb 24 1:00 PM"
    };
    int numbers = 0;
    for (int i = 0; i < 20 * CASES; i++) {
      String cell = Cells.trim(new String(damage.to(sound[i % sound.length], 2), UTF_8));
      for (CellFormat reading : CellFormat.values()) {
        assertThat(Double.isInfinite(reading.value(cell))).as(cell).isFalse();
      }
      if (cell.matches("[+-]?\\d+(\\.\\d+)?(e[+-]?\\d\\d?)?")) {
        numbers++;
        assertThat(CellFormat.POINT.value(cell))
            .as(cell)
            .isCloseTo(Double.parseDouble(cell), within(0.0));
      } else if (cell.matches("(?s).*(label|Total|sep=|NaN).*")) {
        assertThat(CellFormat.fitsAny(cell)).as(cell).isFalse();
      }
    }
    assertThat(numbers).isGreaterThan(CASES / 10);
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
  void anyQuotedTextComesBackAsItWasWrittenAndWithItsLine() throws IOException {
    for (int i = 0; i < CASES / 3; i++) {
      StringBuilder text = new StringBuilder("x,label\n");
      Map<Long, List<Object>> written = new TreeMap<>();
      for (int row = 0; row < 3; row++) {
        List<Object> cells =
            Stream.generate(() -> "a" + new String(damage.to("bc", 4), UTF_8) + "z")
                .<Object>map(cell -> cell.replaceAll("[\r\0\uFEFF]", ""))
                .limit(2)
                .toList();
        text.append("\n".repeat(random.nextInt(2)));
        written.put(1 + text.chars().filter(c -> c == '\n').count(), cells);
        text.append(
            cells.stream()
                .map(cell -> '"' + cell.toString().replace("\"", "\"\"") + '"')
                .collect(Collectors.joining(",", "", "\n")));
      }
      Map<Long, List<Object>> read = new TreeMap<>();
      parse(file("quoted", text.toString()), this::asCsv)
          .forEach(row -> read.put(row.place().number(), List.of(row.cells())));
      assertThat(read).as(text.toString()).isEqualTo(written);
    }
  }
}
