package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The command takes features by name, however odd, and its messages give them by name. */
class NamesInMessagesTest {
  /** The columns are named as terms are, and the label is the sum of the first three. */
  private static final String ODD =
      """
      y,"hash(a:b, bits = 22)",I(x - z),I(xz),"f(g, k = 1)",dose
      1,1,0,0,"Paris, TX",1.5
      1,0,1,0,"Paris, TX",2
      1,0,0,1,a=b,1.5
      0,0,0,0,a=b,2
      3,1,1,1,a=b,2
      4,2,1,1,"Paris, TX",2
      6,1,3,2,a=b,1.5
      5,1,1,3,"Paris, TX",1.5
      """;

  @TempDir Path folder;

  private Path output() {
    return folder.resolve("out");
  }

  private Cli run(String command, String rows, String... flags) throws IOException {
    Path input = Files.writeString(folder.resolve("rows.csv"), rows);
    String place = command.equals("retrain") ? "--registry" : "--output";
    return Cli.run(
        Stream.concat(
                Stream.of(command, "--input", input, "--label y", place, output()),
                Stream.of(flags))
            .toArray());
  }

  @Test
  void aNameMatchesHoweverItIsSpaced() throws IOException {
    run(
            "train",
            ODD,
            "--loss squared --standard-errors model",
            "--upper-bound",
            "hash(a:b,bits=22)=0.5",
            "--lower-bound",
            "I( x-z ) = 2",
            "--baseline",
            "f(g,k=1)=a=b",
            "--test",
            "I( xz ), f(g, k=1)=Paris, TX,dose",
            "--test",
            "hash(a : b, bits=22)")
        .succeeded();

    assertThat(Cli.coefficients(output()))
        .containsEntry("hash(a:b, bits = 22)", 0.5)
        .containsEntry("I(x - z)", 2.0)
        .containsEntry("f(g, k = 1)=a=b", 0.0);
    List<JsonNode> counts =
        Cli.summary(output()).at("/inference/jointTests").findValues("coefficients");
    assertThat(counts).map(JsonNode::asInt).containsExactly(1, 3, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --lower-bound    | hash(b:a)=0                | 'hash(b:a)' for --lower-bound. Did you mean 'hash(a:b, bits = 22)'?
          --penalty-factor | dose=15=0                  | no feature 'dose=15' for --penalty-factor. Did you mean 'dose=1.5'?
          --test           | dose,hash(a:b, bits = 2),y | 'hash(a:b, bits = 2)' for --test. Did you mean 'hash(a:b, bits = 22)'?
          --baseline       | f(g, k = 2)=Paris          | Did you mean 'f(g, k = 1)'?
          """)
  void anUnknownNameGetsASuggestion(String flag, String entry, String message) throws IOException {
    String model = "--loss squared --standard-errors model --categorical dose";

    assertThat(run("train", ODD, model, flag, entry).refusal()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({"1e200, --partitions 1", "1e-170, --partitions 1", "1e-170, --reg-param 1 --folds 2"})
  void aRefusalOfTheSolverNamesTheColumn(String value, String flags) throws IOException {
    String rows = "y,age,dose\n" + ("1,3,0\n2,5,0\n4,4," + value + "\n").repeat(4);

    assertThat(run("train", rows, "--loss squared " + flags).refusal())
        .contains("dose")
        .doesNotContain("counted from");
  }

  @ParameterizedTest
  @CsvSource({"train, by feature shop=closed", "retrain, by feature shop"})
  void aNightlyWarningNamesTheColumnOfALevel(String command, String words) throws IOException {
    String rows = "y,shop\n" + "1,a\n3,a\n2,b\n5,b\n0,closed\n".repeat(40);

    assertThat(run(command, rows, "--loss poisson --baseline shop=a").err()).contains(words + ",");
  }

  @Test
  void compareNamesTheFeaturesOfAWarning() throws IOException {
    String rows = "y,metres,feet\n1,1,3\n3,2,6\n2,3,9\n5,4,12\n";

    assertThat(run("compare", rows, "--loss squared").err())
        .contains("between features metres and feet in every row");
  }
}
