package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.job.LibraryRun;
import rpdg.job.features.RowReader;
import rpdg.option.Host;
import rpdg.testing.LocalSpark;
import rpdg.testing.Rscript;

/**
 * R's glm fits the same formulas to the same files, by {@code tests-data/formulas.R}. Each formula
 * is tried in four variants, and with {@code -Drpdg.variants=all} in every one.
 */
class FormulaReferenceTest {
  /** The table, of R's or a file, the family, and the formula. */
  private static final String FORMULAS =
      """
      mtcars | gaussian | mpg ~ wt + hp
      mtcars | gaussian | mpg ~ . - disp - carb
      mtcars | gaussian | log(mpg) ~ log(wt) + factor(am) * hp
      mtcars | gaussian | mpg ~ (wt + hp + qsec)^2
      mtcars | gaussian | I(100/mpg) ~ wt + I(hp/wt) - 1
      trees | gaussian | Volume ~ Girth + I(Girth^2) + I(Girth^2 * Height)
      iris | gaussian | Sepal.Length ~ Petal.Length * Species
      iris | gaussian | Sepal.Length ~ Petal.Width:Species + Sepal.Width
      iris | gaussian | sqrt(Petal.Length) ~ 0 + Species + exp(Petal.Width) + abs(Sepal.Width - 3)
      warpbreaks | poisson | breaks ~ wool:tension
      ToothGrowth | gaussian | len ~ supp/factor(dose)
      airquality | gaussian | log(Ozone) ~ Solar.R + Wind * Temp + factor(Month)
      ChickWeight | gaussian | weight ~ Time + Time:factor(Diet)
      CO2 | gaussian | uptake ~ log(conc) + Type * Treatment + Type:Plant
      swiss | gaussian | Fertility ~ Agriculture + I(Catholic > 50) + log10(Education) + pmin(Examination, 20)
      Boston | gaussian | medv ~ bs(lstat, knots = c(8, 15)) + rm + log1p(crim)
      Boston | gaussian | medv ~ bs(log(dis), df = 3) * factor(chas) + nox
      Boston | gaussian | I(medv - rm) ~ rm * lstat * ptratio
      whiteside | gaussian | Gas ~ Insul/Temp - 1
      cats | gaussian | Hwt ~ Bwt + Sex + offset(Bwt)
      cats | Gamma | Hwt ~ log(Bwt) + Sex
      Cars93 | gaussian | log(Price) ~ Horsepower + Type:DriveTrain + Origin
      birthwt | binomial | low ~ age + log(lwt) + factor(race) + smoke
      birthwt | binomial | I(bwt < 2800) ~ lwt + age * smoke
      Pima.te | binomial | type ~ glu + I(bmi^2) + sqrt(ped) + bmi:age
      Insurance | poisson | Claims ~ Age + Group + factor(District) + offset(log(Holders))
      Insurance | poisson | Claims ~ Age + log(Holders) + offset(log(Holders)) + offset(District/10)
      quine | poisson | Days ~ Eth * Sex * Lrn + Age
      quine | poisson | Days ~ Age:Lrn:Sex + Eth
      engel.csv | gaussian | log(foodexp) ~ log(income) + I(log(income)^2)
      churn.csv | binomial | churned ~ age + monthly_fee * autopay
      randhie.csv | poisson | mdvis ~ disea + lncoins * idp + I(lpi^2) + hlthg:physlm
      california-housing.csv.gz | gaussian | log(median_house_value) ~ log(median_income) * housing_median_age + I(total_rooms/households) + ocean_proximity
      """;

  /** With standard errors, rows that have gaps are left out. Without them, the gaps are filled. */
  private static final List<String> VARIANTS =
      List.of(
          "errors",
          "weights gaps",
          "weights errors",
          "gaps errors",
          "",
          "weights gaps errors",
          "gaps",
          "weights");

  private static final Map<String, String> LOSSES =
      Map.of("gaussian", "squared", "binomial", "logistic", "poisson", "poisson", "Gamma", "gamma");

  @TempDir static Path folder;

  record Trial(int number, String table, String family, String formula, String variant) {}

