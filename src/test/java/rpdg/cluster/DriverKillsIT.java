package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.ml.PipelineModel;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.LocalSpark;
import rpdg.testing.fault.Faults;
import rpdg.testing.fault.FaultyDisk;

/**
 * The third night's retraining is killed on the cluster, and run again. The first rerun is on the
 * cluster too; the others are in this JVM, which saves starting two more.
 */
@ExtendWith(Cluster.Shared.class)
class DriverKillsIT {
  private static final int POINTS = 20;
  private static final long SEED = 7;

  @TempDir Path folder;

  /** The events of a part of the run. */
  private enum Phase {
    CHECKPOINTING("\\w+ .*/state/.*"),
    SWITCHING("\\w+ .*/registry/(log/.*|\\.rpdg-tmp.*|versions/000001[^/]*)"),
    TRAINING("job .*Sweep"),
    WRITING_THE_VERSION("\\w+ .*/registry/versions/000003.*");

    final String pattern;

    Phase(String pattern) {
      this.pattern = pattern;
    }
  }

  /** The event of this number in a phase. */
  private record Point(Phase phase, int count) {}

  @TestFactory
  Stream<DynamicTest> currentIsAWholeModelAndTheRerunFinishes(Cluster cluster) throws IOException {
    for (int night = 1; night <= 2; night++) {
      Nights.write(folder.resolve("input"), night, 0);
      Nights.runLocally(retrain(folder.resolve("before"), night));
    }
    Nights.write(folder.resolve("input"), 3, 0);
    List<Point> points = points(uninterrupted());
    return IntStream.range(0, Integer.getInteger("rpdg.kills", POINTS))
        .mapToObj(i -> dynamicTest(points.get(i).toString(), () -> kill(cluster, points, i)));
  }

  private List<String> retrain(Path place, int night) {
    return Nights.command(
        "retrain",
        folder.resolve("input"),
        "--registry=" + place.resolve("registry"),
        "--checkpoint=" + place.resolve("state"),
        "--run-id=night-" + night,
        "--keep=2",
        "--margin=1");
  }

  /** Runs the third night undisturbed, and returns its changes to the disk. */
  private List<String> uninterrupted() throws IOException {
    Path place = copyOfBefore("after");
    List<String> events = new CopyOnWriteArrayList<>();
    Configuration hadoop = LocalSpark.session().sparkContext().hadoopConfiguration();
    FaultyDisk.AS_LOCAL.forEach(hadoop::set);
    try (Faults.Installed recorder =
        Faults.install(event -> events.add(Faults.onDriver() ? event : ""))) {
      Nights.runLocally(retrain(place, 3));
    } finally {
      FaultyDisk.AS_LOCAL.keySet().forEach(hadoop::unset);
    }
    return events;
  }

  /** The phases take turns, so that any four points in a row meet them all. */
  private List<Point> points(List<String> events) throws IOException {
    Random random = new Random(SEED);
    List<List<Point>> byPhase = new ArrayList<>();
    for (Phase phase : Phase.values()) {
      List<Point> all = new ArrayList<>();
      List<String> own = events.stream().filter(event -> event.matches(phase.pattern)).toList();
      int last = phase == Phase.TRAINING ? summary("after").get("jobs").asInt() : own.size();
      // The first three changes to a registry or a checkpoint only check that it can be written.
      int first = phase == Phase.TRAINING ? 1 : 4;
      IntStream.rangeClosed(first, last).forEach(count -> all.add(new Point(phase, count)));
      Collections.shuffle(all, random);
      byPhase.add(all);
    }
    int phases = byPhase.size();
    return IntStream.range(0, POINTS)
        .mapToObj(i -> byPhase.get(i % phases).get(i / phases))
        .toList();
  }

  private void kill(Cluster cluster, List<Point> points, int index) throws IOException {
    Point point = points.get(index);
    String name = "kill-" + index;
    Path place = copyOfBefore(name);
    Map<String, String> death = Faults.killAt(point.phase.pattern, point.count);
    String output =
        cluster.submit(retrain(place, 3), death, "spark.cores.max=1").ends(Faults.KILLED);
    boolean switched = current(name).getFileName().toString().startsWith("000003");
    assertWhole(current(name), current(switched ? "after" : "before"));
    boolean resumable =
        !checkpoints(place).isEmpty() && !Files.exists(place.resolve("registry/log/00000003.json"));

    if (index == 0) {
      cluster.submit(retrain(place, 3), Map.of(), "spark.cores.max=1").ends(0);
    } else {
      Nights.runLocally(retrain(place, 3));
    }
    assertWhole(current(name), current("after"));
    assertThat(summary(name).get("resumed").asBoolean()).isEqualTo(resumable);
    assertThat(place.resolve("registry/versions").toFile().list())
        .extracting(version -> version.substring(0, 6))
        .containsExactlyInAnyOrder("000002", "000003");
    assertThat(place.resolve("registry/log").toFile().list((log, file) -> file.endsWith(".json")))
        .hasSize(3);
    assertThat(checkpoints(place)).isEmpty();
    System.out.printf(
        "%s: %s; switched %s, resumed %s%n",
        point, output.replaceFirst("(?s).*Killed at: (.*?)\n.*", "$1"), switched, resumable);
  }

  private static void assertWhole(Path version, Path expected) throws IOException {
    assertThat(version.resolve("report.html")).content().endsWith("</html>\n");
    for (String file : List.of("coefficients.csv", "scoring.json")) {
      assertThat(version.resolve(file)).hasSameBinaryContentAs(expected.resolve(file));
    }
    assertThat(Cli.summary(version).get("converged").asBoolean()).isTrue();
    assertThat(PipelineModel.load(version.resolve("model").toString()).stages()).isNotEmpty();
  }

  private static List<Path> checkpoints(Path place) throws IOException {
    try (Stream<Path> all = Files.walk(place)) {
      return all.filter(file -> file.toString().endsWith(".ckpt")).toList();
    }
  }

  private Path current(String name) throws IOException {
    Path registry = folder.resolve(name).resolve("registry");
    return registry.resolve(Files.readString(registry.resolve("current")).strip());
  }

  private JsonNode summary(String name) throws IOException {
    return Cli.summary(current(name));
  }

  private Path copyOfBefore(String name) throws IOException {
    FileUtils.copyDirectory(folder.resolve("before").toFile(), folder.resolve(name).toFile());
    return folder.resolve(name);
  }
}
