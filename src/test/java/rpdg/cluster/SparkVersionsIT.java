package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.testing.LocalSpark;

/** The packaged jars on each Spark that they are for. The expected model is that of this JVM. */
@Full
class SparkVersionsIT {
  /** Defaults that a site may have, and that the job must stand. */
  private static final List<String> SITE =
      List.of(
          "--conf=spark.serializer=org.apache.spark.serializer.KryoSerializer",
          "--conf=spark.kryo.registrationRequired=true",
          "--conf=spark.executor.userClassPathFirst=true",
          "--conf=spark.driver.userClassPathFirst=true");

  @ParameterizedTest
  @ValueSource(strings = {"3.5.10", "4.0.5", "4.1.4", "4.2.1", "4.3.0"})
  void retrainsFromTextAndPredictsFromAQueryIntoATable(String version, @TempDir Path folder)
      throws IOException {
    boolean old = version.startsWith("3");
    SparkHome spark =
        SparkHome.resolve(
            "on-" + version, "-Dspark=" + version, "-Dscala=" + (old ? "2.12" : "2.13"));
    if (old) {
      assertThat(Linkage.missing(spark)).as("what the jar for Spark 4 would lack").isNotEmpty();
      Program.maven("-Pspark-3.5", "package", "-Dmaven.test.skip");
      spark =
          new SparkHome(
              spark.folder(), Path.of("target/spark-3.5/spark-rpdg.jar").toAbsolutePath());
    }
    assertThat(Linkage.missing(spark)).isEmpty();
    Path input = folder.resolve("input");
    Nights.write(input, 1, 0);
    Nights.runLocally(Nights.command("train", input, "--output", folder.resolve("expected")));
    LocalSpark.session()
        .read()
        .option("header", true)
        .csv(input.toString())
        .write()
        .orc(folder + "/orc");
    Path models = folder.resolve("models");

    spark
        .launch(
            Map.of(),
            Nights.command(
                "retrain",
                input,
                "--registry",
                models,
                "--validation",
                folder + "/orc",
                "--checkpoint",
                folder + "/state"),
            SITE)
        .ends(0);
    spark
        .launch(
            Map.of(),
            List.of("predict", "--model", models, "--output-table", "scored"),
            List.of("--sql", "SELECT * FROM orc.`" + folder + "/orc`"))
        .ends(0);

    Path current = models.resolve(Files.readString(models.resolve("current")).strip());
    Nights.assertSameModel(
        Files.readString(current.resolve("coefficients.csv")), folder.resolve("expected"));
    assertThat(current.resolve("report.html")).content().contains("<svg");
    assertThat(
            LocalSpark.session().read().parquet(spark.folder() + "/spark-warehouse/scored").count())
        .isEqualTo(300);
  }
}
