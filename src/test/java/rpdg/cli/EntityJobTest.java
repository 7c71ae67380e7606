package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.ml.RpdgFormulaModel;
import rpdg.problem.entity.EffectStore;
import rpdg.testing.LocalSpark;

/** Models of entities and of groups, as the commands fit, store and apply them. */
class EntityJobTest {
  @TempDir Path folder;

  /** Each user has two rows or more, and an effect that is its number's last digit. */
  private Path ratings(String name, int rows, int users, long seed) throws IOException {
    Random random = new Random(seed);
    List<String> lines = new ArrayList<>(List.of("user,item,x,y"));
    for (int row = 0; row < rows; row++) {
      int item = random.nextInt(40);
      double x = random.nextGaussian();
      double y = row % users % 10 + item % 3 + 2 * x + random.nextGaussian();
      lines.add("%06d,i%d,%s,%s".formatted(row % users, item, (float) x, (float) y));
    }
    return Files.write(folder.resolve(name), lines);
  }

  private Cli train(Path input, String formula, String flags, String output) {
    return Cli.run(
        "train", "--input", input, "--formula", formula, flags, "--output", folder.resolve(output));
  }

  private List<Double> predictions(String model, Path input) throws IOException {
    Path output = Files.createTempDirectory(folder, "scored").resolve("out");
    Cli.run("predict", "--model", folder.resolve(model), "--input", input, "--output", output)
        .succeeded();
    return Cli.table(output).stream().map(row -> Double.valueOf(row.get("prediction"))).toList();
  }

  private Map<String, Double> effects(String model, String... levels) {
    return LocalSpark.session()
        .read()
        .parquet(folder.resolve(model + "/entities").toString())
        .where(functions.col("level").isin((Object[]) levels))
        .collectAsList()
        .stream()
        .collect(
            Collectors.toMap(
                row -> row.getAs("term") + "=" + row.getAs("level"), row -> row.getAs("effect")));
  }

  /** The predictions must be the sums of what the files hold, and a new entity adds nothing. */
  private void assertPredictsFromItsFiles(String model) throws IOException {
    Path fresh =
        Files.writeString(
            folder.resolve("new.csv"),
            "user,item,x\n000019,i2,1\n19,i1,2\nnobody,i2,3\n000003,new,0\n");
    Map<String, Double> effects = effects(model, "000019", "000003", "i1", "i2");
    Map<String, Double> coefficients = Cli.coefficients(folder.resolve(model));
    assertThat(coefficients).containsOnlyKeys("x", "(intercept)");
    double slope = effects.getOrDefault("user:x=000019", 0.0);
    double[] own = {
      effects.get("user=000019") + slope + effects.get("item=i2"),
      effects.get("user=000019") + 2 * slope + effects.get("item=i1"),
      effects.get("item=i2"),
      effects.get("user=000003")
    };
    List<Double> written = predictions(model, fresh);
    Dataset<Row> table = LocalSpark.session().read().option("header", true).csv(fresh.toString());
    List<Row> lazy =
        RpdgFormulaModel.load(folder.resolve(model).toString()).predict(table).collectAsList();
    for (int row = 0; row < own.length; row++) {
      int x = (row + 1) % 4;
      double expected = coefficients.get("(intercept)") + x * coefficients.get("x") + own[row];
      assertThat(written.get(row)).isCloseTo(expected, within(1e-12));
      assertThat(lazy)
          .anyMatch(
              each ->
                  each.getAs("x").equals("" + x)
                      && Math.abs(each.<Double>getAs("prediction") - expected) < 1e-12);
    }
    assertThat(folder.resolve(model + "/model")).doesNotExist();
  }

  @Test
  void effectsThatAreTooManyForTheModelAreJoined() throws IOException {
    int users = EffectStore.MOST_HELD + 1;
    Path input = ratings("many.csv", 2 * users, users, 1);
    train(input, "y ~ x | user + item", "--loss squared", "many").succeeded();
    assertThat(Files.size(folder.resolve("many/scoring.json"))).isLessThan(20_000);
    assertPredictsFromItsFiles("many");
    // Each user's effect takes one of its two rows' noise.
    JsonNode summary = Cli.summary(folder.resolve("many"));
    assertThat(summary.at("/metrics/training/rmse").asDouble())
        .isCloseTo(Math.sqrt(0.5), within(0.005));
    assertThat(summary.at("/entities/user").asInt()).isEqualTo(users);
  }

