package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static rpdg.cli.DrawnColumn.pick;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.features.Notation;
import rpdg.job.features.Preparation;
import rpdg.job.features.Target;
import rpdg.job.scoring.TrainedModel;
import rpdg.job.store.ScoringFile;
import rpdg.ml.RpdgFormulaModel;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.LevelIndex;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.serving.EffectLookup;
import rpdg.serving.Predictor;
import rpdg.spark.storage.Storage;
import rpdg.terms.Design;
import rpdg.terms.NumberTerm;
import rpdg.terms.Quantity;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.SqlDialect;
import rpdg.testing.BareService;
import rpdg.testing.LocalSpark;

/**
 * Holds the exported SQL in each database, and the class for services, to {@code predict}: for
 * every kind of term and every loss, on drawn rows with gaps, new levels and quotes in names.
 * {@code OnePredictionPropertyTest} does so for every spelling of a cell. {@code -Drpdg.seed=N}
 * draws others.
 */
class ExportPropertyTest extends ScoredFit {
  private static final long SEED = Long.getLong("rpdg.seed", 1);
  private static final int ROWS = 300;

  /** As a formula writes them. */
  private static final String CITY = "`it's \"a\" city`";

  private static final String SIZE = "`size; -- %s \\ ?`";

  private static final List<DrawnColumn> COLUMNS =
      List.of(
          new DrawnColumn("x", r -> "" + r.nextGaussian()),
          new DrawnColumn("size; -- %s \\ ?", r -> "" + (1 + r.nextInt(400)) / 100.0),
          new DrawnColumn(
              "it's \"a\" city",
              r ->
                  pick(
                      r,
                      "L'Aquila",
                      "say \"so\"",
                      "a\\",
                      "a:b",
                      "'); DROP TABLE x; --",
                      "${user}",
                      "İzmir",
                      "Nîmes",
                      "two\tparts",
                      "😀")),
          new DrawnColumn(
              "kind", r -> pick(r, "b", "b:c", "c", "0.00012", "12345678.5", "12e4567", "007")),
          new DrawnColumn("shop", r -> "o'" + r.nextInt(70)),
          new DrawnColumn("user", r -> pick(r, "", "00") + r.nextInt(60)),
          new DrawnColumn(
              "day", r -> LocalDate.of(1968, 1, 1).plusDays(r.nextInt(2000)).toString()),
          new DrawnColumn(
              "note",
              r ->
                  Stream.generate(
                          () ->
                              pick(
                                  r,
                                  "Good",
                                  "good",
                                  "café",
                                  "it's",
                                  "ΟΔΟΣ",
                                  "好吃的",
                                  "w" + r.nextInt(9)))
                      .limit(4)
                      .collect(Collectors.joining(" "))),
          new DrawnColumn(
              "seen",
              r ->
                  LocalDate.of(1969, 10, 1)
                      .atStartOfDay()
                      .plusMinutes(30L * r.nextInt(9000))
                      .toString()));

  /** What a column has in new rows alone. */
  private static final Map<String, String[]> UNSEEN =
      Map.of(
          "x", new String[] {"-7", "9.5"},
          "it's \"a\" city", new String[] {"Oslo'", "l'AQUILA", "Ni\u0302mes", "(other)"},
          "kind", new String[] {"d", "7.0", "1.2e-4", "-3e-999", "1e22"},
          "shop", new String[] {"o'", "O'1"},
          "user", new String[] {"777", "7.0", "x"},
          "note", new String[] {"unheard", "!"});

  @Test
  void postgresIsAmongTheDatabases() throws SQLException {
    assumeTrue(Database.all().size() == 3, "Debian's postgresql is not installed");
    assertThat(Database.all().get(2).query("SELECT version()").toString()).contains("PostgreSQL");
  }

