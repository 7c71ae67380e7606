package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.job.features.ColumnKind.Use;
import rpdg.job.features.LabelKind.Guess;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;
import rpdg.option.ColumnEntries;
import rpdg.option.InputEntries;
import rpdg.option.Options;

/** Each column and label is made to be of one kind. */
class TableOutlineTest extends InputTest {
  private record Made(Use use, IntFunction<Object> cell) {}

  private TableOutline outline(CharSequence rows) throws IOException {
    Options options =
        Options.NONE
            .with(InputEntries.INPUT, csv(rows.toString()).toString())
            .with(ColumnEntries.LABEL, rows.toString().contains(",label\n") ? "label" : "last");
    return TableOutline.of(SparkHandle.of(spark), InputOptions.of(options));
  }

  /** The counts are those of the values first, first + step, and so on. */
  @ParameterizedTest
  @CsvSource({
    "y, 1, 1, 90 10, CLASSES",
    "y, 0, 1, 70 25 5, COUNTS",
    "y, 1, 1, 20 20 20 20 20 20 20, CLASSES",
    "y, 1, 1, 200 280 35 3 10 60 20, CLASSES",
    "y, 0, 1, 300 80 20 6 0 2 1 2, COUNTS",
    "FaultType, 0, 1, 300 80 20 6 0 2 1 2, CLASSES",
    "y, 3, 1, 5 30 200 190 60 8, AMOUNTS",
    "y, 100, 37, 1 1 1 2 1 1 1 1, AMOUNTS",
    "y, 0, 250, 300 20 10 5 3, AMOUNTS",
    "y, 0, 0.5, 20 20 20, AMOUNTS"
  })
  void aLabelIsToldByItsShape(String name, double first, double step, String counts, Guess kind)
      throws IOException {
    StringBuilder rows = new StringBuilder("x," + name + "\n");
    int[] each = Arrays.stream(counts.split(" ")).mapToInt(Integer::parseInt).toArray();
    for (int k = 0; k < each.length; k++) {
      rows.append(("1," + (first + k * step) + "\n").repeat(each[k]));
    }

    assertThat(outline(rows).label().guess()).isEqualTo(kind);
  }

  @Test
  void aColumnIsToldByItsCellsAndName() throws IOException {
    Random random = new Random(5);
    Map<String, Made> made = new LinkedHashMap<>();
    made.put("policy", new Made(Use.SERIAL, i -> 7 * i + random.nextInt(7)));
    made.put("tax", new Made(Use.CODES, i -> i % 50 == 0 ? "5+" : i % 5));
    made.put("area", new Made(Use.NUMBERS, i -> i % 7 == 0 ? i + " - " + 2 * i : i % 900));
    made.put("weight", new Made(Use.NUMBERS, i -> i == 2900 ? "heavy" : i + " kg"));
    made.put("ratio", new Made(Use.NUMBERS, i -> i % 3 > 0 ? "unknown" : i / 7.0));
    made.put("thai", new Made(Use.WORDS, i -> "อาหารอร่อยมาก" + i));
    made.put("year", new Made(Use.NUMBERS, i -> i));
    made.put("income", new Made(Use.NUMBERS, i -> random.nextInt(20_000)));
    made.put("cents", new Made(Use.NUMBERS, i -> random.nextInt(90_000_000)));
    made.put("orderID", new Made(Use.IDENTIFIER, i -> random.nextInt(90_000_000)));
    made.put("token", new Made(Use.IDENTIFIER, i -> new UUID(random.nextLong(), i)));
    made.put("person", new Made(Use.IDENTIFIER, i -> "Ada K" + i));
    made.put("store_id", new Made(Use.CODES, i -> i % 40));
    made.put("paid", new Made(Use.NUMBERS, i -> i % 40));
    made.put("job", new Made(Use.LEVELS, i -> "head of unit u" + i % 30));
    made.put("review", new Made(Use.WORDS, i -> "it was number w" + i));
    made.put("padded", new Made(Use.IDENTIFIER, i -> "Ada     K" + i + "      "));
    made.put("floor", new Made(Use.NUMBERS, i -> i % 200 + "m²"));
    made.put("distance", new Made(Use.NUMBERS, i -> i + " km"));
    made.put("SaleDate", new Made(Use.DATES, i -> 45_000 + i));
    made.put("start_salary", new Made(Use.NUMBERS, i -> 40_000 + random.nextInt(9000)));
    StringBuilder rows = new StringBuilder(String.join(",", made.keySet()) + ",label\n");
    for (int i = 0; i < 3000; i++) {
      for (Made column : made.values()) {
        rows.append(column.cell.apply(i)).append(',');
      }
      rows.append(i % 2).append('\n');
    }

    List<ColumnKind> kinds = outline(rows).columns();
    assertThat(kinds)
        .filteredOn(ColumnKind::strays)
        .extracting(ColumnKind::name)
        .containsExactly("tax", "area", "weight", "ratio");
    assertThat(kinds.stream().collect(Collectors.toMap(ColumnKind::name, ColumnKind::use)))
        .hasSameSizeAs(made)
        .allSatisfy((name, use) -> assertThat(use).as(name).isEqualTo(made.get(name).use));
  }

  @Test
  void aPositionThatStandsForANameMeansNoOtherColumn() throws IOException {
    assertThat(outline("\"a \"\"b\"\"\",1,x,label\nu,v,w,z\n").columns())
        .extracting(ColumnKind::reference)
        .containsExactly("01", "1", "x");
  }

  /** Every tenth cell of each column is its mark, and the others run up from its start. */
  @ParameterizedTest
  @CsvSource({
    "-999, 0, 5, 0, -999",
    "-200, 0, -200, -30, -200",
    "-200, 0, 5, 0, ",
    "-1, 0, -1, 0, ",
    "-99, -90, 5, 0, ",
    "-999, 0, 5, -1200, "
  })
  void aNumberMarksGapsOnlyWhereItCanMeanNothingElse(
      int mark, int start, int labelsMark, int labelsStart, @Nullable Long sentinel)
      throws IOException {
    StringBuilder rows = new StringBuilder("x,label\n");
    for (int i = 0; i < 60; i++) {
      rows.append(i % 10 == 3 ? mark : start + i).append(',');
      rows.append(i % 10 == 7 ? labelsMark : labelsStart + i).append('\n');
    }

    assertThat(outline(rows).sentinel())
        .isEqualTo(sentinel == null ? OptionalLong.empty() : OptionalLong.of(sentinel));
  }
}
