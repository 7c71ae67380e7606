package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.testing.Families;
import rpdg.testing.LocalSpark;

/** Links, proportions and the negative binomial, from the command line. */
class FamilyOptionsTest {
  private static final String ROWS = "tests-data/families.csv";
  private static final String QUINE =
      "--input tests-data/quine.csv --label Days --loss negative-binomial";

  @TempDir Path folder;

  /** The expected values are those of MASS's glm.nb(Days ~ Eth + Sex + Age + Lrn, quine). */
  @Test
  void estimatesThePublishedThetaOfQuine() throws IOException {
    Path model = folder.resolve("model");
    Cli.run("train", QUINE, "--output", model).succeeded();

    JsonNode summary = Cli.summary(model);
    assertThat(summary.get("theta").asDouble()).isCloseTo(1.2748926, within(1e-7));
    JsonNode metrics =
        Cli.run("evaluate", "--json --input tests-data/quine.csv --model", model)
            .succeeded()
            .json();
    assertThat(146 * metrics.get("deviance").asDouble()).isCloseTo(167.95, within(0.005));
    assertThat(2 * 146 * metrics.get("logLoss").asDouble()).isCloseTo(1093.151, within(0.0005));
  }

  @Test
  void resumesAnEstimateOfThetaToTheSameBits() throws IOException {
    Path whole = folder.resolve("whole");
    Path resumed = folder.resolve("resumed");
    Cli.run("train", QUINE, "--reg-param 0.01 --output", whole).succeeded();
    Object[] command = {
      "train",
      QUINE,
      "--reg-param 0.01 --time-budget 0 --overwrite --checkpoint",
      folder.resolve("checkpoint"),
      "--output",
      resumed
    };
    int runs = 1;
    while (Cli.run(command).code() != 0) {
      assertThat(++runs).isLessThan(30);
    }

    assertThat(runs).isGreaterThan(2);
    assertThat(Cli.coefficients(resumed)).isEqualTo(Cli.coefficients(whole));
    assertThat(Cli.summary(resumed).get("theta")).isEqualTo(Cli.summary(whole).get("theta"));
  }

  /** The expected coefficients are R's, and the predictions those of MLlib's own model. */
  @ParameterizedTest
  @CsvSource({
    "--loss squared --link log, gaussian log amount",
    "--loss gamma --link inverse, gamma inverse amount",
    "--loss binomial --link cloglog, binomial cloglog share",
    "--loss tweedie --variance-power 3 --link-power -2, tweedie -2 amount"
  })
  void trainsAndPredictsUnderALink(String options, String pair) throws IOException {
    Families.ByR r = byR(pair, "weighted");
    Path model = folder.resolve("model");
    Cli.run(
            "train",
            "--input " + ROWS + " --label " + r.label() + " --weight trials --offset offset",
            "--ignore near1,"
                + "amount,count,event,share,".replace(r.label() + ",", "").replaceAll(",$", ""),
            options,
            "--output",
            model)
        .succeeded();
    Path predicted = folder.resolve("predicted");
    Cli.run("predict", "--input " + ROWS + " --model", model, "--output", predicted).succeeded();

    assertThat(Cli.coefficients(model).get("a")).isCloseTo(r.coefficients()[1], within(1e-6));
    assertThat(Double.parseDouble(Cli.table(predicted).get(0).get("prediction")))
        .isCloseTo(stock(model, ROWS).first().<Double>getAs("prediction"), within(1e-12));
  }

  /** With one indicator, the probabilities are each group's share of yes: 1/4 and 2/3. */
  @Test
  void aProbitModelPredictsClassesAndProbabilities() throws IOException {
    Path rows = folder.resolve("rows.csv");
    Files.writeString(rows, "x,y\n0,no\n0,no\n0,no\n0,yes\n1,no\n1,yes\n1,yes\n");
    Path model = folder.resolve("model");
    Path predicted = folder.resolve("predicted");
    Cli.run("train", "--label y --link probit --input", rows, "--output", model).succeeded();
    Cli.run("predict", "--input", rows, "--model", model, "--output", predicted).succeeded();

    assertThat(Cli.coefficients(model).get("(intercept)"))
        .isCloseTo(new NormalDistribution().inverseCumulativeProbability(0.25), within(1e-6));
    Map<String, String> last = Cli.table(predicted).get(6);
    assertThat(last).containsEntry("prediction", "yes");
    assertThat(Double.parseDouble(last.get("probability_yes"))).isCloseTo(2.0 / 3, within(1e-6));
    List<Row> stock = stock(model, rows.toString()).collectAsList();
    assertThat(stock.get(0).<String>getAs("predictedLabel")).isEqualTo("no");
    assertThat(stock.get(6).<String>getAs("predictedLabel")).isEqualTo("yes");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--loss poisson --link probit | It takes log, identity, sqrt",
        "--loss huber --link log | no choice of link",
        "--loss poisson --theta 2 | --loss negative-binomial",
        "--loss negative-binomial --theta 0 | above 0",
        "--loss tweedie --link log --link-power 0 | only one of --link and --link-power",
        "--loss poisson --link sqrt --exposure trials | log link",
        "--loss binomial | from 0 to 1"
      })
  void refuses(String options, String message) {
    Cli run =
        Cli.run("train", "--label count --input " + ROWS, options, "--output", folder.resolve("o"));

    assertThat(run.refusal()).contains(message);
  }

  private static Families.ByR byR(String pair, String setting) {
    return Families.all()
        .filter(r -> pair.equals(String.join(" ", r.family(), r.link(), r.label())))
        .filter(r -> r.setting().equals(setting))
        .findAny()
        .orElseThrow();
  }

  private static Dataset<Row> stock(Path output, String csv) {
    Dataset<Row> rows = LocalSpark.session().read().option("header", true).csv(csv);
    return PipelineModel.load(output.resolve("model").toString()).transform(rows);
  }

  @Test
  void theVerdictOfALossThatIsNotConvexSaysSo() throws IOException {
    Path rows =
        Files.writeString(folder.resolve("costs.csv"), "x,label\n1,2\n2,5\n3,5\n4,9\n5,9\n6,14\n");
    Cli run =
        Cli.run(
            "train", "--loss gamma --link identity --input", rows, "--output", folder.resolve("o"));

    assertThat(run.succeeded().out()).contains("not convex").doesNotContain("too wide");
  }
}
