package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.DistributedFileSystem;
import org.apache.hadoop.hdfs.protocol.HdfsConstants.SafeModeAction;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.cli.Cli;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.spark.storage.Retries;
import rpdg.testing.LocalSpark;
import rpdg.testing.fault.Faults;

/** The job on YARN and HDFS. The expected model is that of local mode on the local disk. */
class HadoopIT {
  private static HadoopCluster hadoop;
  private static String input;

  @TempDir static Path folder;

  @BeforeAll
  static void start() throws IOException {
    hadoop = new HadoopCluster();
    input = hadoop.uploadTwoNights(folder);
  }

  @AfterAll
  static void stop() throws IOException {
    hadoop.close();
  }

  private static void assertExpected(RemoteStore store, String output) throws IOException {
    Nights.assertSameModel(store.read(output + "/coefficients.csv"), folder.resolve("expected"));
  }

  /**
   * The commands on YARN, with some options only in the configuration file.
   *
   * @param root what the job's paths begin with
   */
  private record OnYarn(RemoteStore store, String root, List<String> settings) {
    /** Paths without a scheme are on HDFS. */
    OnYarn() {
      this(hadoop, "/", List.of());
    }

    void train(String mode) throws IOException {
      run(mode, Nights.command("train", root + "input"), "output = " + root + mode + "/model");
      assertExpected(store, mode + "/model");
    }

    void retrainAndPredict(String mode) throws IOException {
      String registry = mode + "/models";
      String rows = root + "input";
      run(
          mode,
          Nights.command("retrain", rows),
          "registry = " + root + registry,
          "validation = " + rows);
      assertExpected(store, store.current(registry));
      run(
          mode,
          List.of("predict", "--model", root + registry, "--input", rows),
          "output = " + root + mode + "/scored");
      assertThat(store.rows(mode + "/scored")).isEqualTo(600);
    }

    private void run(String mode, List<String> args, String... lines) throws IOException {
      hadoop
          .submit(mode, args, Stream.concat(settings.stream(), Stream.of(lines)).toList())
          .ends(0);
    }
  }

  @Test
  void trainRunsInClusterMode() throws IOException {
    new OnYarn().train("cluster");
  }

  @Test
  @Full
  void soDoTheOtherCommandsAndClientMode() throws IOException {
    new OnYarn().retrainAndPredict("cluster");
    new OnYarn().train("client");
    new OnYarn().retrainAndPredict("client");
  }

  @Test
  @Full
  void eachCommandRunsInEachModeWithItsFilesOnS3() throws IOException {
    try (S3Server s3 = new S3Server()) {
      s3.upload(folder.resolve("input"), "input");
      OnYarn yarn = new OnYarn(s3, s3.at(""), s3.settingsForYarn());
      for (String mode : List.of("client", "cluster")) {
        yarn.train(mode);
        yarn.retrainAndPredict(mode);
      }
    }
  }

  @Test
  @Full
  void inClusterModeTheLauncherAndTheStatusFileGiveTheJobsExitCode() throws IOException {
    List<String> train = Nights.command("train", "/input", "--output=/none", "--label=lable");
    assertThat(hadoop.submit("cluster", train, List.of("status-file = /status.json")).ends(2))
        .containsPattern("\nError: /input has no column 'lable'.*\n$");
    assertThat(hadoop.read("status.json")).contains("\"exitCode\" : 2", "lable");
  }

  @Test
  void textIsReadWhereItsBlocksLie() {
    SparkContext spark = LocalSpark.session().sparkContext();
    try (PreparedData data =
        Cli.request("--input", input).load(SparkHandle.of(LocalSpark.session()))) {
      // Without the parsed rows, which are wherever they were read.
      data.table().release();
      assertThat(spark.getPreferredLocs(data.table().rows(new BitSet()).rdd(), 0).head().host())
          .isEqualTo("127.0.0.1");
    }
  }

  private static Cli retrain(String name) {
    return Cli.run(
        Nights.command(
                "retrain",
                input,
                "--validation=" + input,
                "--registry=" + hadoop.at(name + "/models"),
                "--checkpoint=" + hadoop.at(name + "/state"),
                "--run-id=monday")
            .toArray());
  }

  @SuppressWarnings("deprecation") // Its successor is missing from Hadoop 3.3.4.
  private static void setDown(String fault, boolean down) throws IOException {
    if (fault.equals("safe-mode")) {
      // A client of its own, since the relay is holding a request of the shared one.
      try (DistributedFileSystem admin = new DistributedFileSystem()) {
        admin.initialize(hadoop.direct(), new Configuration());
        admin.setSafeMode(down ? SafeModeAction.SAFEMODE_ENTER : SafeModeAction.SAFEMODE_LEAVE);
      }
    } else if (down) {
      hadoop.killDataNode();
    } else {
      hadoop.startDataNode();
    }
  }

  @ParameterizedTest
  @Full
  @CsvSource({
    "safe-mode, 1, create.*/state/.*,            4",
    "safe-mode, 2, create.*/models/versions/.*,  3",
    "data-node, 3, getBlockLocations.*/input/.*, 5",
    "data-node, 4, create.*/models/log/.*,       1"
  })
  void fiveSecondsOfAnOutageLoseNothing(String fault, String name, String request, int count)
      throws IOException {
    CompletableFuture<Boolean> began = new CompletableFuture<>();
    CompletableFuture<Void> ended =
        began.thenRunAsync(
            () -> {
              try {
                setDown(fault, false);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            },
            CompletableFuture.delayedExecutor(5, TimeUnit.SECONDS));
    Faults.Hook outage =
        event -> {
          setDown(fault, true);
          began.complete(true);
        };
    Cli run;
    try (Faults.Installed trap = hadoop.relay().watch(Faults.at(".*" + request, count, outage))) {
      run = retrain(name);
    }
    assertThat(began).isDone();
    ended.join();
    run.succeeded();
    assertExpected(hadoop, hadoop.current(name + "/models"));
    assertThat(hadoop.list(name + "/models/versions")).hasSize(1);
  }

  @ParameterizedTest
  @Full
  @CsvSource({"safe-mode, create.*/versions/.*", "data-node, getBlockLocations.*/input/.*"})
  void anOutageThatStaysEndsWith1AndTheRerunPublishes(String fault, String request)
      throws IOException {
    Configuration settings = LocalSpark.session().sparkContext().hadoopConfiguration();
    settings.set(Retries.PATIENCE, "1s");
    try (Faults.Installed trap =
        hadoop.relay().watch(Faults.at(".*" + request, 1, event -> setDown(fault, true)))) {
      assertThat(retrain(fault).endedWith(1).err())
          .contains("Error: Cannot")
          .doesNotContain("damaged", "\tat ");
    } finally {
      settings.unset(Retries.PATIENCE);
      setDown(fault, false);
    }
    assertThat(retrain(fault).succeeded().out()).contains("Published version 1");
    assertExpected(hadoop, hadoop.current(fault + "/models"));
  }

  @TestFactory
  @Full
  Stream<DynamicTest> aKilledDriverLeavesAWholeModelAndItsRerunPublishesOnce() throws IOException {
    return new StoreKills(hadoop, folder).tests();
  }
}
