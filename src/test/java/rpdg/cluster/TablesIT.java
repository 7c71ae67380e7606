package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

/** The packaged jar on a Hive metastore in embedded Derby, and on Delta Lake. */
@Full
class TablesIT {
  private static void runScenario(SparkHome spark, String name, String... settings)
      throws IOException {
    String classPath =
        String.join(
            ":",
            spark.jar().toString(),
            Program.BUILD + "/test-classes",
            Assertions.class.getProtectionDomain().getCodeSource().getLocation().getPath(),
            spark.classPath());
    Program.start(
            spark.folder(),
            Map.of(),
            Program.JAVA,
            List.of(Program.BRIEF_JVM.split(" ")),
            ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                .filter(argument -> argument.startsWith("--add-opens"))
                .toList(),
            List.of("-Xmx2g", "-Dspark.sql.catalogImplementation=hive"),
            List.of(settings),
            List.of("-cp", classPath, TableScenario.class.getName(), name))
        .ends(0);
  }

  @Test
  void hiveTablesAvroAndJdbc() throws IOException {
    SparkHome spark = SparkHome.resolve("spark-hive", "-Phive");
    runScenario(spark, "hive");
    // The launcher's own session finds the metastore without being told.
    assertThat(spark.launch(Map.of(), "evaluate", "--model=models", "--table=shop.scored").ends(0))
        .containsPattern("Rows +300");
  }

  @Test
  void deltaTablesAreReadInOneVersion() throws IOException {
    runScenario(
        SparkHome.resolve("spark-delta", "-Phive,delta"),
        "delta",
        "-Dspark.sql.extensions=io.delta.sql.DeltaSparkSessionExtension",
        "-Dspark.sql.catalog.spark_catalog=org.apache.spark.sql.delta.catalog.DeltaCatalog",
        "-Dspark.databricks.delta.snapshotPartitions=1");
  }
}
