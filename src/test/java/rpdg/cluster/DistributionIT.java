package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.LocalSpark;

/** The ways in which the product leaves its checkout. */
class DistributionIT {
  private static final Path REPOSITORY = Path.of(System.getProperty("rpdg.repository", ""));
  private static final List<String> MAVEN =
      List.of("mvn", "-B", "-q", "-Dmaven.repo.local=" + REPOSITORY);

  @TempDir Path folder;

  private String run(Path in, Object... command) throws IOException {
    Map<String, String> environment =
        Map.of(
            "RPDG_CLASS_ARCHIVE",
            "0",
            "XDG_CACHE_HOME",
            folder.resolve("cache").toString(),
            "JDK_JAVA_OPTIONS",
            Program.QUICK_JVM);
    return Program.start(in, environment, command).ends(0);
  }

  private void assertQuickStart(Path in, String launcher) throws IOException {
    run(in, in.resolve(launcher), "train", "--config", "conf/quickstart.conf");
    assertThat(Cli.summary(in.resolve("out/quickstart")).get("converged").asBoolean()).isTrue();
  }

  @Test
  void theJarAndTheLauncherRunTheQuickStartElsewhere() throws IOException {
    Path place = Files.createDirectory(folder.resolve("a copy"));
    Files.copy(Program.JAR, place.resolve("spark-rpdg.jar"));
    Files.copy(Path.of("submit/rpdg"), place.resolve("rpdg"), StandardCopyOption.COPY_ATTRIBUTES);
    for (String file : List.of("conf/quickstart.conf", "tests-data/randhie.csv")) {
      FileUtils.copyFile(new File(file), place.resolve(file).toFile());
    }
    assertQuickStart(place, "rpdg");
  }

  @Test
  @Full
  void aCloneRunsTheQuickStart() throws IOException {
    assumeTrue(Files.exists(Path.of(".git")), "this is not a git checkout");
    run(folder, "git", "clone", "--quiet", "file://" + Path.of("").toAbsolutePath(), "clone");
    assertQuickStart(folder.resolve("clone"), "submit/rpdg");
  }

  /** The jar and the pom are installed under a version of their own, which is then removed. */
  @Test
  void anotherMavenProjectDependsOnTheArtifactAndFits() throws IOException {
    String version = "0-test-" + UUID.randomUUID();
    Path pom = folder.resolve("installed.xml");
    Files.writeString(
        pom,
        Files.readString(Path.of("pom.xml")).replaceFirst("<version>[^<]*", "<version>" + version));
    Path project = folder.resolve("consumer");
    FileUtils.copyDirectory(new File("src/test/resources/rpdg/cluster/consumer"), project.toFile());
    try {
      run(
          folder,
          MAVEN,
          "-f",
          pom,
          "install:install-file",
          "-Dfile=" + Program.JAR,
          "-DpomFile=" + pom);
      run(
          project,
          MAVEN,
          "-Drpdg.version=" + version,
          "-Dspark.version=" + LocalSpark.session().version(),
          "-Dscala.version=" + scala.util.Properties.versionNumberString(),
          List.of("compile", "dependency:build-classpath", "-Dmdep.outputFile=classpath.txt"));
      String jars = Files.readString(project.resolve("classpath.txt"));
      // Without the Vector API's module, as a project that knows nothing of it would run.
      List<String> opens =
          ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
              .filter(option -> option.startsWith("--add-opens"))
              .toList();
      assertThat(run(project, Program.JAVA, opens, "-cp", "target/classes:" + jars, "FitLine"))
          .contains("y = 3x + 1");
    } finally {
      FileUtils.deleteDirectory(REPOSITORY.resolve("rpdg/spark-rpdg/" + version).toFile());
    }
  }
}