  static Stream<Arguments> formulas() {
    return Stream.of(
        Arguments.of(
            "amount ~ bs(x) * CITY + factor(shop) * factor(kind) + factor(shop):x + calendar(day):CITY + words(note) + offset(log(years))",
            "--loss squared --min-count 3",
            true),
        Arguments.of(
            "class ~ words(note):factor(kind) + words(note):x + hash(CITY:kind + words(note):shop, bits = 8) + hash(user) + x:SIZE:CITY",
            "--loss logistic",
            true),
        Arguments.of(
            "count ~ log(SIZE) + log1p(SIZE) + log2(SIZE) + log10(SIZE) + sqrt(SIZE) + exp(-x^2) + abs(x) + I(x / SIZE - 1/3 * x)"
                + " + pmin(x, 1) + pmax(x * x, SIZE) + I(x < 0) + I(x <= 1) + I(x > SIZE) + I(SIZE >= 2) + I(SIZE == 2) + I(SIZE != 1) + bs(log(SIZE))",
            "--loss poisson --exposure years",
            false),
        Arguments.of(
            "amount ~ s(x, k = 6) + s(x, by = CITY, k = 4) + s(exp(3 * x), shape = increasing, k = 5) + s(day, period = 365.25, k = 5) + s(x, log(SIZE), k = 4)",
            "--loss squared",
            false),
        Arguments.of(
            "count ~ hour(seen) + month(day):weekday(seen) + month(seen):x + s(x, by = weekday(day), k = 4)",
            "--loss tweedie",
            true),
        Arguments.of("amount ~ x | CITY:kind + user", "--loss squared", true),
        Arguments.of("amount ~ x * CITY + words(note)", "--loss squared --by count", true));
  }

  @ParameterizedTest
  @MethodSource("formulas")
  void everyTermScoresAsInPredict(String formula, String options, boolean joins)
      throws IOException, SQLException {
    Path rows = draw();
    fit(formula, options + " --reg-param 0.1");
    Elsewhere elsewhere = Elsewhere.of(fit(), rows, folder);
    assertThat(
            elsewhere.expected().stream()
                .map(row -> List.copyOf(row.values()).get(row.size() - 1))
                .distinct())
        .hasSizeGreaterThan(ROWS / 4);
    elsewhere.checkService(Elsewhere.csv(rows, false));
    elsewhere.checkQueries(Elsewhere.csv(rows, false));
    Dataset<Row> typed = Elsewhere.csv(rows, true);
    for (Database database : Database.others()) {
      assertThat(elsewhere.checkFolder(database, typed, folder) > 0).isEqualTo(joins);
    }
  }

  /** Each of its features mentions the value many times, and the margin has hundreds of parts. */
  @Test
  void postgresTakesALongCurveAndASurface() throws IOException, SQLException {
    assumeTrue(Database.all().size() == 3, "Debian's postgresql is not installed");
    Path rows = draw();
    fit("amount ~ s(x, k = 100) + s(x, SIZE, k = 14)", "--loss squared");
    Database postgres = Database.all().get(2);
    Cli export =
        Cli.run("export", "--dialect postgres --table " + Database.TABLE, "--model", fit());
    assertThat(export.succeeded().err()).contains("SET jit = off");
    Elsewhere.of(fit(), rows, folder).check(postgres, export.out(), Elsewhere.csv(rows, true));
  }