  @Test
  void aFitThatIsStoppedResumesToTheSameBitsAndThenPredicts() throws IOException {
    Path input = ratings("ratings.csv", 21_000, 3000, 2);
    String formula = "y ~ x + (1 + x || user) + (1 | item)";
    String resumed = "--loss squared --overwrite --checkpoint " + folder.resolve("state");
    train(input, formula, "--loss squared", "whole").succeeded();
    for (int run = 0; run < 3; run++) {
      train(input, formula, resumed + " --time-budget 0", "parts").endedWith(3);
    }
    assertThat(train(input, formula.replace("+ x ||", "|"), resumed, "other").refusal())
        .contains("features");
    train(input, formula, resumed, "parts").succeeded();
    assertThat(Cli.summary(folder.resolve("parts")).get("resumed").asBoolean()).isTrue();
    assertThat(folder.resolve("parts/scoring.json"))
        .hasSameBinaryContentAs(folder.resolve("whole/scoring.json"));
    assertPredictsFromItsFiles("whole");
    // The variances of a digit, of 0, 1 or 2, and of the noise.
    JsonNode variances = Cli.summary(folder.resolve("whole")).get("variances");
    assertThat(variances.get("user").asDouble()).isCloseTo(8.25, within(0.15));
    assertThat(variances.get("item").asDouble()).isCloseTo(0.69, within(0.03));
    assertThat(variances.get("residual").asDouble()).isCloseTo(1, within(0.04));
  }

  /**
   * Each worker moves once, to the next of 3,000 firms in a row. The effects can then fit every
   * spell's mean, so the slope is that within the spells.
   */
  @Test
  void aChainOfFirmsTakesFewPasses() throws IOException {
    Random random = new Random(4);
    List<String> lines = new ArrayList<>(List.of("worker,firm,x,y"));
    SimpleRegression within = new SimpleRegression(false);
    for (int spell = 0; spell < 6000; spell++) {
      int firm = (spell + 1) / 2;
      double[] x = random.doubles(4).map(u -> u + Math.sin(firm / 100.0)).toArray();
      double[] y = Arrays.stream(x).map(v -> 2 * v + firm % 7 + random.nextGaussian()).toArray();
      for (int row = 0; row < x.length; row++) {
        lines.add("%d,%d,%s,%s".formatted(spell / 2, firm, x[row], y[row]));
        within.addData(x[row] - StatUtils.mean(x), y[row] - StatUtils.mean(y));
      }
    }
    Path input = Files.write(folder.resolve("spells.csv"), lines);
    train(input, "y ~ x | worker + firm", "--loss squared --max-passes 30", "chain").succeeded();
    assertThat(Cli.coefficients(folder.resolve("chain")).get("x"))
        .isCloseTo(within.getSlope(), within(1e-9));
  }

  /** Each user has three rows, so the noise of its own effect is most of the interval. */
  @Test
  void intervalsCoverTheMeansOfKnownAndNewEntities() throws IOException {
    Random random = new Random(9);
    StringBuilder known = new StringBuilder("user,x,y\n");
    StringBuilder asked = new StringBuilder("user,x,mean\n");
    for (int user = 0; user < 4000; user++) {
      double effect = random.nextGaussian();
      for (int x = 0; x < 3 && user % 2 == 0; x++) {
        known.append("%d,%d,%s\n".formatted(user, x, effect + x + random.nextGaussian()));
      }
      asked.append("%d,1,%s\n".formatted(user, effect + 1));
    }
    train(
            Files.writeString(folder.resolve("known.csv"), known),
            "y ~ x + (1 | user)",
            "--loss squared --standard-errors model",
            "users")
        .succeeded();
    Path input = Files.writeString(folder.resolve("asked.csv"), asked);
    Cli.run(
            "predict",
            "--model",
            folder.resolve("users"),
            "--input",
            input,
            "--interval 0.95 --output",
            folder.resolve("limits"))
        .succeeded();
    int[] covered = new int[2];
    for (Map<String, String> row : Cli.table(folder.resolve("limits"))) {
      double mean = Double.parseDouble(row.get("mean"));
      covered[Integer.parseInt(row.get("user")) % 2] +=
          Double.parseDouble(row.get("lower")) < mean && mean < Double.parseDouble(row.get("upper"))
              ? 1
              : 0;
    }
    assertThat(Arrays.stream(covered))
        .allMatch(count -> count >= 0.93 * 2000 && count <= 0.97 * 2000);
  }

  /**
   * Folds of whole users leave the held-out ones no effect, so their error has the users' spread.
   */
  @Test
  void foldsLearnNoEffectFromTheRowsThatTheyHoldOut() throws IOException {
    Path input = ratings("ratings.csv", 3000, 100, 3);
    String formula = "y ~ x + (1 | user) + (1 | item)";
    train(input, formula, "--loss squared --reg-param 0 --folds 3", "rows").succeeded();
    train(input, formula, "--loss squared --reg-param 0 --folds 3 --fold-column user", "users")
        .succeeded();
    assertThat(Cli.summary(folder.resolve("rows")).at("/crossValidation/error").asDouble())
        .isBetween(1.0, 1.08);
    assertThat(Cli.summary(folder.resolve("users")).at("/crossValidation/error").asDouble())
        .isCloseTo(Math.sqrt(9.25), within(0.15));
  }

