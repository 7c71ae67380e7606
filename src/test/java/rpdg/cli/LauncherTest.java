package rpdg.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The launcher, copied beside a jar, with a spark-submit that prints what it is given. */
@DisabledOnOs(OS.WINDOWS)
class LauncherTest {
  private static final String SPARK_SUBMIT =
      """
      #!/bin/sh
      echo 'WARNING: Using incubator modules: jdk.incubator.vector' >&2
      echo 'progress' >&2
      case "$*" in *deployMode=cluster*)
        printf 'diagnostics: rpdg exit code 4. Error: held back\\nException\\n\\tat Client\\n' >&2
        exit 1
      esac
      printf '%s\\n' "heap=$SPARK_DRIVER_MEMORY" "$SPARK_SUBMIT_OPTS" "$@"
      exit 3
      """;

  @TempDir Path temporary;
  private Path home;
  private String jar = "";

  @BeforeEach
  void install() throws IOException {
    home = Files.createDirectories(temporary.toRealPath().resolve("my tools"));
    Files.copy(Path.of("submit/rpdg"), home.resolve("rpdg"));
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue(
            "Class-Path",
            Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .map(entry -> Path.of(entry).toUri().toString())
                .collect(Collectors.joining(" ")));
    new JarOutputStream(Files.newOutputStream(home.resolve("spark-rpdg.jar")), manifest).close();
    Files.createFile(Files.createDirectory(home.resolve("jars")).resolve("spark-core.jar"));
    Path submit = Files.createDirectory(home.resolve("bin")).resolve("spark-submit");
    assertThat(Files.writeString(submit, SPARK_SUBMIT).toFile().setExecutable(true)).isTrue();
  }

  private Cli launch(String... args) throws IOException, InterruptedException {
    // The pipe waits for the launcher's filter, which this instant spark-submit can outrun.
    String piped = "set -o pipefail; { bash 'my tools/rpdg' \"$@\" 2>&1 >&3 | cat >&2; } 3>&1";
    List<String> command = new ArrayList<>(List.of("bash", "-c", piped, "bash"));
    command.addAll(List.of(args));
    ProcessBuilder builder = new ProcessBuilder(command).directory(temporary.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(SPARK|RPDG)_.*"));
    builder.environment().put("SPARK_HOME", home.toString());
    builder.environment().put("RPDG_JAR", jar);
    builder.environment().put("XDG_CACHE_HOME", temporary.toString());
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    return new Cli(process.waitFor(), out, err);
  }

  @Test
  void argumentsSettingsAndTheExitCodePassUnchanged() throws Exception {
    String hostile = "$(touch hit) `touch hit`; 'x' \\ Zoë";
    Files.writeString(temporary.resolve("job.conf"), "output = o\nspark.a = " + hostile, UTF_16);

    Cli run =
        launch(
            "train", "--input", "a b/*.csv", "--label", "$(touch hit); 'x'", "--config=job.conf");

    assertThat(run.code()).isEqualTo(3);
    assertThat(run.err()).isEqualTo("progress\n");
    assertThat(run.out()).containsPattern("heap=\\d{4,}m").contains("jdk.incubator.vector");
    assertThat(run.out().lines())
        .endsWith(
            "--class",
            "rpdg.cli.Main",
            "--conf",
            "spark.a=" + hostile,
            home.resolve("spark-rpdg.jar").toString(),
            "train",
            "--input",
            "a b/*.csv",
            "--label",
            "$(touch hit); 'x'",
            "--config=job.conf");
    assertThat(temporary.resolve("hit")).doesNotExist();
  }

  @Test
  void mistakesAndTheClassPathNeedNoSpark() throws Exception {
    assertThat(launch("train", "--master", "locale[2").refusal()).contains("--master");
    assertThat(launch("train", "--input=a").refusal()).contains("--output");
    assertThat(launch("classpath").succeeded().out())
        .endsWith(home + "/spark-rpdg.jar:" + home + "/jars/spark-core.jar\n");
  }

  @Test
  void onYarnTheExitCodeAndTheLastLineAreTheJobs() throws Exception {
    Cli run = launch("train", "--input=a", "--output=b", "--master=yarn", "--deploy-mode=cluster");

    assertThat(run.endedWith(4).err()).isEqualTo("progress\nException\nError: held back\n");
  }

  @Test
  void aJarInTheClustersImageIsPassedOn() throws Exception {
    jar = "local:///opt/none/spark-rpdg.jar";
    assertThat(launch("train", "--input=a", "--output=b").out().lines())
        .containsSequence(jar, "train");

    Files.delete(home.resolve("spark-rpdg.jar"));
    assertThat(launch("train", "--master", "yarn", "--tol=1", "--conf=spark.a=b c").out().lines())
        .containsSequence("--master", "yarn", "--conf=spark.a=b c", jar, "train");
    assertThat(launch("train", "--config", "job.conf").refusal()).contains("no spark-rpdg.jar");
  }
}