  /** A model is then made to look like one whose effects are too many for scoring.json. */
  @Test
  void randomEffectsScoreAsInPredictWhereverTheyAre() throws IOException, SQLException {
    Path rows = draw();
    fit("amount ~ x + (1 + x || user) + (1 | CITY:kind)", "--loss squared");
    Elsewhere elsewhere = Elsewhere.of(fit(), rows, folder);
    Dataset<Row> table = Elsewhere.csv(rows, false);
    elsewhere.checkService(table);
    elsewhere.checkQueries(table);

    File file = fit().resolve(ScoringFile.NAME).toFile();
    JsonNode json = new ObjectMapper().readTree(file);
    for (JsonNode term : json.get("effects")) {
      assertThat(term.get("values")).anyMatch(effect -> Math.abs(effect.asDouble()) > 0.01);
      ((ObjectNode) term).putArray("levels");
      ((ObjectNode) term).putArray("values");
    }
    new ObjectMapper().writeValue(file, json);

    Map<List<String>, Double> store = new HashMap<>();
    for (Row row :
        LocalSpark.session().read().parquet(fit().resolve("entities").toString()).collectAsList()) {
      store.put(List.of(row.getString(0), EffectLookup.key(row.getString(1))), row.getDouble(2));
    }
    Predictor service =
        Predictor.load(fit(), (term, key) -> store.getOrDefault(List.of(term, key), 0.0));
    elsewhere.checkService(row -> service.predict(row).toMap(), table);
    assertThatThrownBy(() -> new BareService(fit()))
        .hasMessageContainingAll("'user'", "EffectLookup");
    for (Database database : Database.all()) {
      assertThat(elsewhere.checkFolder(database, table, folder)).isEqualTo(2);
      if (database.dialect().equals("postgres")) {
        assertThat(Cli.run("export", "--table t --dialect postgres --model", fit()).refusal())
            .contains("'user'", "--output");
      } else {
        elsewhere.check(database, Elsewhere.query(fit(), database), table);
      }
    }

    // A model that is in use must not take another fit's effects for its own, nor go without any.
    RpdgFormulaModel loaded = RpdgFormulaModel.load(fit().toString());
    Path entities = fit().resolve("entities");
    Files.move(entities.resolve("term-1.parquet"), entities.resolve("later.parquet"));
    assertThatThrownBy(() -> loaded.predict(table)).hasMessageContaining("has been replaced");
    Files.move(entities, folder.resolve("elsewhere"));
    assertThat(Cli.run("evaluate", "--model", fit(), "--input", rows).refusal())
        .contains("'user'", "missing or empty");
  }

  /** Each loss with each of its links, and the classes that it is given. */
  static Stream<Arguments> losses() {
    List<Arguments> all = new ArrayList<>();
    for (LossType type : Losses.ALL) {
      LossChoice own = type.with(parameter -> parameter.key().contains("uantile") ? 0.3 : 1.5);
      List<String> classes = type.link().classifies() ? List.of("it's", "a \"b\"") : List.of();
      all.add(Arguments.of(own, classes));
      // Under the other links, a power of the variance differs only in the ends of its range.
      type.links().stream()
          .skip(1)
          .filter(link -> !type.name().matches("gamma|poisson"))
          .forEach(link -> all.add(Arguments.of(own.withLink(link), classes)));
    }
    all.add(Arguments.of(new LossChoice("tweedie", 1.5, new PowerLink(-2.0 / 3)), List.of()));
    all.add(Arguments.of(new LossChoice("logistic", 0, null), List.of("-1", "10", "2")));
    return all.stream();
  }

