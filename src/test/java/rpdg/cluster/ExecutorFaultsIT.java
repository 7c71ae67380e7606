package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.problem.entity.EffectStore;
import rpdg.testing.LocalSpark;
import rpdg.testing.fault.CacheEvents;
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

  /** The users are so many that their effects stay on the executors. */
  @Test
  void aFitOfEntitiesThatLosesAnExecutorHasTheBitsOfLocalMode(Cluster cluster) throws IOException {
    Random random = new Random(3);
    IntFunction<String> row =
        i ->
            "%d,%d,%d,%d"
                .formatted(i / 2, random.nextInt(50), i % 7, i / 2 % 5 + random.nextInt(4));
    Path ratings = folder.resolve("ratings.csv");
    Files.write(
        ratings,
        Stream.concat(
                Stream.of("user,item,x,y"),
                IntStream.range(0, 2 * EffectStore.MOST_HELD + 2).mapToObj(row))
            .toList());
    Function<String, List<String>> train =
        output ->
            List.of(
                "train",
                "--input=" + ratings,
                "--formula=y~x+(1|user)+(1|item)",
                "--loss=squared",
                "--checkpoint-every=1",
                "--output=" + folder.resolve(output),
                "--checkpoint=" + folder.resolve(output + "-state"));
    try (Program driver =
        cluster.submit(
            train.apply("cluster"),
            Faults.pauseAt("write .*-state/.*", 3, paused),
            "spark.serializer=org.apache.spark.serializer.KryoSerializer")) {
      driver.await(() -> Files.exists(paused));
      kill(cluster.executors().get(0));
      Files.delete(paused);
      driver.ends(0);
    }
    Nights.runLocally(train.apply("local"));
    assertThat(folder.resolve("cluster/scoring.json"))
        .hasSameBinaryContentAs(folder.resolve("local/scoring.json"));
    Function<String, Dataset<Row>> effects =
        output ->
            LocalSpark.session().read().parquet(folder.resolve(output + "/entities").toString());
    assertThat(effects.apply("cluster").intersect(effects.apply("local")).count())
        .isEqualTo(EffectStore.MOST_HELD + 51);
  }

  /** Neighbouring rows share their columns, so each task gets only a part of the model. */
  @Test
  void aWideFitThatGivesUpAnExecutorGathersItsPartitionsAndKeepsItsBits(Cluster cluster)
      throws IOException, InterruptedException {
    input = folder.resolve("wide.libsvm");
    Random random = new Random(2);
    IntFunction<String> row =
        i -> "%d %d:1 %d:1".formatted(random.nextInt(2), 1 + random.nextInt(20), 21 + i / 3);
    Files.write(input, IntStream.range(0, 120_000).mapToObj(row).toList());
    String fit = "--reg-param=0.001 --partitions=32 --input=" + input + " --output=" + folder;
    List<String> command =
        List.of(("train " + fit + "/cluster --checkpoint=" + folder + "/a-state").split(" "));

    try (Program driver =
        cluster.submit(
            command,
            Faults.pauseAt("write .*-state/.*", 3, paused),
            "spark.cores.max=4",
            "spark.extraListeners=" + CacheEvents.class.getName(),
            "spark.decommission.enabled=true",
            "spark.storage.decommission.enabled=true")) {
      driver.await(() -> Files.exists(paused));
      String holder = CacheEvents.partitions(driver.output()).keySet().iterator().next();
      ProcessHandle leaving =
          cluster.executors().stream()
              .filter(
                  e -> e.info().commandLine().orElse("").contains("--executor-id " + holder + " "))
              .findAny()
              .orElseThrow();
      new ProcessBuilder("bash", "-c", "kill -PWR " + leaving.pid()).start().waitFor();
      driver.await(() -> !leaving.isAlive());
      Files.delete(paused);
      Map<String, Set<Integer>> held = CacheEvents.partitions(driver.ends(0));
      Set<Integer> share = held.remove(holder);
      assertThat(share).hasSize(16);
      assertThat(held.values()).anyMatch(partitions -> partitions.containsAll(share));
    }
    Nights.runLocally(List.of(("train " + fit + "/local").split(" ")));

    assertThat(folder.resolve("cluster/coefficients.csv"))
        .hasSameBinaryContentAs(folder.resolve("local/coefficients.csv"));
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
