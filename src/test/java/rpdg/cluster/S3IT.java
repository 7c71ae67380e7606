package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import rpdg.testing.fault.Faults;

/** The job on S3, through hadoop-aws. The expected model is that of the local disk. */
class S3IT {
  private static S3Server s3;
  private static String input;

  @TempDir static Path folder;

  @BeforeAll
  static void start() throws IOException {
    s3 = new S3Server();
    input = s3.uploadTwoNights(folder);
  }

  @AfterAll
  static void stop() throws IOException {
    s3.close();
  }

  @Test
  void anOutputsMarkersAreTheLastObjectsToArrive() throws IOException {
    List<String> requests = new CopyOnWriteArrayList<>();
    List<String> predict =
        List.of(
            "predict",
            "--model",
            s3.at("out/model"),
            "--input",
            input,
            "--output",
            s3.at("out/scored"),
            "--overwrite");
    s3.launch(Nights.command("train", input, "--output", s3.at("out/model"))).ends(0);
    s3.launch(predict).ends(0);
    try (Faults.Installed recorder = s3.relay().watch(requests::add)) {
      Nights.runLocally(predict);
    }

    Nights.assertSameModel(s3.read("out/model/coefficients.csv"), folder.resolve("expected"));
    assertThat(s3.rows("out/scored")).isEqualTo(600);
    assertThat(requests)
        .filteredOn(request -> request.matches("(PUT|DELETE) /bucket/out/scored/\\S.*"))
        .extracting(request -> request.replaceFirst("/bucket/out/scored/(_[A-Z]+|part).*", "$1"))
        .startsWith("DELETE _RPDG", "DELETE _SUCCESS")
        .endsWith("PUT part", "PUT _SUCCESS", "PUT _RPDG");
    assertThat(s3.list("out")).containsExactly("model", "scored");
  }

  private static List<String> retrain(String registry, String run) {
    return Nights.command(
        "retrain",
        input,
        "--validation=" + input,
        "--registry=" + s3.at(registry),
        "--run-id=" + run);
  }

  @Test
  void ofTwoRunsThatBothFoundAnEntryFreeOneWritesItAndTheOtherTheNext() throws IOException {
    Faults.Hook overtake = request -> Nights.runLocally(retrain("race", "quick"));
    try (Faults.Installed trap =
        s3.relay().watch(Faults.at("PUT /bucket/race/log/00000001.json.*", 1, overtake))) {
      Nights.runLocally(retrain("race", "slow"));
    }
    assertThat(s3.read("race/log/00000001.json")).contains("quick").doesNotContain("slow");
    assertThat(s3.read("race/log/00000002.json")).contains("slow");
    assertThat(s3.list("race/versions")).hasSize(2);
    assertThat(s3.current("race")).contains("000002");
  }

  @Test
  void connectionsThatAreCutLoseNothing() throws IOException {
    AtomicInteger cuts = new AtomicInteger();
    Faults.Hook outage =
        request -> {
          if (request.matches("PUT /bucket/cut/log/.*") && cuts.incrementAndGet() <= 6) {
            throw new IOException("The request does not arrive");
          }
        };
    try (Faults.Installed trap = s3.relay().watch(outage)) {
      Nights.runLocally(retrain("cut", "monday"));
    }
    assertThat(cuts).hasValue(7);
    Nights.assertSameModel(
        s3.read(s3.current("cut") + "/coefficients.csv"), folder.resolve("expected"));
  }

  @TestFactory
  @Full
  Stream<DynamicTest> aKilledDriverLeavesAWholeModelAndItsRerunPublishesOnce() throws IOException {
    return new StoreKills(s3, folder).tests();
  }
}
