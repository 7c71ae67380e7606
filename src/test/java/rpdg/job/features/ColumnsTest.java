package rpdg.job.features;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What columns and labels become, and what is refused. */
class ColumnsTest extends InputTest {

  private Path column(String name, IntFunction<String> cell) throws IOException {
    return csv(
        IntStream.range(0, 60)
            .mapToObj(i -> cell.apply(i) + "," + i % 2 + "\n")
            .collect(Collectors.joining("", name + ",label\n", "")));
  }

  @Test
  void missingCellsGetAFeatureAndAreCounted() throws IOException {
    Path file = csv("x,c,w,label\n1,a,3,0\n5,?,1,1\n,a,1,0\nNA,,1,1\n?,a,1,1\n-99.0,a,1,1\n");
    PreparedData data = read(file, "--weight w --missing -99");

    assertThat(names(data)).containsExactly("x", "x=(missing)", "c=(missing)", "c=a");
    assertThat(rows(data))
        .isDeepEqualTo(
            new double[][] {
              {1, 0, 0, 1, 0},
              {5, 0, 1, 0, 1},
              {2, 1, 0, 1, 0},
              {2, 1, 1, 0, 1},
              {2, 1, 0, 1, 1},
              {2, 1, 0, 1, 1}
            });
    assertThat(data.summary().missing()).isEqualTo(Map.of("x", 4L, "c", 2L));
  }

