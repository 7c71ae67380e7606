package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static rpdg.cli.DerivedTermsTest.table;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import rpdg.testing.LocalSpark;

/** Formulas from the command line to both ways of scoring. Most labels are exact functions. */
class FormulaCommandTest extends ScoredFit {
  private static final String EXACT = "--loss squared --tol 1e-12";
  private static final String RIDGE = "--loss squared --reg-param 0.1 --tol 1e-12";

  private Cli train(String rows, String formula, String options) throws IOException {
    Path input = Files.writeString(folder.resolve("rows.csv"), rows);
    return Cli.run(
        "train",
        "--overwrite " + options,
        "--formula",
        formula,
        "--input",
        input,
        "--output",
        fit());
  }

  private String formula() throws IOException {
    return Cli.summary(fit()).get("formula").asText();
  }

  @Test
  void arithmeticIsStoredAndAnUndefinedRowIsNamed() throws IOException {
    String rows =
        table(
            "x,z ${a},t,y",
            40,
            i -> {
              double x = 1 + i % 8;
              double z = 1 + i % 5;
              double margin = 2 * Math.log(x) + x * x / z / 10 - (x > 4 ? 1 : 0) + Math.sqrt(i);
              return x + "," + z + "," + i + "," + Math.exp(margin);
            });
    String formula = "log(y) ~ x + log(x) + I(x^2 / `z ${a}`) + I(x > 4) + offset(sqrt(t))";

    assertThat(train(rows, formula, EXACT).succeeded().out()).contains("on the scale of 'log(y)'");

    assertThat(formula()).isEqualTo(formula);
    assertThat(fit().resolve("report.html")).content().contains("on the scale of", "I(x &gt; 4)");
    assertThat(Cli.coefficients(fit()).get("log(x)")).isCloseTo(2, within(1e-6));
    assertThat(predictions("x,z ${a},t\n10,4,9\n1,0.5,0\n,1,0\n"))
        .startsWith(new double[] {2 * Math.log(10) + 2.5 - 1 + 3, 0.2}, within(1e-6));
    Cli measured =
        Cli.run("evaluate", "--json --model", fit(), "--input", folder.resolve("rows.csv"));
    assertThat(measured.succeeded().json().findValue("mae").doubleValue()).isLessThan(1e-6);
    assertThat(predict("x,z ${a},t\n1,1,1\n2,0.0,1\n").refusal())
        .contains("new.csv, line 3", "column 'x' holds '2' and column 'z ${a}' holds '0.0'");
    Dataset<Row> undefined =
        LocalSpark.session()
            .read()
            .option("header", true)
            .csv(folder.resolve("new.csv").toString());
    assertThatThrownBy(
            () ->
                PipelineModel.load(fit().resolve("model").toString())
                    .transform(undefined)
                    .collectAsList())
        .hasMessageContaining("no finite value where its columns 'x', 'z ${a}' hold 2.0, 0.0");
    assertThat(train(rows + "0,1,1,1\n-1,1,1,1\n", formula, EXACT).refusal())
        .contains("rows.csv, line 42", "'log(x)'", "column 'x' holds '0'");
    assertThat(train(rows + "1,1,1,-2\n", formula, EXACT).refusal())
        .contains("line 42", "'log(y)'", "column 'y' holds '-2'");
  }

  @Test
  void termsOfOneColumnShareItsGap() throws IOException {
    String rows = table("x,y", 20, i -> i % 5 == 0 ? ",7" : i + "," + (i * i + Math.log(i)));

    train(rows, "y ~ x + I(x^2) + log(x)", EXACT).succeeded();

    assertThat(Cli.coefficients(fit()))
        .containsOnlyKeys("x", "x=(missing)", "I(x^2)", "log(x)", "(intercept)");
    assertThat(predictions("x,z\n,0\n1,0\n")).containsExactly(new double[] {7, 1}, within(1e-6));
  }

