package rpdg.job.features;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.input.InputOptions;
import rpdg.job.input.SparkHandle;

class LibsvmTest extends InputTest {
  private static final String CLEAN = "-1\n+1 1:0.5 3:2\n-1 2:-1500\n";
  private static final double[][] EXPECTED = {{0, 0, 0, 0}, {0.5, 0, 2, 1}, {0, -1500, 0, 0}};

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "-1\n+1 0:0.5 2:2\n-1 1:-1500",
        "-1\n+1 3:2 1:.5\n-1 2:-1.5e3\n",
        "-1 qid:1\n+1 qid:1 1:0.5 3:2\n-1 qid:2 2:-1500\n",
        "# made today, 1:2\n-1 # none\n+1 1:0.5 3:2#4:4\n-1 2:-1500\n",
        "-1\t\n+1\t1:0.5 \t 3:2 \n  -1\t2:-1500\n",
        "\uFEFF\r\n-1\r\n\r\n1 1:0.5 3:2\r\n  \r\n-1.0 2:-1500\r\n\r\n"
      })
  void everyFormGivesTheSameRows(String text) throws IOException {
    assertThat(rows(read(file("data.txt", text), ""))).isDeepEqualTo(EXPECTED);
  }

  @Test
  void utf16IsRead() throws IOException {
    assertThat(rows(read(Files.writeString(folder.resolve("data"), CLEAN, UTF_16), "")))
        .isDeepEqualTo(EXPECTED);
  }

  @Test
  void theIndexBaseIsTheModels() throws IOException {
    PreparedData training = read(file("a.libsvm", "1 0:1\n0 2:1\n"), "");

    assertThat(names(training)).containsExactly("0", "1", "2");
    assertThat(rows(score(file("b.libsvm", "1 1:5\n"), training)))
        .isDeepEqualTo(new double[][] {{0, 5, 0, 1}});
  }

  @Test
  void aWiderScoringFileHasItsUnseenIndicesCounted() throws IOException {
    PreparedData training = read(file("a.libsvm", CLEAN), "");
    PreparedData data = score(file("b.libsvm", "1 0:9 3:7 4:9 900:9\n-1 4:9\n"), training);

    assertThat(rows(data)).isDeepEqualTo(new double[][] {{0, 0, 7, 1}, {0, 0, 0, 0}});
    assertThat(data.summary().warnings())
        .containsExactly("Ignored 3 unseen indices outside the model's range of 1 to 3.");
  }

  @Test
  void rowsToPredictNeedNoLabel() throws IOException {
    Preparation preparation = read(file("a.libsvm", CLEAN), "").preparation();
    String input = file("b", "1:4 3:5\n").toString();

    assertThat(
            rows(
                PreparedData.forScoring(
                    SparkHandle.of(spark), input, InputOptions.DEFAULT, preparation, false)))
        .isDeepEqualTo(new double[][] {{4, 0, 5, 0}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1 3:1 2:1 3:2       | the index 3 is repeated
          1 2:NaN             | feature 2 has the value 'NaN'
          1 2:1e400           | feature 2 has the value '1e400'
          1 2:                | feature 2 has the value ''
          1 -2:1              | found '-2:1'
          1 7 8:1             | found '7'
          1,2 3:1             | one label, not '1,2'
          2:1                 | the label in column 'label' is missing
          1 99999999999999:1  | raise --max-features
          """)
  void aFaultIsNamedWithFileAndLine(String line, String message) throws IOException {
    Path file = file("bad.libsvm", "0 1:1\n\n" + line + "\n");

    assertThat(refusal(() -> read(file, ""))).contains("bad.libsvm, line 3: ", message);
  }
}