  @Test
  void rowsOfWeightZeroAreAsIfAbsent() throws IOException {
    PreparedData data =
        read(
            csv("x,c,w,label\n1,a,1,no\nNaN,b,0,maybe\n3,a,2,yes\n,a,1,\n"),
            "--weight w --skip-unlabelled");

    assertThat(data.preparation().label().classes()).containsExactly("no", "yes");
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{1, 1, 0}, {3, 1, 1}});
    assertThat(data.summary().warnings()).containsExactly("Left out 1 row without a label.");
  }

  @ParameterizedTest
  @CsvSource({
    "+1, -1, '', -1, +1",
    "2, 1, '', 1, 2",
    "10, 9, '', 9, 10",
    "yes, no, '', no, yes",
    "TRUE, false, '', false, TRUE",
    "ill, well, --positive-label ill, well, ill",
    "1, 2, --positive-label 1.0, 2, 1",
    "NA, EU, --categorical label, EU, NA"
  })
  void twoLabelsAreOrdered(String first, String second, String options, String zero, String one)
      throws IOException {
    PreparedData data = read(csv("x,label\n5," + first + "\n6," + second + "\n"), options);

    assertThat(data.preparation().label().classes()).containsExactly(zero, one);
    assertThat(rows(data)).isDeepEqualTo(new double[][] {{5, 1}, {6, 0}});
  }

  @Test
  void spellingsOfANumberAreOneClass() throws IOException {
    assertThat(rows(read(csv("x,label\n1,1\n2,+1\n3,1.0\n4,-1\n"), "")))
        .isDeepEqualTo(new double[][] {{1, 1}, {2, 1}, {3, 1}, {4, 0}});
  }

  /** A slash stands for a line end. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          x,label                       |                     | No rows
          x,label/1,yes/2,yes           |                     | only one class, 'yes'
          x,label/1,0/Inf,1             |                     | line 3: column 'x' holds 'Inf', which is not a finite
          x,label/1,0/-Infinity,1       |                     | line 3: column 'x' holds '-Infinity'
          x,label/1,0/1e999,1           |                     | line 3: column 'x' holds '1e999'
          x,label/1,0/2,1/3,NaN         |                     | line 4: the label in column 'label' is missing
          x,label/1,0/2,1/3,oops        |                     | line 4: the label in column 'label' is 'oops'
          x,label/1,0/2,1/ten,1         |                     | line 4: column 'x' holds 'ten' where a number is expected
          x;label/1.5;0/2,5;1           |                     | line 2: column 'x' holds '1.5', but '2,5' in
          x;label/1.5;0/2;1             | --decimal comma     | line 2: column 'x' holds '1.5', which does not fit --decimal
          x,label/1,0/2,                |                     | line 3: the label in column 'label' is missing
          x,label/1,0/2,1/3             |                     | line 4: the row has 1 cell where the table has 2
          x,label/1,0/2,1/3,1,1         |                     | line 4: the row has 3 cells
          x,label/1,0/2,1/"3,1/4,0      |                     | line 4: a quote opens here and is never closed
          x,x,label/1,2,0               |                     | two columns named 'x'
          a,7,1/1,2,0/3,4,1             | --label last        | --header or --no-header
          x,lable/1,0                   |                     | no column 'label' for --label. Did you mean 'lable'?
          age,label/1,0                 | --ignore agee       | Did you mean 'age'?
          a b,A.B,label/1,2,0           | --ignore ab         | could mean 'a b', 'A.B'
          x,label/1,0/2,1               | --ignore x          | no features
          x,label/1,0/2,1               | --features label    | only one of label, weight, offset and feature
          x,w,label/1,1,0/2,-1,1        | --weight w          | line 3: the weight in column 'w' is '-1'
          x,w,label/1,0,0/2,0,1         | --weight w          | all weights are zero
          x,o,label/1,1,0/2,,1          | --offset o          | line 3: the offset in column 'o' is missing
          x,label/1,a/2,b               | --positive-label c  | --positive-label 'c' is not one of them
          x,label/1,a/2,b/3,c           | --loss hinge        | 3 classes ('a', 'b', 'c'), but this loss needs exactly two
          x,label/1,1.5/2,2.5/3,4       |                     | --loss squared
          x,label/1,a/2,b               | --loss squared      | line 2: column 'label' holds 'a' where a number
          x,label/1,2/2,0               | --loss gamma        | line 3: the label in column 'label' is '0', but for this loss it must be above 0
          x,label/1,0/22222222222,1     | --max-line-bytes 10 | line 3: the line is longer than 10 bytes. If that is right, raise --max-line-bytes
          a,b,c,label/1,2,3,0/1,2,3,1   | --max-columns 3     | raise --max-columns
          x,label/a,0/b,1/c,1           | --max-levels 2      | raise --max-levels
          x,label/1,a/2,b/3,c           | --max-classes 2     | raise --max-classes
          x,label/a,0/b,1/c,1           | --max-features 2    | raise --max-features
          """)
  void aFaultIsNamed(String lines, String options, String message) throws IOException {
    Path file = csv(lines.replace('/', '\n'));

    assertThat(refusal(() -> read(file, options == null ? "" : options))).contains(message);
  }

  @Test
  void anAbsentOrEmptyInputIsRefused() throws IOException {
    assertThat(refusal(() -> read(folder.resolve("no.csv"), ""))).contains("no.csv does not exist");
    assertThat(refusal(() -> read(csv(""), ""))).startsWith("No rows");
    assertThat(refusal(() -> read(csv("\n \n"), ""))).startsWith("No rows");
  }

  @Test
  void numbersNeverBecomeLevelsUnasked() throws IOException {
    Path mostlyUnknown = column("x", i -> i % 5 < 3 ? "unknown" : i + ".5");

    assertThat(refusal(() -> read(mostlyUnknown, ""))).contains("'unknown' among 24", "--missing");
    assertThat(names(read(mostlyUnknown, "--missing unknown"))).containsExactly("x", "x=(missing)");
    assertThat(names(read(mostlyUnknown, "--categorical x"))).hasSize(25);
  }

  @Test
  void aFewNumbersAmongWordsAreLevels() throws IOException {
    assertThat(names(read(csv("x,label\na,0\n7,1\nb,0\n7.0,1\na,1\n"), "")))
        .containsExactly("x=7", "x=a", "x=b");
  }

  @Test
  void anIdentifierIsFittedOnlyWhereItIsNamed() throws IOException {
    String rows =
        IntStream.range(0, 120)
            .mapToObj(i -> "u%d@x.org,%d,%d,c%d,%d\n".formatted(i, i * i, i * i, i / 3, i % 2))
            .collect(Collectors.joining("", "mail,order_id,paid,customer,label\n", ""));
    // Past --max-levels the levels are no longer listed, and the outcome is the same.
    for (String options : List.of("", "--max-levels 50")) {
      PreparedData data = read(csv(rows), options);
      assertThat(names(data)).hasSize(41).startsWith("paid", "customer=c0");
      assertThat(String.join(" ", data.summary().warnings()))
          .contains("'mail' differs", "'order_id' differs")
          .doesNotContain("x.org");
    }
    for (String named :
        List.of("--features mail", "--categorical mail", "--interaction mail:paid")) {
      assertThat(names(read(csv(rows), named))).contains("mail=u7@x.org");
    }
    assertThat(refusal(() -> read(csv(rows), "--ignore paid,customer")))
        .contains("no features", "'mail', 'order_id'");
  }

  @Test
  void aTimeColumnGivesEachRowItsTime() throws IOException {
    Path file = csv("at,x,label\nMar-1970,1,0\nJan-1970,2,1\nFeb-1970,3,1\n");
    try (PreparedData data = read(file, "--time-column at")) {
      assertThat(data.rows().map(row -> Double.longBitsToDouble(row.group)).collect())
          .containsExactly(59.0, 0.0, 31.0);
    }
  }

  @Test
  void scoringMatchesColumnsByNameAndCountsUnseenLevels() throws IOException {
    PreparedData training = read(csv("x,c,label\n1,a,no\n3,b,yes\n"), "");
    PreparedData data =
        score(file("new.csv", "C;extra;Label;X\nb;q;yes;0,5\nz;q;no;\nz;q;no;7\n"), training);

    assertThat(rows(data))
        .isDeepEqualTo(new double[][] {{0.5, 0, 1, 1}, {2, 0, 0, 0}, {7, 0, 0, 0}});
    assertThat(data.summary().allWarnings())
        .containsExactly(
            "Column 'c' has 2 cells with a level unseen in training.",
            "Column 'x' has 1 missing cell.");
  }

  @Test
  void scoringRefusesWhatTheModelCannotUse() throws IOException {
    PreparedData training = read(csv("age,c,label\n1,a,no\n3,b,yes\n"), "");

    assertThat(refusal(() -> score(csv("age,c,label\n1,a,no\n1,a,yes.\n"), training)))
        .contains("line 3", "'yes.'", "'no', 'yes'");
    assertThat(refusal(() -> score(csv("ages,c,label\n1,a,no\n"), training)))
        .contains("no column 'age'", "Did you mean 'ages'?");
    assertThat(refusal(() -> score(csv("age,c,label\nold,a,no\n"), training)))
        .contains("line 2", "'old'");
  }

  @Test
  void aScoringFileWithoutAHeaderHasTheTrainingColumns() throws IOException {
    PreparedData training = read(csv("c,d,label\na,p,no\nb,q,yes\n"), "");

    assertThat(refusal(() -> score(csv("b,p,no\n"), training))).contains("--no-header");
    assertThat(rows(score(csv("b,p,no\nb,q,yes\n"), training)))
        .isDeepEqualTo(new double[][] {{0, 1, 1, 0, 0}, {0, 1, 0, 1, 1}});
  }
}
