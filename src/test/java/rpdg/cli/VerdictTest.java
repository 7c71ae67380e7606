package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.cli.DerivedTermsTest.table;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The verdict on the model. Each fault is put into the table on purpose. */
class VerdictTest extends ScoredFit {
  private String rows() {
    Random random = new Random(4);
    return table(
        "ref,x,years,noise,refund,receipt,copy,lost,price,claims,risk_class",
        150,
        i -> {
          double x = random.nextGaussian();
          int lost = x + random.nextGaussian() > 0 ? 1 : 0;
          long price = Math.round(500 + 100 * x + 80 * random.nextGaussian());
          int risk = random.nextInt(3);
          return "R%dX,%s,%d,%s,%s,%s,%d,%d,%d,%d,%d"
              .formatted(
                  random.nextInt(1 << 30),
                  x,
                  1 + i % 3,
                  random.nextDouble(),
                  lost == 1 ? "paid" : "",
                  Math.exp(price / 100.0),
                  risk,
                  lost,
                  price,
                  random.nextInt(2 + i % 3),
                  risk);
        });
  }

  private String report() throws IOException {
    return Files.readString(fit().resolve("report.html"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --label lost --features ref,x                                  | Column 'ref' looks like an identifier
          --label lost --features refund,x                               | from 'refund' alone
          --label price --features receipt,x --loss squared              | from 'receipt' alone
          --label risk_class --features copy,x                           | from 'copy' alone
          --label price --features x --tol 0.01                          | each value is taken for a class. To predict a number, use --auto
          --label lost --features x --loss squared                       | looks like classes
          --label risk_class --features x --loss squared                 | looks like classes
          --label claims --features x --loss poisson --offset years      | give it to --exposure
          --label price --features noise --loss squared --folds 3        | no better than a constant
          """)
  void aFaultTurnsItAmber(String options, String doubt) throws IOException {
    assertThat(train(rows(), options + " --reg-param 0.1").succeeded().out()).contains("in doubt");

    JsonNode summary = Cli.summary(fit());
    assertThat(summary.get("verdict").asText()).isEqualTo("amber");
    assertThat(summary.get("doubts")).singleElement().asString().contains(doubt);
    assertThat(report()).contains("class=\"verdict amber\"");
  }

  @Test
  void moreFeaturesThanRowsNeedAPenalty() throws IOException {
    String rows = table("# words", 30, i -> i % 2 + " " + (i + 1) + ":1");

    assertThat(train(rows, "--format libsvm").succeeded().err())
        .contains("30 features for 30 rows");
    assertThat(Cli.summary(fit()).get("verdict").asText()).isEqualTo("amber");
  }

  @ParameterizedTest
  @CsvSource({
    "--label lost, ROC curve, Calibration",
    "--label price --loss squared, Lift, Residuals"
  })
  void aSoundModelIsGreenAndHasItsPlots(String options, String one, String other)
      throws IOException {
    train(rows(), options + " --features x,noise").succeeded();

    assertThat(report())
        .contains(
            "class=\"verdict green\"",
            "No rows were held out",
            one + "</h2><figure>",
            other + "</h2><figure>");
  }

  /** The constants are the training rows' mean 3, median 2, rate 15/10 and shares 3:1:1. */
  @Test
  void theConstantIsTheBestOneForTheTrainingRows() throws IOException {
    String rows = "x,t,c,y\n1,1,a,1\n2,1,a,2\n1,2,b,2\n4,2,a,3\n5,4,c,7\n";
    String test =
        "--features x --reg-param 1 --validation "
            + Files.writeString(folder.resolve("test.csv"), "x,t,c,y\n1,2,b,6\n");
    String[] options = {
      "--label y --loss squared",
      "--label y --loss quantile",
      "--label y --loss poisson --exposure t",
      "--label c"
    };
    double[] errors = {3, 2, 2 * (6 * Math.log(2) - 3), Math.log(5)};
    for (int i = 0; i < options.length; i++) {
      train(rows, test + " " + options[i]).succeeded();
      assertThat(Cli.summary(fit()).at("/heldOut/constant").doubleValue())
          .as(options[i])
          .isCloseTo(errors[i], within(5e-3));
    }
  }
}
