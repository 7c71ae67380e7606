package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.cli.Cli;
import rpdg.testing.LocalSpark;
import rpdg.testing.fault.Faults;
import rpdg.testing.fault.FlakyStore;

/**
 * The commands on tables of a Hive metastore, in a JVM that has its jars, and in that JVM's own
 * folder. The expected model is that of the same rows as CSV.
 */
final class TableScenario {
  private static final Path HERE = Path.of("").toAbsolutePath();

  private final SparkSession spark = LocalSpark.session();
  private final Dataset<Row> rows;

  private TableScenario() throws IOException {
    Nights.write(HERE.resolve("input"), 1, 0);
    Nights.runLocally(Nights.command("train", "input", "--output=expected"));
    rows = spark.read().option("header", true).option("inferSchema", true).csv("input");
    rows.createOrReplaceTempView("text");
    spark.sql("CREATE DATABASE shop");
  }

  public static void main(String[] args) throws IOException {
    TableScenario scenario = new TableScenario();
    try (SparkSession stopped = scenario.spark) {
      if (args[0].equals("delta")) {
        scenario.delta();
      } else {
        scenario.hive();
      }
    }
  }

  private static Cli fit(String command, String... more) {
    List<String> args = new ArrayList<>(List.of(command, Nights.FIT));
    args.addAll(List.of(more));
    return Cli.run(args.toArray()).succeeded();
  }

  /** Trains, asserts the model, and returns its summary. */
  private static JsonNode train(String... source) throws IOException {
    List<String> args = new ArrayList<>(List.of("--output=model --overwrite"));
    args.addAll(List.of(source));
    fit("train", args.toArray(String[]::new));
    Nights.assertSameModel(
        Files.readString(HERE.resolve("model/coefficients.csv")), HERE.resolve("expected"));
    return Cli.summary(HERE.resolve("model"));
  }

  private void retrainAndPredict(String format) {
    assertThat(fit("retrain", "--table shop.rows --registry models").out())
        .contains("Published version 1");
    for (int run = 0; run < 2; run++) {
      Cli.run(
              "predict",
              "--model models --table shop.rows --output-table shop.scored --overwrite --output-format",
              format)
          .succeeded();
    }
    assertThat(spark.table("shop.scored").filter("probability_1 BETWEEN 0 AND 1").count())
        .isEqualTo(300);
    assertThat(spark.sql("SHOW TABLES IN shop LIKE 'scored*'").count()).isEqualTo(1);
  }

  private void hive() throws IOException {
    spark.sql("SET hive.exec.dynamic.partition.mode=nonstrict");
    spark.sql(
        "CREATE TABLE shop.rows (label INT, x DOUBLE, z DOUBLE) PARTITIONED BY (shop STRING) STORED AS TEXTFILE");
    spark.sql("INSERT INTO shop.rows SELECT * FROM text");
    train("--table shop.rows");
    retrainAndPredict("parquet");
    assertThat(
            Cli.run("predict", "--model models --table shop.rows --output-table none.scored")
                .refusal())
        .contains("Cannot write the table none.scored");

    rows.write().format("avro").save("avro");
    train("--input avro");
    rows.write()
        .format("jdbc")
        .option("url", "jdbc:derby:rows;create=true")
        .option("dbtable", "t")
        .save();
    train("--format jdbc --input jdbc:derby:rows --read-option dbtable=t");
  }

  private void delta() throws IOException {
    Path table = HERE.resolve("lake");
    rows.union(rows.selectExpr("1 - label", "x + 100", "z", "shop"))
        .write()
        .format("delta")
        .save(table.toString());
    spark.sql("CREATE TABLE shop.rows USING delta LOCATION '" + table + "'");
    spark.sql("DELETE FROM shop.rows WHERE x > 50");
    assertThat(train("--input lake").get("deltaVersions").get(table.toString()).asInt())
        .isEqualTo(1);
    retrainAndPredict("delta");

    // The validation rows are listed after the input has been checked, and before it is cached.
    String validation =
        FlakyStore.at(HERE.resolve("input"), spark.sparkContext().hadoopConfiguration());
    Faults.Hook write = event -> spark.sql("UPDATE shop.rows SET label = 1 - label");
    try (Faults.Installed meanwhile = Faults.install(Faults.at("list .*", 1, write))) {
      JsonNode summary = train("--table shop.rows --validation", validation);
      assertThat(summary.get("deltaVersions").get(table.toString()).asInt()).isEqualTo(1);
    }
    train("--table shop.rows --read-option versionAsOf=1");
    assertThat(
            train("--sql", "SELECT 1 - label AS label, x, z, shop FROM shop.rows")
                .get("deltaVersions")
                .get(table.toString())
                .asInt())
        .isEqualTo(2);
  }
}
