package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.fault.FailingTasks;
import rpdg.testing.fault.Faults;

@ExtendWith(Cluster.Shared.class)
class ExecutorFaultsIT {
  /** Rows enough a night for a sampled start. */
  private static final int TALL = 1000;

  @TempDir Path folder;
  private Path input;
  private Path paused;

  @BeforeEach
  void writeTheInput() throws IOException {
    input = folder.resolve("input");
    paused = folder.resolve("paused");
    for (int night = 1; night <= 3; night++) {
      Nights.write(input, night, 0, TALL);
    }
  }

  private List<String> train(String output) {
    Path state = folder.resolve(output + "-state");
    return Nights.command(
        "train", input, "--output", folder.resolve(output), "--checkpoint", state);
  }

  /** Starts a fit on the cluster, and holds its driver at the checkpoint of the first stage. */
  private Program pausedFit(Cluster cluster, String... settings) throws IOException {
    // The first write there is the check that the folder can be written, and the second is stage 0.
    Program driver =
        cluster.submit(train("cluster"), Faults.pauseAt("write .*-state/.*", 3, paused), settings);
    driver.await(() -> Files.exists(paused));
    return driver;
  }

  private static void kill(ProcessHandle executor) {
    executor.destroyForcibly();
    executor.onExit().join();
  }

  @Test
  void aFitThatLosesAnExecutorAndFailsTasksHasTheBitsOfLocalMode(Cluster cluster)
      throws IOException {
    Path failed = Files.createDirectory(folder.resolve("failed"));
    try (Program driver =
        pausedFit(
            cluster,
            "spark.plugins=" + FailingTasks.class.getName(),
            FailingTasks.FOLDER + "=" + failed,
            "spark.serializer=org.apache.spark.serializer.KryoSerializer")) {
      List<Long> busy = processesThatFailedTasks(failed);
      assertThat(busy).hasSize(2);
      kill(
          cluster.executors().stream().filter(e -> e.pid() == busy.get(0)).findAny().orElseThrow());
      int failuresSoFar = failed.toFile().list().length;
      Files.delete(paused);
      driver.ends(0);
      assertThat(failed.toFile().list()).hasSizeGreaterThan(failuresSoFar);
    }

    Nights.runLocally(train("local"));
    assertThat(folder.resolve("cluster/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/coefficients.csv"));
    for (String key : List.of("objective", "gap", "passes", "sampledSteps")) {
      assertThat(Cli.summary(folder.resolve("cluster")).get(key))
          .isEqualTo(Cli.summary(folder.resolve("local")).get(key));
    }
    assertThat(Cli.summary(folder.resolve("cluster")).get("sampledSteps").asInt()).isPositive();
  }

  private static List<Long> processesThatFailedTasks(Path failed) {
    return Stream.of(failed.toFile().list())
        .map(name -> Long.valueOf(name.substring(0, name.indexOf('-'))))
        .distinct()
        .toList();
  }

  @Test
  void aLostPartitionThatComesBackWithOtherRowsEndsTheFit(Cluster cluster) throws IOException {
    try (Program driver = pausedFit(cluster, "spark.cores.max=1")) {
      Nights.write(input, 2, 1, TALL);
      cluster.executors().forEach(ExecutorFaultsIT::kill);
      Files.delete(paused);
      assertThat(driver.ends(2)).contains("came back with different rows").doesNotContain("\tat ");
    }
    assertThat(folder.resolve("cluster")).doesNotExist();
  }

  @Test
  @Full
  void aFitOutlivesDynamicAllocationAndResumesOnAClusterOfAnotherSize(Cluster cluster)
      throws IOException {
    Nights.runLocally(train("local"));
    List<String> brief =
        Stream.concat(train("cluster").stream(), Stream.of("--time-budget=0")).toList();
    cluster.submit(brief, Map.of(), "spark.cores.max=1", "spark.default.parallelism=1").ends(3);
    FileUtils.deleteDirectory(folder.resolve("cluster").toFile());

    try (Program driver =
        pausedFit(
            cluster,
            "spark.default.parallelism=3",
            "spark.scheduler.minRegisteredResourcesRatio=0",
            "spark.dynamicAllocation.enabled=true",
            "spark.dynamicAllocation.executorIdleTimeout=2s",
            "spark.dynamicAllocation.cachedExecutorIdleTimeout=2s",
            "spark.dynamicAllocation.shuffleTracking.timeout=2s")) {
      driver.await(() -> cluster.executors().isEmpty());
      Files.delete(paused);
      driver.ends(0);
    }
    assertThat(Cli.summary(folder.resolve("cluster")).get("resumed").asBoolean()).isTrue();
    Nights.assertSameModel(
        Files.readString(folder.resolve("cluster/coefficients.csv")), folder.resolve("local"));
  }
}