  @Test
  void aCrossNeedsNoMainEffectsAndHasOnlyWhatOccurs() throws IOException {
    String rows = "a,b,x,y\np,1,1,1\np,2,1,2\nq,1,1,3\nq,1,1,3\nr,3,1,8\n";

    train(rows, "y ~ a:factor(b) - 1", EXACT).succeeded();

    assertThat(Cli.coefficients(fit()).keySet())
        .containsExactly(
            "a=p:factor(b)=1",
            "a=p:factor(b)=2",
            "a=q:factor(b)=1",
            "a=r:factor(b)=3",
            "(intercept)");
    // An unseen level mixes the others by their shares, and an unseen pair adds nothing.
    assertThat(predictions("a,b\nq,1\nnew,1\np,9\nq,2\n"))
        .containsExactly(new double[] {3, 0.4 * 1 + 0.4 * 3, 0.6 * 1 + 0.2 * 2, 0}, within(1e-6));
    assertThat(predict("a,b\nnew,1\n").err()).contains("'a' has 1 cell with a level unseen");
  }

  /** Both span the same, and an unseen level must not depend on how that is written. */
  @Test
  void aHiddenSideScoresAnUnseenLevelAsAFittedOneDoes() throws IOException {
    String rows =
        table(
            "a,b,x,y",
            60,
            i ->
                "pqrp".charAt(i % 4)
                    + ","
                    + "uvw".charAt(i % 3)
                    + ","
                    + i % 7
                    + ","
                    + (1 + i * i % 11));
    String fresh = "a,b,x\nnew,u,2\np,new,3\nnew,new,1\nq,w,4\n";

    assertThat(train(rows, "y ~ x*a + I(x - 1)", "--loss poisson").succeeded().err())
        .contains("linear relation", "I(x - 1)");
    assertThat(train(rows, "y ~ a*b + x*a", "--loss poisson --tol 1e-13").succeeded().err())
        .doesNotContain("linear relation");
    double[] expected = predictions(fresh);
    train(rows, "y ~ a:b + x:a", "--loss poisson --tol 1e-13").succeeded();

    assertThat(predictions(fresh)).containsExactly(expected, within(1e-5));
  }

  private static String mixed() {
    Random random = new Random(1);
    return table(
        "the y,a`b,1st,day,note,kind:1,shift",
        150,
        i ->
            String.join(
                ",",
                "" + random.nextGaussian(),
                i % 9 == 0 ? "" : "" + random.nextInt(50),
                "" + random.nextInt(4),
                "" + LocalDate.of(2024, 1, 1).plusDays(random.nextInt(120)),
                List.of("good day", "bad", "so good so bad", "好吃").get(random.nextInt(4)),
                "" + "pqr".charAt(random.nextInt(3)),
                "" + random.nextDouble()));
  }

  @Test
  void everyKindOfSideScoresAlikeInTheStockPipeline() throws IOException {
    String formula =
        "`the y` ~ words(note):`kind:1`:shift + calendar(day):factor(`1st`) + bs(`a\\`b`):shift:log(shift)"
            + " + hash(words(note):`1st` + day, bits = 6)*`kind:1` + shift:sqrt(shift)";

    train(mixed(), formula, RIDGE).succeeded();

    assertThat(predictions(mixed() + "0,,7,2025-09-09,很好吃 GOOD,new,2\n0,3,,,,,0.5\n"))
        .doesNotHaveDuplicates();
  }