  @Test
  void nightsWithNewUsersArePublishedAndOneWithOtherLabelsIsNot() throws IOException {
    String formula = "y ~ x + (1 | user) + (1 | item)";
    Function<Path, Cli> night =
        input ->
            Cli.run(
                "retrain",
                "--input",
                input,
                "--formula",
                formula,
                "--loss squared --registry",
                folder.resolve("registry"));
    night.apply(ratings("first.csv", 3000, 500, 4)).succeeded();
    Path second = ratings("second.csv", 4000, 800, 5);
    assertThat(night.apply(second).succeeded().out()).contains("Published version 2");
    Path renamed =
        Files.writeString(
            folder.resolve("renamed.csv"), Files.readString(second).replace("\n0", "\nu"));
    assertThat(night.apply(renamed).endedWith(4).out()).contains("100% of the rows have a new");
    Files.writeString(second, Files.readString(second).replace("user,item,x,y", "user,item,y,x"));
    assertThat(night.apply(second).code()).isNotZero();
  }

  @Test
  void eachGroupHasTheModelOfItsOwnRows() throws IOException {
    Random random = new Random(6);
    Map<String, List<String>> rows = new LinkedHashMap<>();
    Map.of("large", 110_000, "small", 60, "=odd", 200)
        .forEach(
            (store, count) -> rows.put(store, new ArrayList<>(Collections.nCopies(count, ""))));
    for (String store : new TreeSet<>(rows.keySet())) {
      rows.get(store)
          .replaceAll(
              unused -> {
                double x = random.nextGaussian();
                return "%s,%d,%s,%s"
                    .formatted(
                        store,
                        random.nextInt(12),
                        (float) x,
                        (float) (store.length() * (x + random.nextGaussian())));
              });
    }
    String header = "store,day,x,y\n";
    Path all =
        Files.writeString(
            folder.resolve("all.csv"),
            header
                + rows.values().stream().flatMap(List::stream).collect(Collectors.joining("\n")));
    String flags = "--loss squared --reg-param 0.1 --cluster day";
    train(all, "y ~ x", flags + " --by store", "all").succeeded();
    List<Map<String, String>> together = Cli.table(folder.resolve("all/inference.csv"));
    for (String store : rows.keySet()) {
      Path own =
          Files.writeString(folder.resolve("own.csv"), header + String.join("\n", rows.get(store)));
      train(own, "y ~ x", flags + " --overwrite", "own").succeeded();
      for (Map<String, String> expected : Cli.table(folder.resolve("own/inference.csv"))) {
        Map<String, String> found =
            together.stream()
                .filter(
                    row ->
                        row.get("group").endsWith(store)
                            && row.get("feature").equals(expected.get("feature")))
                .findAny()
                .orElseThrow();
        for (String column : List.of("coefficient", "stdError", "pValue", "upper")) {
          assertThat(Double.valueOf(found.get(column)))
              .as(store + column)
              .isCloseTo(Double.valueOf(expected.get(column)), within(1e-8));
        }
      }
      Path fresh = Files.writeString(folder.resolve("new.csv"), "store,x\n" + store + ",2\n");
      assertThat(predictions("all", fresh).get(0))
          .isCloseTo(predictions("own", fresh).get(0), within(1e-8));
    }
  }

  @Test
  void aGroupThatFailsIsReportedAndSpoilsNoOther() throws IOException {
    Path input =
        Files.writeString(
            folder.resolve("shops.csv"),
            "shop,x,y\n" + "a,0,0\na,0,1\na,1,0\na,1,1\na,1,1\nb,0,1\nb,1,1\n".repeat(5));
    assertThat(train(input, "y ~ x", "--by shop", "shops").succeeded().err())
        .contains("Of 2 groups, 1 ('b') could not be fitted");
    assertThat(Cli.summary(folder.resolve("shops")).get("verdict").asText()).isEqualTo("amber");
    assertThat(Cli.table(folder.resolve("shops/groups.csv")))
        .extracting(row -> row.get("stopReason"))
        .containsExactly("gap", "refused");
    assertThat(Cli.coefficients(folder.resolve("shops")).get("x"))
        .isCloseTo(Math.log(2), within(1e-5));
  }