  static List<Trial> trials() {
    List<Trial> trials = new ArrayList<>();
    int each = System.getProperty("rpdg.variants", "").equals("all") ? VARIANTS.size() : 4;
    for (String line : FORMULAS.lines().toList()) {
      String[] parts = line.split(" \\| ", -1);
      String data = parts[0].endsWith(".gz") ? System.getProperty("rpdg.data", "") : "tests-data";
      Path file = Path.of(data, parts[0]).toAbsolutePath();
      String table = parts[0].contains(".csv") ? file.toString() : parts[0];
      for (int i = 0; i < each && (!parts[0].endsWith(".gz") || Files.exists(file)); i++) {
        String variant = VARIANTS.get(trials.size() % VARIANTS.size());
        trials.add(new Trial(trials.size(), table, parts[1], parts[2], variant));
      }
    }
    return trials;
  }

  @BeforeAll
  static void fitInR() throws IOException {
    Files.writeString(
        folder.resolve("trials.tsv"),
        trials().stream()
            .map(
                it ->
                    String.join("\t", "" + it.number, it.table, it.family, it.formula, it.variant))
            .collect(Collectors.joining("\n", "number\ttable\tfamily\tformula\tvariant\n", "\n")));
    Rscript.run(folder, Files.readString(Path.of("tests-data/formulas.R")));
  }

  @ParameterizedTest
  @MethodSource("trials")
  void fittedValuesAndErrorsAreThoseOfR(Trial trial) throws IOException {
    Path own = folder.resolve(Integer.toString(trial.number));
    Map<String, Object> options =
        new HashMap<>(Map.of("input", own.resolve("rows.csv"), "formula", trial.formula));
    options.putAll(Map.of("loss", LOSSES.get(trial.family), "tol", 1e-12, "skip-unlabelled", true));
    if (trial.variant.contains("weights")) {
      options.put("weight", "w");
    }
    if (trial.variant.contains("errors")) {
      options.put("standard-errors", "model");
      options.put("baseline", Files.readAllLines(own.resolve("baselines.txt")));
    }

    LibraryRun run =
        LibraryRun.of(LocalSpark.session().range(0), Host.TRAIN, options, (penalty, stage) -> {});

    List<Map<String, String>> rows = Cli.table(own.resolve("rows.csv"));
    List<String> columns = List.copyOf(rows.get(0).keySet());
    StructType texts =
        new StructType(
            columns.stream()
                .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
                .toArray(StructField[]::new));
    RowReader reader = new RowReader(run.model().preparation(), texts, ZoneOffset.UTC, false);
    List<Map<String, String>> fitted = Cli.table(own.resolve("fitted.csv"));
    assertThat(2 * fitted.size()).isGreaterThan(rows.size());
    for (Map<String, String> expected : fitted) {
      Map<String, String> row = rows.get(Integer.valueOf(expected.get("row")) - 1);
      Object[] cells = reader.positions().mapToObj(at -> row.get(columns.get(at))).toArray();
      double[] margins =
          run.model()
              .margins(reader.features(cells), reader.offset(cells), reader.membership(cells));
      double mean =
          trial.family.equals("binomial")
              ? 1 / (1 + Math.exp(-margins[0]))
              : run.model().loss().predict(margins);
      assertThat(mean).isCloseTo(Double.valueOf(expected.get("fitted")), within(1e-6));
    }
    if (trial.variant.contains("errors")) {
      assertErrors(run, own);
    }
  }

  private static void assertErrors(LibraryRun run, Path own) throws IOException {
    Path found =
        Files.writeString(
            own.resolve("inference.csv"), run.files().text("inference.csv").orElseThrow());
    Map<String, String> errors = new HashMap<>();
    Cli.table(found).forEach(row -> errors.put(row.get("feature"), row.get("stdError")));
    for (Map<String, String> row : Cli.table(own.resolve("errors.csv"))) {
      assertThat(errors).containsKey(row.get("term"));
      assertThat(Double.valueOf(errors.get(row.get("term"))))
          .as(row.get("term"))
          .isCloseTo(Double.valueOf(row.get("error")), withinPercentage(1e-4));
    }
  }
}