  @Test
  void theSummarysFormulaRepeatsARunOfFlags() throws IOException {
    String flags =
        " --label first --categorical 1st --text note --spline a`b --knots 2 --calendar day --offset shift"
            + " --interaction kind:1:a`b --interaction a`b:a`b --interaction note:1st --no-intercept";
    String bounds = " --lower-bound a`b=0 --penalty-factor 1st=2=5";
    train(mixed(), RIDGE + flags + bounds).succeeded();
    Map<String, Double> expected = Cli.coefficients(fit());
    Path earlier = Files.move(fit(), folder.resolve("earlier"));
    String formula = Cli.summary(earlier).get("formula").asText();

    train(mixed(), formula, RIDGE + bounds).succeeded();

    assertThat(formula)
        .isEqualTo(
            "`the y` ~ bs(`a\\`b`, df = 5) + factor(`1st`) + calendar(day) + words(note) + `kind:1`"
                + " + `kind:1`:bs(`a\\`b`, df = 5) + bs(`a\\`b`, df = 5):I(bs(`a\\`b`, df = 5))"
                + " + words(note):factor(`1st`) + offset(shift) - 1")
        .isEqualTo(formula());
    assertThat(Cli.coefficients(fit()).values()).containsExactlyElementsOf(expected.values());
    assertThat(expected).containsKeys("1st=2", "day.month=1", "note~good");
    assertThat(Cli.coefficients(fit()))
        .containsKeys("factor(`1st`)=2", "calendar(day).month=1", "words(note)~good");
    assertThat(train(mixed(), formula, RIDGE + " --warm-start " + earlier).succeeded().err())
        .doesNotContain("lacks");
  }

  @Test
  void autoChoosesOnlyWhatTheFormulaLeavesOpen() throws IOException {
    String rows = Files.readString(Path.of("tests-data/churn.csv"));

    Cli open = train(rows, "churned ~ . + log(age)", "--auto").succeeded();

    String chosen = formula();
    assertThat(chosen).contains("calendar(joined)", "log(age)").doesNotContain("customer_id");
    assertThat(open.err()).contains("The formula is " + chosen);
    Path again = folder.resolve("again");
    Cli.run("train", "--config", fit().resolve("options.conf"), "--output", again).succeeded();
    assertThat(Cli.coefficients(again)).isEqualTo(Cli.coefficients(fit()));

    assertThat(train(rows, "log(age) ~ joined + city", "--auto").succeeded().err())
        .contains("--loss squared", "--unscaled-levels");
    assertThat(formula()).isEqualTo("log(age) ~ joined + city");
  }

  @Test
  void aHashKnowsALevelInAnySpellingAndHasNoLimitOnLevels() throws IOException {
    String rows = table("id,g,y", 3000, i -> i + "," + "pq".charAt(i % 2) + "," + i % 10);

    train(rows, "y ~ hash(id:g, bits = 12) - 1", EXACT + " --max-levels 10").succeeded();

    // Of m buckets, n random keys hit m (1 - exp(-n / m)), here with a deviation of about 1%.
    JsonNode model = new ObjectMapper().readTree(fit().resolve("scoring.json").toFile());
    assertThat((double) model.at("/coefficients/columns").size())
        .isCloseTo(4096 * (1 - Math.exp(-3000 / 4096.0)), withinPercentage(4));
    assertThat(Cli.coefficients(fit())).containsKey("hash(id:g, bits = 12)[4095]");

    train(rows, "y ~ hash(id:g, bits = 22) - 1", EXACT).succeeded();
    assertThat(predictions("id,g\n17,q\n017,Q\n17.0, q\n17,p\n,p\n"))
        .containsExactly(new double[] {7, 7, 7, 0, 0}, within(1e-6));
  }

  @Test
  void aComparisonIsALabelOfTwoClasses() throws IOException {
    String rows = "x,y\n0,0\n0,0\n0,0\n0,5\n1,0\n1,2\n";

    train(rows, "I(y > 0) ~ x", "--tol 1e-12").succeeded();

    assertThat(Cli.summary(fit()).get("classes").toString()).isEqualTo("[\"false\",\"true\"]");
    assertThat(Cli.coefficients(fit()).get("x")).isCloseTo(Math.log(3), within(1e-6));
    assertThat(train(rows, "I(y > 9) ~ x", "--tol 1e-6").refusal()).contains("false in every row");
    assertThat(train(rows, "log1p(y) ~ x", "--tol 1e-6").refusal()).contains("--loss squared");
    assertThat(train(rows, "I(y - 1) ~ x", "--loss poisson").refusal())
        .contains("line 2", "'I(y - 1)' is -1", "0 or more");
  }

