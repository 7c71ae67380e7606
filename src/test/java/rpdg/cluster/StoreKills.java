package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import rpdg.spark.storage.AtomicFiles;
import rpdg.testing.fault.Faults;

/**
 * Night after night, the driver of a retraining is killed just before a seeded request to the
 * store, and the run is repeated. Two inputs take turns, so each night changes the model.
 */
final class StoreKills {
  private static final int POINTS = 20;
  private static final long SEED = 11;

  /** The last is the switch: the log, the pointer, and the removal of the oldest version. */
  private static final List<String> PHASES =
      List.of(
          ".*/kills/state/.*",
          ".*/kills/models/versions/NEW.*",
          ".*/kills/models/(?!versions/NEW).*");

  /** The two changes on which publishing turns. */
  private static final List<Point> DECISIVE =
      List.of(
          new Point(".*/kills/models/log/\\d+.json.*", 1),
          new Point(".*/kills/models/current.*", 1));

  private record Point(String path, int request) {}

  private final RemoteStore store;
  private final Path folder;
  private int night;
  private int filesOfAVersion;

  StoreKills(RemoteStore store, Path folder) {
    this.store = store;
    this.folder = folder;
  }

  Stream<DynamicTest> tests() throws IOException {
    for (int side = 0; side < 2; side++) {
      Path input = folder.resolve("input" + side);
      Nights.write(input, 1, side);
      store.upload(input, "kills/input" + side);
      Nights.runLocally(Nights.command("train", input, "--output", folder.resolve("model" + side)));
    }
    Nights.runLocally(retrain(++night));
    Nights.runLocally(retrain(++night));
    List<String> requests = new CopyOnWriteArrayList<>();
    try (Faults.Installed recorder = store.relay().watch(requests::add)) {
      Nights.runLocally(retrain(++night));
    }
    filesOfAVersion = files(store.current("kills/models"));
    List<Point> points = points(requests);
    assertThat(points).hasSizeGreaterThanOrEqualTo(POINTS);
    return Stream.concat(points.stream().limit(POINTS), DECISIVE.stream())
        .map(point -> dynamicTest(point.toString(), () -> kill(point)));
  }

  /** The changes of a night, shuffled, and then taken from the phases in turn. */
  private List<Point> points(List<String> requests) {
    Random random = new Random(SEED);
    Map<Integer, Point> byTurn = new TreeMap<>();
    for (int phase = 0; phase < PHASES.size(); phase++) {
      String pattern = pattern(PHASES.get(phase));
      int all = (int) requests.stream().filter(request -> request.matches(pattern)).count();
      // Another night's fit may take fewer stages, and so write fewer checkpoints.
      int sure = phase == 0 ? all * 2 / 3 : all;
      List<Integer> counts = new ArrayList<>(IntStream.rangeClosed(1, sure).boxed().toList());
      Collections.shuffle(counts, random);
      for (int turn = 0; turn < sure; turn++) {
        byTurn.put(turn * PHASES.size() - phase, new Point(PHASES.get(phase), counts.get(turn)));
      }
    }
    return List.copyOf(byTurn.values());
  }

  private String pattern(String path) {
    return store.change() + path.replace("NEW", number(night));
  }

  private static String number(int version) {
    return String.format(Locale.ROOT, "%06d", version);
  }

  private List<String> retrain(int night) {
    return Nights.command(
        "retrain",
        store.at("kills/input" + night % 2),
        "--registry=" + store.at("kills/models"),
        "--checkpoint=" + store.at("kills/state"),
        "--validation=" + store.at("kills/input" + night % 2),
        "--run-id=night-" + night,
        "--keep=2");
  }

  private void kill(Point point) throws IOException {
    night++;
    CompletableFuture<Program> driver = new CompletableFuture<>();
    Faults.Hook death =
        request -> {
          driver.join().close();
          System.out.println("Killed at: " + request.replaceFirst(".*?(/kills/\\S*).*", "$1"));
          throw new IOException("The request does not arrive");
        };
    try (Faults.Installed trap =
        store.relay().watch(Faults.at(pattern(point.path()), point.request(), death))) {
      driver.complete(store.launch(retrain(night)));
      driver.join().ends(Faults.KILLED);
    }
    assertThat(wholeCurrent()).isIn(night - 1, night);

    Nights.runLocally(retrain(night));

    assertThat(wholeCurrent()).isEqualTo(night);
    assertThat(store.list("kills/models/versions"))
        .extracting(version -> version.substring(0, 6))
        .containsExactly(number(night - 1), number(night));
    assertThat(store.list("kills/models/log"))
        .filteredOn(name -> name.endsWith(".json"))
        .hasSize(night);
  }

  /** Asserts that the current version is the whole model of its night, and returns its number. */
  private int wholeCurrent() throws IOException {
    String version = store.current("kills/models");
    int number = Integer.parseInt(version.replaceFirst(".*/(\\d+)-.*", "$1"));
    assertThat(files(version)).isEqualTo(filesOfAVersion);
    assertThat(store.read(version + "/report.html")).endsWith("</html>\n");
    Nights.assertSameModel(
        store.read(version + "/coefficients.csv"), folder.resolve("model" + number % 2));
    return number;
  }

  private int files(String version) throws IOException {
    return new AtomicFiles(store.system())
        .below(new org.apache.hadoop.fs.Path(store.at(version)))
        .size();
  }
}
