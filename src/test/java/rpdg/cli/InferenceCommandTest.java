package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.testing.Rscript;

class InferenceCommandTest {
  /** Under Poisson's law, the logarithm of a group's mean has the variance 1 over its total. */
  private static final String COUNTS =
      "y,area,shop\n1,<b>,1\n3,<b>,2\n4,=c,3\n8,=c,1\n6,=c,2\n0,none,3\n0,none,1\n";

  @TempDir Path folder;

  private Path output() {
    return folder.resolve("out");
  }

  private Cli train(String flags) {
    return Cli.run(
        "train", "--input", folder.resolve("rows.csv"), "--output", output(), "--overwrite", flags);
  }

  private Cli train(String rows, String flags) throws IOException {
    Files.writeString(folder.resolve("rows.csv"), rows);
    return train("--label y " + flags);
  }

  /** A column of inference.csv by feature, with NaN for an empty cell. */
  private Map<String, Double> column(String name) throws IOException {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Map<String, String> row : Cli.table(output().resolve("inference.csv"))) {
      String cell = Objects.requireNonNull(row.get(name));
      values.put(row.get("feature"), cell.isEmpty() ? Double.NaN : Double.parseDouble(cell));
    }
    return values;
  }

  /** Petersen (2009) published 0.0284 and 0.0506; these digits are those of R's sandwich. */
  @Test
  void givesPetersensErrors() throws IOException {
    Rscript.run(folder, "data(PetersenCL); write.csv(PetersenCL, 'rows.csv', row.names = FALSE)");

    train("--label y --loss squared --features x --standard-errors robust").succeeded();
    assertThat(column("stdError").get("x")).isCloseTo(0.028395161, within(1e-9));

    train("--label y --loss squared --ignore year --cluster firm").succeeded();
    assertThat(column("stdError")).containsOnlyKeys("x", "(intercept)");
    assertThat(column("stdError").get("x")).isCloseTo(0.050595726, within(1e-9));
    assertThat(Cli.summary(output()).at("/inference/clusters").asLong()).isEqualTo(500);
  }

  /** Theta is that of Venables and Ripley's example for glm.nb, and MASS gives the errors. */
  @Test
  void givesQuinesThetaAndItsErrors() throws IOException {
    Rscript.run(
        folder,
        """
        write.csv(quine, 'rows.csv', row.names = FALSE)
        fit <- glm.nb(Days ~ Eth + Sex + Age + Lrn, quine, control = glm.control(epsilon = 1e-14))
        write.csv(data.frame(error = sqrt(vcov(fit)['EthN', 'EthN']), aic = AIC(fit)), 'r.csv')
        """);
    Map<String, String> expected = Cli.table(folder.resolve("r.csv")).get(0);

    train("--label Days --loss negative-binomial --standard-errors model --baseline Eth=A")
        .succeeded();

    JsonNode summary = Cli.summary(output());
    assertThat(summary.get("theta").asDouble()).isCloseTo(1.2748926, within(1e-7));
    assertThat(summary.at("/inference/aic").asDouble())
        .isCloseTo(Double.valueOf(expected.get("aic")), within(1e-6));
    assertThat(column("stdError").get("Eth=N"))
        .isCloseTo(Double.valueOf(expected.get("error")), withinPercentage(1e-4));
  }

  /** R fits the same formula. Its baselines are set to the most frequent levels, or the given. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Age * Sex + Eth + z | vcov(fit)            | --interaction Age:Sex --standard-errors model
          Age * z + Sex + Eth | vcovHC(fit, 'HC1')   | --interaction Age:z --standard-errors robust
          0 + Eth + Sex + Age + z | vcovCL(fit, ~ class) | --no-intercept --cluster class
          """)
  void termsAreCodedAsInR(String formula, String covariance, String flags) throws IOException {
    Rscript.run(
        folder,
        """
        rows <- with(quine, data.frame(y = Days, Eth, Sex, Age, z = sin(1:146), class = 1:146 %%%% 29))
        rows$z2 <- 3 - 2 * rows$z
        write.csv(rows, 'rows.csv', row.names = FALSE)
        rows <- within(rows, { Eth <- relevel(Eth, 'N'); Age <- relevel(Age, 'F2') })
        fit <- glm(y ~ %s, poisson, rows, control = list(epsilon = 1e-14))
        fit <- update(fit, start = coef(fit))
        names <- gsub('(Eth|Sex|Age)', '\\\\1=', sub('Intercept', 'intercept', names(coef(fit))))
        write.csv(data.frame(names, b = coef(fit), e = sqrt(diag(%s))), 'r.csv')
        """
            .formatted(formula, covariance));

    Cli run =
        train("--label y --loss poisson --features Eth,Sex,Age,z,z2 --baseline age=F2 " + flags)
            .succeeded();

    Map<String, Double> errors = column("stdError");
    Map<String, Double> coefficients = column("coefficient");
    for (Map<String, String> row : Cli.table(folder.resolve("r.csv"))) {
      String name = row.get("names");
      assertThat(coefficients.remove(name))
          .as(name)
          .isCloseTo(Double.valueOf(row.get("b")), withinPercentage(1e-4));
      assertThat(errors.remove(name))
          .as(name)
          .isCloseTo(Double.valueOf(row.get("e")), withinPercentage(1e-4));
    }
    assertThat(coefficients.values()).containsOnly(0.0);
    assertThat(errors.values()).allMatch(error -> error.isNaN());
    assertThat(run.err()).contains("Earlier features add up to feature z2.");
  }

  /** R takes the coefficients that reach their bounds as an offset. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          poisson  | poisson  | vcov(fit)            | --standard-errors model
          squared  | gaussian | vcov(fit)            | --standard-errors model
          poisson  | poisson  | vcovHC(fit, 'HC1')   | --standard-errors robust
          poisson  | poisson  | vcovCL(fit, ~ class) | --cluster class
          """)
  void boundsThatAreReachedLeaveErrorsForWhatIsFree(
      String loss, String family, String covariance, String flags) throws IOException {
    Rscript.run(
        folder,
        """
        rows <- with(quine, data.frame(y = Days, a = (Eth == 'N') + 0, b = (Age == 'F1') + 0,
            c = (Lrn == 'SL') + 0, z = sin(1:146), class = 1:146 %%%% 29))
        write.csv(rows, 'rows.csv', row.names = FALSE)
        fit <- glm(y ~ c + z + offset(0 * a - 0.125 * b), %s, rows, control = list(epsilon = 1e-14))
        fit <- update(fit, start = coef(fit))
        v <- %s
        b <- coef(fit)[-1]
        write.csv(data.frame(names = tolower(names(coef(fit))), e = sqrt(diag(v)),
            wald = drop(b %%*%% solve(v[-1, -1], b))), 'r.csv')
        """
            .formatted(family, covariance));

    Cli run =
        train(
                "--label y --features a,b,c,z --lower-bound a=0 --lower-bound b=-0.125"
                    + " --upper-bound z=99 --test a,c,z --loss %s %s".formatted(loss, flags))
            .succeeded();

    List<Map<String, String>> expected = Cli.table(folder.resolve("r.csv"));
    Map<String, Double> errors = column("stdError");
    for (Map<String, String> row : expected) {
      assertThat(errors.remove(row.get("names")))
          .isCloseTo(Double.valueOf(row.get("e")), withinPercentage(1e-4));
    }
    assertThat(errors).containsOnly(entry("a", Double.NaN), entry("b", Double.NaN));
    assertThat(column("coefficient")).contains(entry("a", 0.0), entry("b", -0.125));
    assertThat(run.err()).contains("no standard error for features a and b: ");
    JsonNode test = Cli.summary(output()).at("/inference/jointTests/0");
    assertThat(test.get("term").asText()).isEqualTo("a,c,z");
    assertThat(test.get("coefficients").asInt()).isEqualTo(2);
    assertThat(test.get("statistic").asDouble())
        .isCloseTo(Double.valueOf(expected.get(0).get("wald")), withinPercentage(1e-3));
    assertThat(Files.readString(output().resolve("report.html")))
        .contains("<td>bounded</td>", "a,c,z");
  }

  @Test
  void writesRatiosAndLeavesOutWhatHasNoEstimate() throws IOException {
    train(COUNTS, "--loss poisson --ignore shop --standard-errors model").succeeded();

    double error = Math.sqrt(1.0 / 4 + 1.0 / 18);
    assertThat(Files.readAllLines(output().resolve("inference.csv")))
        .startsWith("feature,coefficient,stdError,statistic,pValue,lower,upper")
        .contains("area==c,0.0,,,,,");
    assertThat(column("stdError").get("area=<b>")).isCloseTo(error, within(1e-6));
    assertThat(column("upper").get("area=<b>"))
        .isCloseTo(Math.log(2.0 / 6) + 1.959964 * error, within(1e-6));
    assertThat(column("stdError").get("(intercept)")).isCloseTo(Math.sqrt(1.0 / 18), within(1e-6));
    assertThat(column("stdError").get("area=none")).isNaN();
    assertThat(Files.readString(output().resolve("report.html")))
        .contains("Rate ratio", "<td>0.333</td>", "area=&lt;b&gt;", "undetermined", "<circle")
        .doesNotContain("<b>");
  }

  @Test
  void aCoefficientThatRestsOnOneRowOrClusterHasNoRobustError() throws IOException {
    StringBuilder rows = new StringBuilder("y,plan,shop\n9,gold,0\n");
    for (int i = 0; i < 200; i++) {
      rows.append(
          "%s,%s,%s\n"
              .formatted(Math.sin(i), i % 25 == 1 ? "trial" : i % 2 == 0 ? "a" : "b", i % 25));
    }
    assertThat(
            train(rows.toString(), "--loss squared --ignore shop --standard-errors robust")
                .succeeded()
                .err())
        .contains("no standard error for feature plan=gold: ", "one row");
    assertThat(column("pValue").get("plan=gold")).isNaN();
    assertThat(column("stdError").get("plan=trial")).isPositive();
    assertThat(Cli.summary(output()).at("/inference/jointTests/0/coefficients").asInt())
        .isEqualTo(2);

    assertThat(train("--label y --loss squared --cluster shop").succeeded().err())
        .contains("plan=gold and plan=trial", "one cluster");
    assertThat(column("stdError").get("plan=b")).isPositive();
    assertThat(Files.readString(output().resolve("report.html"))).contains("unsupported");
  }

  @Test
  void theDefaultBaselineHasEvents() throws IOException {
    String rows = COUNTS + "0,none,2\n0,none,3\n";
    Cli run = train(rows, "--loss poisson --ignore shop --standard-errors model").succeeded();

    assertThat(run.err()).contains("feature area=none");
    assertThat(column("stdError").get("area=<b>"))
        .isCloseTo(Math.sqrt(1.0 / 4 + 1.0 / 18), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"--reg-param 0.5", "--reg-param 0,0.5 --folds 2", "--folds 2"})
  void askingForErrorsLeavesARidgesModelAsItIs(String penalty) throws IOException {
    String rows = COUNTS + COUNTS.substring(COUNTS.indexOf('\n') + 1).replace("0,", "2,").repeat(3);
    String fit = "--loss poisson --ignore shop --tol 1e-12 " + penalty;
    train(rows, fit).succeeded();
    Map<String, Double> plain = Cli.coefficients(output());
    double chosen = Cli.summary(output()).get("regParam").asDouble();

    train(rows, fit + " --standard-errors model").succeeded();
    Map<String, Double> found = column("coefficient");
    assertThat(Cli.summary(output()).get("regParam").asDouble()).isEqualTo(chosen);
    for (String level : List.of("area=<b>", "area==c", "area=none")) {
      assertThat(found.get(level) + found.get("(intercept)"))
          .isCloseTo(plain.get(level) + plain.get("(intercept)"), within(1e-5));
    }
    assertThat(Cli.summary(output()).at("/inference/jointTests/0/coefficients").asInt())
        .isEqualTo(2);
  }

  /** With one coefficient, Wald's statistic is the square of its own. */
  @Test
  void testsEachTextColumn() throws IOException {
    train(COUNTS.replace("0,none", "2,=c"), "--loss poisson --ignore shop --standard-errors model")
        .succeeded();

    double statistic = Math.pow(Math.log(2 / 4.4), 2) / (1.0 / 4 + 1.0 / 22);
    JsonNode tests = Cli.summary(output()).at("/inference/jointTests");
    assertThat(tests).hasSize(1);
    assertThat(tests.at("/0/term").asText()).isEqualTo("area");
    assertThat(tests.at("/0/statistic").asDouble()).isCloseTo(statistic, within(1e-6));
  }

  @Test
  void aBaselineNeedsNoStandardErrors() throws IOException {
    train(COUNTS, "--loss squared --ignore shop --baseline area=none").succeeded();

    assertThat(Cli.coefficients(output()).get("area==c")).isCloseTo(6, within(1e-6));
    assertThat(output().resolve("inference.csv")).doesNotExist();
  }

  @Test
  void theChosenFitOfAPathGetsErrorsOnItsOwnRows() throws IOException {
    StringBuilder rows = new StringBuilder("y,x,fold,person\n");
    for (int i = 0; i < 300; i++) {
      // Identifiers that differ beyond the digits of a double.
      rows.append(
          "%s,%s,%s,90071992547409920%s\n".formatted(i % 3 + i % 7, i % 7, i % 4, i % 25 + 10));
    }

    train(
            rows.toString(),
            "--loss squared --reg-param 10,0.01 --fold-column fold --cluster person --validation-fraction 0.1")
        .succeeded();

    assertThat(Cli.summary(output()).at("/inference/clusters").asLong()).isEqualTo(25);
    assertThat(column("coefficient")).isEqualTo(Cli.coefficients(output()));
    assertThat(Files.readString(output().resolve("report.html"))).contains("ridge&apos;s bias");
  }

  @Test
  void aFitThatEndsEarlyHasNoErrors() throws IOException {
    Cli run = train(COUNTS, "--loss poisson --standard-errors model --max-passes 1").endedWith(3);

    assertThat(run.err()).contains("they hold only at the optimum");
    assertThat(output().resolve("inference.csv")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --loss squared --cluster shop --reg-param 0.1 --elastic-net-param 1 | under an L1 penalty
          --loss squared --test area                               | --test has no meaning without
          --loss squared --standard-errors model --test area,shpo  | no feature 'shpo' for --test. Did you mean 'shop'?
          --loss squared --lower-bound shop=2 --upper-bound 1      | upper bound 1.0 of feature shop
          --loss huber --standard-errors robust                    | a loss that is a likelihood
          --loss logistic --standard-errors model                  | not for the multinomial one
          --loss squared --standard-errors model --cluster shop    | has no --cluster
          --loss squared --standard-errors hc3                     | one of model, robust
          --loss squared --cluster shop --missing 2                | the cluster in column 'shop' is missing
          --loss squared --baseline area                           | must be COLUMN=LEVEL
          --loss squared --baseline area=nine                      | Did you mean 'none'?
          --loss squared --baseline shop=1                         | list it under --categorical
          --loss squared --baseline area=none --baseline area=<b>  | two levels of 'area'
          """)
  void refusesWithTheReason(String flags, String reason) throws IOException {
    assertThat(train(COUNTS, flags).endedWith(2).err()).contains(reason);
    assertThat(output()).doesNotExist();
  }
}