  @Test
  void jointTestsAndBoundsKnowTheTermsByName() throws IOException {
    String rows = Files.readString(Path.of("tests-data/quine.csv"));

    train(rows, "Days ~ Age + Age:Sex", "--loss poisson --standard-errors model").succeeded();

    assertThat(Cli.summary(fit()).get("inference").findValuesAsText("term"))
        .containsExactly("Age", "Age:Sex");
    assertThat(Cli.table(fit().resolve("inference.csv")))
        .filteredOn(row -> "0.0".equals(row.get("coefficient")))
        .hasSize(1 + 4);

    train(rows, "Days ~ Age:Sex + Eth", RIDGE + " --lower-bound Age:Sex=1").succeeded();
    assertThat(Cli.coefficients(fit()).get("Age=F1:Sex=M")).isEqualTo(1);
  }

  @Test
  void theGateFollowsColumnsThatAreOnlyInCrosses() throws IOException {
    IntFunction<String> night =
        unit -> {
          Random random = new Random(unit);
          return table(
              "g,x,y",
              2000,
              i -> {
                double x = 1 + random.nextDouble();
                double y = Math.exp(i % 3 * x + random.nextGaussian() / 10);
                return "pqr".charAt(i % 3) + "," + x * (unit > 2 ? 100 : 1) + "," + y;
              });
        };

    assertThat(retrain(night.apply(1)).succeeded().out()).contains("Published");
    assertThat(retrain(night.apply(2)).succeeded().out()).contains("Published");
    Cli rescaled = retrain(night.apply(3));

    assertThat(rescaled.code()).isNotZero();
    assertThat(rescaled.out() + rescaled.err()).contains("'x:g=p' has a standard deviation");
  }

  private Cli retrain(String rows) throws IOException {
    Path input = Files.writeString(folder.resolve("night.csv"), rows);
    Path registry = folder.resolve("registry");
    return Cli.run(
        "retrain",
        "--loss squared --formula",
        "log(y) ~ x:g",
        "--input",
        input,
        "--registry",
        registry);
  }

  @Test
  void whatDoesNotGoWithAFormulaIsRefused() throws IOException {
    String rows = "a,age,t,y\np,1,1,1\nq,2,2,2\np,3,4,4\n";
    for (String flag : List.of("--label y", "--features a", "--offset t", "--interaction a:age")) {
      assertThat(train(rows, "y ~ a", flag).refusal()).contains("only one of --formula");
    }
    assertThat(train(rows, "y ~ a + offset(t)", "--loss poisson --exposure t").refusal())
        .contains("only one of --exposure");
    assertThat(train(rows, "y ~ a + t", EXACT + " --ignore t").refusal()).contains("names it");
    assertThat(train(rows, "y ~ log(t)", EXACT + " --spline t").refusal()).contains("already says");
    assertThat(train(rows, "y ~ t + factor(t)", EXACT).refusal()).contains("'t'", "only one way");
    assertThat(train(rows, "log(y) ~ y", EXACT).refusal()).contains("only one of label");
    assertThat(train(rows, "y ~ log(a)", EXACT).refusal()).contains("'log(a)' needs numbers");
    assertThat(train(rows, "y ~ bs(t, knots = c(9))", EXACT).refusal()).contains("greatest, 4");
    assertThat(train(rows, "y ~ t^2", EXACT).succeeded().err()).contains("'t^2'", "I()");
    assertThat(train(rows, "y ~ a + agee", EXACT).endedWith(2).err())
        .contains("Did you mean 'age'?", "\n  y ~ a + agee\n          ^^^^");
  }
}
