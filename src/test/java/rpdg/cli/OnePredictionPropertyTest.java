package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.testing.LocalSpark;

/**
 * Holds {@code model/}, the exported SQL and the class for services to {@code predict} on drawn
 * tables. Every three tables have each column of {@link DrawnColumn} once. {@code -Drpdg.tables=N}
 * draws more, and scores each in all three zones.
 */
class OnePredictionPropertyTest extends ScoredFit {
  private static final List<String> ZONES = List.of("UTC", "America/New_York", "Asia/Kolkata");
  private static final int TABLES = Integer.getInteger("rpdg.tables", ZONES.size());
  private static final int ROWS = 80;

  /** A loss, a label for it, and the column of predict that holds its result. */
  private record Model(String options, Function<Random, String> label, String result) {}

  private static final List<Model> MODELS =
      List.of(
          new Model("--loss squared --offset base", r -> "" + r.nextGaussian(), "prediction"),
          new Model("--loss logistic", r -> DrawnColumn.pick(r, "a", "b", "c"), "probability_b"),
          new Model("--loss poisson --exposure base", r -> "" + r.nextInt(5), "prediction"),
          new Model(
              "--loss logistic --offset base", r -> DrawnColumn.pick(r, "a", "b"), "probability_b"),
          new Model("--loss huber", r -> "" + r.nextGaussian(), "prediction"),
          new Model("--loss hinge --offset base", r -> DrawnColumn.pick(r, "a", "b"), "margin"),
          new Model(
              "--loss logistic --link probit",
              r -> DrawnColumn.pick(r, "a", "b"),
              "probability_b"));

  static IntStream tables() {
    return IntStream.range(0, TABLES);
  }

  @ParameterizedTest
  @MethodSource("tables")
  void everyWayOfScoringAgreesWithPredict(int seed) throws IOException, SQLException {
    List<DrawnColumn> all = new ArrayList<>(DrawnColumn.ALL);
    Collections.shuffle(all, new Random(seed / 3));
    List<DrawnColumn> columns =
        all.subList(seed % 3 * all.size() / 3, (seed % 3 + 1) * all.size() / 3);
    Random random = new Random(7919L * seed + 1);
    Model model = MODELS.get(seed % MODELS.size());
    List<String> lines = lines(columns, model, random);
    String options = options(columns, model, random);
    // The last rows are new to the model, and have gaps and levels that it has not seen.
    train(String.join("\n", lines.subList(0, 1 + ROWS)), options).succeeded();
    predict(String.join("\n", lines)).succeeded();
    double[] expected = results(model);
    assertThat(Arrays.stream(expected).distinct().count()).isGreaterThan(ROWS / 2);

    Elsewhere elsewhere = new Elsewhere(fit(), Cli.table(folder.resolve("scored")));
    PipelineModel stock = PipelineModel.load(fit().resolve("model").toString());
    for (String zone : TABLES > ZONES.size() ? ZONES : List.of(ZONES.get(seed))) {
      SparkSession spark = LocalSpark.session().newSession();
      spark.conf().set("spark.sql.session.timeZone", zone);
      String csv = folder.resolve("new.csv").toString();
      String parquet = folder.resolve("typed").toString();
      Dataset<Row> inferred =
          spark.read().option("header", true).option("inferSchema", true).csv(csv);
      inferred.write().mode("overwrite").parquet(parquet);
      for (Dataset<Row> rows :
          List.of(
              spark.read().option("header", true).csv(csv),
              inferred,
              spark.read().parquet(parquet))) {
        Dataset<Row> scored = stock.transform(rows);
        assertThat(scored.columns()).noneMatch(name -> name.startsWith("rpdg_"));
        assertThat(scored.collectAsList().stream().mapToDouble(row -> result(row, model)).toArray())
            .as("%s in %s on %s", options, zone, rows.schema().simpleString())
            .containsExactly(expected, within(1e-9));
      }
      Dataset<Row> texts = spark.read().option("header", true).csv(csv);
      elsewhere.checkService(texts);
      // Spark is slow to plan, and its stages have just read these cells by the same SQL.
      for (Database database : TABLES > ZONES.size() ? Database.all() : Database.others()) {
        String query = Elsewhere.query(fit(), database);
        elsewhere.check(database, query, texts);
        elsewhere.check(database, query, inferred);
      }

      StringWriter messages = new StringWriter();
      PrintWriter out = new PrintWriter(messages);
      String[] args = {
        "predict",
        "--overwrite",
        "--model",
        fit().toString(),
        "--input",
        parquet,
        "--output",
        folder.resolve("scored").toString()
      };
      assertThat(Main.run(spark, out, out, args)).as("%s", messages).isZero();
      assertThat(results(model))
          .as("%s from Parquet in %s", options, zone)
          .containsExactly(expected, within(1e-9));
    }
  }

  private static List<String> lines(List<DrawnColumn> columns, Model model, Random random) {
    List<String> lines = new ArrayList<>();
    lines.add(
        columns.stream()
            .map(DrawnColumn::name)
            .collect(Collectors.joining(",", "", ",base,label")));
    List<String> gaps =
        columns.stream().map(column -> DrawnColumn.pick(random, "", "", "NA", "NaN", "?")).toList();
    double[] shares = random.doubles(columns.size()).map(draw -> draw < 0.4 ? 0 : 0.1).toArray();
    for (int row = 0; row < ROWS + ROWS / 4; row++) {
      StringJoiner line = new StringJoiner(",");
      for (int at = 0; at < columns.size(); at++) {
        String cell = columns.get(at).cell().apply(random);
        if (random.nextDouble() < (row < ROWS ? shares[at] : 0.15)) {
          cell = gaps.get(at);
        } else if (row >= ROWS
            && row % 3 == 0
            && Set.of("city", "zip", "code", "tax").contains(columns.get(at).name())) {
          cell = "777";
        }
        line.add(cell.isEmpty() ? cell : '"' + cell + '"');
      }
      lines.add(line + "," + (1 + random.nextInt(8)) / 4.0 + "," + model.label.apply(random));
    }
    return lines;
  }

  private static String options(List<DrawnColumn> columns, Model model, Random random) {
    Stream<String> own =
        columns.stream()
            .map(column -> DrawnColumn.pick(random, column.options()).replace("%s", column.name()));
    Stream<String> common =
        Stream.of(
            model.options,
            "--reg-param 1 --tol 1e-3 --min-count " + (1 + random.nextInt(2)),
            "--interaction %s:%s".formatted(columns.get(0).name(), columns.get(1).name()),
            "--interaction %s:%s".formatted(columns.get(2).name(), columns.get(3).name()));
    return Stream.concat(common, own)
        .filter(option -> !option.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private double[] results(Model model) throws IOException {
    return Cli.table(folder.resolve("scored")).stream()
        .mapToDouble(row -> Double.parseDouble(row.get(model.result)))
        .toArray();
  }

  private static double result(Row row, Model model) {
    String column =
        Map.of("probability_b", "probability", "margin", "rawPrediction")
            .getOrDefault(model.result, "prediction");
    // On Spark 3, an output gives way to a feature of its name.
    Object value =
        row.getAs(
            List.of(row.schema().fieldNames()).contains(column + "_") ? column + "_" : column);
    return value instanceof Vector classes ? classes.apply(1) : (Double) value;
  }
}