  @Test
  void theGateSaysHowManyRowsHaveNewEntities() throws IOException {
    String rows = Files.readString(Path.of("tests-data/grunfeld.csv"));
    String said = "";
    for (String text : List.of(rows, rows.replaceAll(",(?=[A-Z])", ",The "))) {
      Path input = Files.writeString(folder.resolve("firms.csv"), text);
      Cli run =
          Cli.run(
                  "retrain",
                  "--loss squared --formula invest~value+(1|firm) --input",
                  input,
                  "--registry",
                  folder.resolve("firms"))
              .succeeded();
      said = run.err() + run.out();
    }
    assertThat(said).contains("100% of the rows have a level or an entity that it lacks");
  }

  @Test
  void aGroupOfOneRowOrWithoutErrorsIsInDoubt() throws IOException {
    Path input =
        Files.writeString(
            folder.resolve("few.csv"),
            "shop,town,x,y\na,p,0,1\na,p,1,3\na,p,2,2\na,p,3,7\nb,q,1,1\n");
    assertThat(
            train(input, "y ~ x", "--loss squared --by shop --cluster town", "few")
                .succeeded()
                .err())
        .contains("1 ('a') got no standard errors", "1 ('b') had too few rows");
  }

  @Test
  void randomEffectsThatFeaturesExplainChangeNoError() throws IOException {
    Path input = Path.of("tests-data/grunfeld.csv");
    String flags = "--loss squared --standard-errors model";
    train(input, "invest ~ value + firm + (1 | year)", flags, "once").succeeded();
    train(input, "invest ~ value + firm + (1 | year) + (1 | firm)", flags, "twice").succeeded();
    var once = Cli.table(folder.resolve("once/inference.csv"));
    var twice = Cli.table(folder.resolve("twice/inference.csv"));
    assertThat(twice).hasSameSizeAs(once);
    for (int row = 0; row < once.size(); row++) {
      if (!once.get(row).get("stdError").isEmpty()) {
        assertThat(
                Double.valueOf(twice.get(row).get("stdError"))
                    / Double.valueOf(once.get(row).get("stdError")))
            .isCloseTo(1, within(1e-3));
      }
    }
  }

  /** Features and noise each follow an autoregression within a firm, as in most panels. */
  @Test
  void intervalsBesideAbsorbedEffectsCover() throws IOException {
    Random random = new Random(8);
    int width = 40;
    int fits = 25;
    int covered = 0;
    for (int fit = 0; fit < fits; fit++) {
      StringJoiner text = new StringJoiner("\n");
      text.add(
          "firm,year,y"
              + IntStream.range(0, width).mapToObj(j -> ",x" + j).collect(Collectors.joining()));
      double[] state = new double[width + 1];
      for (int row = 0; row < 1600; row++) {
        int firm = row / 8;
        Arrays.setAll(state, j -> 0.7 * state[j] + random.nextGaussian());
        double effect = firm % 5 + row % 8;
        text.add(
            firm
                + ","
                + row % 8
                + Arrays.stream(state)
                    .mapToObj(value -> "," + (float) (value + effect))
                    .collect(Collectors.joining()));
      }
      Path input = Files.writeString(folder.resolve("panel.csv"), text.toString());
      train(input, "y ~ . | firm + year", "--loss squared --cluster firm --overwrite", "panel")
          .succeeded();
      covered +=
          (int)
              Cli.table(folder.resolve("panel/inference.csv")).stream()
                  .limit(width)
                  .filter(
                      row ->
                          Double.parseDouble(row.get("lower")) < 0
                              && Double.parseDouble(row.get("upper")) > 0)
                  .count();
    }
    assertThat((double) covered / (fits * width)).isBetween(0.93, 0.97);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          y ~ x + (1 | user) | item   ; --loss squared                  ; do not go together
          y ~ x | item                ; --loss squared --by user        ; --by goes with no random
          y ~ x + (1 | user)          ; --loss squared --cluster item   ; --standard-errors model
          y ~ x + (1 | user)          ; --loss quantile                 ; need least squares
          y ~ x + (1 + item || user)  ; --loss squared                  ; (1 | user:item)
          y ~ 1 + (1 | x)             ; --loss squared                  ; Each row has its own 'x'
          y ~ 1 | x                   ; --loss squared                  ; leave no rows
          y ~ x | y                   ; --loss squared                  ; only one of label
          y ~ x + item                ; --loss squared --by item        ; is given to --by
          y ~ x | user                ; --loss squared --no-intercept   ; hold an intercept
          """)
  void whatCannotBeFittedIsRefusedByItsCause(String formula, String flags, String cause)
      throws IOException {
    assertThat(train(ratings("ratings.csv", 60, 10, 7), formula, flags, "out").refusal())
        .contains(cause);
  }
}