  /** A model is made by hand, so that its margins reach far into both tails. */
  @ParameterizedTest
  @MethodSource("losses")
  void everyLossPredictsAsInPredict(LossChoice loss, List<String> classes)
      throws IOException, SQLException {
    Random random = new Random(SEED);
    boolean bounded = loss.link().classifies() || loss.name().equals("binomial");
    boolean signed = !(loss.otherLink() instanceof PowerLink link) || link.power() != -2.0 / 3;
    DoubleStream far =
        bounded ? DoubleStream.of(-900, -38, -13, -9, 0, 1e-12, 9, 38, 900) : DoubleStream.empty();
    DoubleStream near =
        random.doubles(40, 0.2, 6).map(x -> signed && random.nextBoolean() ? -x : x);
    Path rows =
        Files.writeString(
            folder.resolve("new.csv"),
            DoubleStream.concat(far, near)
                .mapToObj(Double::toString)
                .collect(Collectors.joining("\n", "x\n", "\n")));
    double[][] slopes =
        classes.size() > 2 ? new double[][] {{1}, {-1}, {0.2}} : new double[][] {{1}};
    double[] intercepts = classes.size() > 2 ? new double[] {0, 0, 1} : new double[] {0};
    Design design =
        new Design(
            List.of(
                new NumberTerm(
                    "x",
                    Quantity.of(new Variable("x", Variable.Content.NUMBERS, Spelling.PLAIN)),
                    0)));
    Preparation preparation =
        new Preparation(
            List.of("x", "y"),
            "y ~ x",
            design,
            List.of(),
            Target.of("y", loss.labels(), classes, false),
            null,
            null,
            false,
            0,
            List.of(),
            new Notation(",", null, null),
            false);
    Storage storage = Storage.of(LocalSpark.session());
    ScoringFile.write(
        storage,
        new TrainedModel(
            loss, 0, preparation, new Coefficients(1, new int[] {0}, slopes, intercepts, 1)),
        storage.resolve(fit().toString()));

    Elsewhere elsewhere = Elsewhere.of(fit(), rows, folder);
    Dataset<Row> table =
        LocalSpark.session().read().option("header", true).schema("x double").csv(rows.toString());
    elsewhere.checkService(table);
    elsewhere.checkQueries(table);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "format-1/release-1.0.0/outputs/multinomial",
        "format-1/release-1.0.0/spellings",
        "format-2/release-1.1.0/outputs/terms",
        "format-2/release-1.1.0/outputs/auto"
      })
  void aReleasedModelScoresAsInPredict(String name) throws IOException, SQLException {
    Path model = Path.of("tests-data", name);
    Path rows =
        name.endsWith("spellings")
            ? model.resolve("rows.csv")
            : Path.of(Files.readAllLines(Path.of(model + ".conf")).get(0).replace("input = ", ""));
    Elsewhere elsewhere = Elsewhere.of(model, rows, folder);
    elsewhere.checkService(Elsewhere.csv(rows, false));
    elsewhere.checkQueries(Elsewhere.csv(rows, false));
  }

  @Test
  void vectorsAndArraysScoreAsInPredict() throws IOException, SQLException {
    Random random = new Random(SEED);
    List<Row> drawn = new ArrayList<>();
    for (int row = 0; row < 30; row++) {
      Vector vector = Vectors.dense(random.doubles(4).map(x -> x < 0.5 ? 0 : x).toArray());
      drawn.add(
          RowFactory.create(
              row % 2 == 0 ? vector : vector.toSparse(),
              random.doubles(3).toArray(),
              random.nextGaussian()));
    }
    StructType schema =
        new StructType()
            .add("v", SQLDataTypes.VectorType())
            .add("a", "array<double>")
            .add("y", "double");
    Path rows = folder.resolve("rows");
    LocalSpark.session()
        .createDataFrame(drawn, schema)
        .coalesce(1)
        .write()
        .parquet(rows.toString());
    Cli.run("train", "--label y --loss squared --input", rows, "--output", fit()).succeeded();

    Elsewhere elsewhere = Elsewhere.of(fit(), rows, folder);
    Dataset<Row> table = LocalSpark.session().read().parquet(rows.toString());
    elsewhere.checkService(table);
    elsewhere.checkQueries(table);
    for (Database database : Database.all()) {
      for (Row unfit :
          List.of(
              RowFactory.create(Vectors.dense(1, 2), new double[3], 0.0),
              RowFactory.create(Vectors.zeros(4), new double[4], 0.0))) {
        Dataset<Row> one = LocalSpark.session().createDataFrame(List.of(unfit), schema);
        assertThatThrownBy(() -> elsewhere.check(database, Elsewhere.query(fit(), database), one))
            .hasStackTraceContaining("finite numbers");
      }
    }
  }

  @Test
  void aRowThatPredictRefusesFailsTheQueryAndTheServiceByName() throws IOException {
    train(
            "a,d,e,y\n1,2024-01-13,1,1\n2,2024-03-01,2,3\n4,2024-02-01,1,2\n3,2024-05-01,2,7\n",
            "--loss poisson --reg-param 1 --exposure e --formula y~log(a)+d")
        .succeeded();
    Map<String, String> causes =
        Map.of(
            "many,2024-01-01,1",
            "Column 'a'",
            "0,2024-01-01,1",
            "'log(a)' has no finite value",
            "1,2024-02-30,1",
            "Column 'd'",
            "1,2024-01-01,0",
            "exposure 'e'");
    Elsewhere elsewhere = new Elsewhere(fit(), List.of(Map.of()));
    for (Map.Entry<String, String> row : causes.entrySet()) {
      Dataset<Row> table =
          Elsewhere.csv(
              Files.writeString(folder.resolve("bad.csv"), "a,d,e\n" + row.getKey()), false);
      assertThatThrownBy(() -> elsewhere.checkService(table))
          .isInstanceOf(IllegalArgumentException.class)
          .hasMessageContaining(row.getValue());
      for (Database database : Database.all()) {
        assertThatThrownBy(() -> elsewhere.check(database, Elsewhere.query(fit(), database), table))
            .as(database.dialect())
            .isNotInstanceOf(AssertionError.class)
            .hasMessageContaining(row.getValue());
      }
    }
  }

  @Test
  void whatADialectCannotSayIsRefusedByName() throws IOException {
    train("x,y\n1,a\n2,${z}\n", "--label y --reg-param 1").succeeded();
    Function<String, Cli> export =
        dialect -> Cli.run("export", "--table t --dialect " + dialect, "--model", fit());
    assertThat(export.apply("spark").refusal())
        .contains("Spark SQL cannot spell the name 'probability_${z}'");
    assertThatThrownBy(() -> SqlDialect.POSTGRES.literal("p\0q"))
        .hasMessageContaining("PostgreSQL cannot hold the text 'p q'");
    assertThat(export.apply("oracle").refusal()).contains("--dialect");

    train("x,y\n1,%1$s1\n2,%1$s2\n".formatted("a".repeat(60)), "--label y --reg-param 1")
        .succeeded();
    assertThat(export.apply("postgres").refusal())
        .contains("PostgreSQL cannot tell the columns 'probability_aaa");
  }

  @Test
  void aLargeModelIsLeftOutOfItsOutputAndItsPrintedQueryComesWithAWarning() throws IOException {
    Random random = new Random(SEED);
    String rows =
        Stream.generate(
                () ->
                    random.nextGaussian()
                        + IntStream.rangeClosed(1, 5001)
                            .mapToObj(at -> " " + at + ":" + random.nextGaussian())
                            .collect(Collectors.joining())
                        + "\n")
            .limit(4)
            .collect(Collectors.joining());
    train(rows, "--format libsvm --loss squared --reg-param 1").succeeded();

    assertThat(fit().resolve("sql/export.json")).content().contains("train left its SQL out");
    assertThat(Cli.run("export", "--table t --dialect duckdb --model", fit()).succeeded().err())
        .contains("lists 5,001 rows", "--output");
  }

  private void fit(String formula, String options) {
    Cli.run(
            "train",
            "--overwrite --tol 1e-3 " + options,
            "--formula",
            formula.replace("CITY", CITY).replace("SIZE", SIZE),
            "--input",
            folder.resolve("rows.csv"),
            "--output",
            fit())
        .succeeded();
  }

  /** Writes the training rows, and returns a file of others. */
  private Path draw() throws IOException {
    Random random = new Random(SEED);
    Files.write(folder.resolve("rows.csv"), lines(random, ROWS, 0));
    return Files.write(folder.resolve("new.csv"), lines(random, ROWS / 2, 0.2));
  }

  private static List<String> lines(Random random, int rows, double unseen) {
    List<String> lines = new ArrayList<>();
    lines.add(line(COLUMNS.stream().map(DrawnColumn::name)) + ",years,amount,count,class");
    for (int row = 0; row < rows; row++) {
      Stream<String> cells =
          COLUMNS.stream()
              .map(
                  column -> {
                    // Training has gaps in only some of the columns.
                    if (random.nextDouble()
                        < (unseen > 0 || column.name().matches("x|kind|note|user") ? 0.08 : 0)) {
                      return pick(random, "", "NA");
                    }
                    boolean fresh =
                        UNSEEN.containsKey(column.name()) && random.nextDouble() < unseen;
                    return fresh
                        ? pick(random, UNSEEN.get(column.name()))
                        : column.cell().apply(random);
                  });
      List<String> own = cells.toList();
      // Users, and cities within kinds, have effects.
      double amount =
          new Random((31L * LevelIndex.key(own.get(5)).hashCode()) << 12).nextGaussian()
              + new Random((long) own.subList(2, 4).hashCode()).nextGaussian();
      lines.add(
          "%s,%s,%s,%s,%s"
              .formatted(
                  line(own.stream()),
                  1 + random.nextInt(3),
                  amount + random.nextGaussian() / 2,
                  random.nextInt(4),
                  pick(random, "it's", "b", "c")));
    }
    return lines;
  }

  private static String line(Stream<String> cells) {
    return cells
        .map(cell -> '"' + cell.replace("\"", "\"\"") + '"')
        .collect(Collectors.joining(","));
  }
}
