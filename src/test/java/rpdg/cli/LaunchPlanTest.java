package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.LaunchPlan.Installation;

/** What the launcher decides to start. */
class LaunchPlanTest {
  private static final String RECORD = "-XX:+RecordDynamicDumpInfo";
  private static final String PARALLEL = "-XX:+UseParallelGC";

  private final Map<String, String> environment = new HashMap<>();
  @TempDir Path folder;
  private Path jar;
  private Path archives;

  @BeforeEach
  void install() throws IOException {
    jar = Files.writeString(folder.resolve("spark-rpdg.jar"), "");
    assertThat(jar.toFile().setLastModified(1_000_000)).isTrue();
    archives = Files.createDirectory(folder.resolve("classes"));
    environment.put("SPARK_CONF_DIR", folder.toString());
  }

  private List<String> plan(String... args) throws IOException {
    Installation installation =
        new Installation(jar.toString(), jar + ":spark-core.jar", folder, archives.toString());
    return new LaunchPlan(installation, environment, List.of(args)).command();
  }

  @Test
  void theCommandLineWinsOverTheFileAndThatOverTheSite() throws IOException {
    Files.writeString(folder.resolve("spark-defaults.conf"), "spark.driver.memory 2g");
    Path config =
        Files.writeString(
            folder.resolve("job.conf"),
            "\uFEFFdriver-memory = 3g  # ample\r\n# master = no\nmaster = local\nspark.a = \"1 #\"\nspark.b = 1");

    assertThat(plan("train")).contains("-Xmx2g");
    assertThat(plan("train", "--master=yarn", "--conf", "spark.b=2", "--config", config.toString()))
        .contains("-Xmx3g", "spark.master=yarn", "spark.a=1 #", "spark.b=2")
        .doesNotContain("spark.master=local", "spark.b=1");
  }

  @Test
  void whatSparkWouldNotUnderstandIsNamed() throws IOException {
    Path config = Files.writeString(folder.resolve("job.conf"), "\n= 1");

    assertThatThrownBy(() -> plan("train", "--config=" + config))
        .hasMessageContaining("job.conf, line 2");
    assertThatThrownBy(() -> plan("train", "--driver-memory=8"))
        .hasMessageContaining("such as 800m");
    assertThatThrownBy(() -> plan("train", "--deploy-mode=far"))
        .hasMessageContaining("client or cluster");
  }

  @Test
  void theUsersCollectorStands() throws IOException {
    assertThat(plan("train")).contains(PARALLEL);
    assertThat(plan("train", "--master=yarn")).doesNotContain(PARALLEL);
    assertThat(plan("train", "--conf", "spark.driver.extraJavaOptions=-Da=b -XX:+UseG1GC"))
        .contains("-Da=b", "-XX:+UseG1GC")
        .doesNotContain(PARALLEL);
  }

  @Test
  void inClusterModeTheFileTravelsAndYarnTriesOnce() throws IOException {
    Files.writeString(folder.resolve("spark-defaults.conf"), "spark.submit.deployMode = cluster");
    Path config = Path.of("conf/kubernetes.conf");
    String sent = Base64.getEncoder().encodeToString(Files.readAllBytes(config));

    assertThat(plan("train", "--config=" + config))
        .contains(
            "spark.master=k8s://https://kubernetes.default.svc", ClusterMode.CONFIG + "=" + sent)
        .doesNotContain(YarnFollower.class.getName());
    assertThat(plan("train", "--master=yarn"))
        .contains(YarnFollower.class.getName(), "spark.yarn.maxAppAttempts=1");
    assertThat(plan("train", "--master=yarn", "--conf=spark.yarn.maxAppAttempts=3"))
        .doesNotContain("spark.yarn.maxAppAttempts=1");

    Path large = Files.writeString(folder.resolve("job.conf"), "#".repeat(90_001));
    assertThatThrownBy(() -> plan("train", "--config=" + large)).hasMessageContaining("90,000");
    assertThatThrownBy(() -> plan("train", "--config=none.conf"))
        .hasMessageContaining("readable file");
  }

  @Test
  void onlyAPlainLocalTrainingRunRecordsItsClasses() throws IOException {
    assertThat(plan("train")).contains(RECORD);
    assertThat(plan("predict")).doesNotContain(RECORD);
    assertThat(plan("train", "--master=yarn")).doesNotContain(RECORD);
    assertThat(plan("train", "--driver-memory=40g")).doesNotContain(RECORD);
    assertThat(plan("train", "--conf=spark.driver.extraJavaOptions=-javaagent:a.jar"))
        .doesNotContain(RECORD);

    environment.put("RPDG_CLASS_ARCHIVE", "0");
    assertThat(plan("train")).doesNotContain(RECORD);
    assertThat(plan("archive-classes")).contains(RECORD);
  }

  @Test
  void anArchiveIsWrittenOnceAndServesUntilTheJarChanges() throws IOException {
    String option =
        plan("train").stream().filter(word -> word.endsWith(".jsa")).findAny().orElseThrow();
    Path archive = Path.of(option.split("=", 2)[1]);
    String used = "-XX:SharedArchiveFile=" + archive;

    Files.createFile(archive);
    assertThat(plan("train")).as("after a failed attempt").doesNotContain(RECORD, used);

    Files.writeString(archive, "classes");
    assertThat(plan("predict")).contains(used).doesNotContain(RECORD);

    assertThat(jar.toFile().setLastModified(archive.toFile().lastModified() + 1000)).isTrue();
    assertThat(plan("train")).contains(RECORD).doesNotContain(used);
  }
}
