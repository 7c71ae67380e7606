package rpdg.job.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.storage.Storage;
import rpdg.testing.fault.Faults;
import rpdg.testing.fault.FaultyDisk;

/** Each run publishes a model whose regParam is the run's number, which tells them apart. */
class RegistryTest {
  private static final Storage STORAGE = storage();
  private static final TrainedModel MODEL = ScoringFile.open(STORAGE, "tests-data/format-1/output");

  @TempDir Path folder;

  private static final class Killed extends Error {
    private static final long serialVersionUID = 1;
  }

  private static Storage storage() {
    Configuration configuration = new Configuration();
    FaultyDisk.AS_LOCAL.forEach(configuration::set);
    return new Storage(configuration);
  }

  private String address(String scheme, Object name) {
    Path path = folder.resolve(name.toString());
    return scheme.equals("file")
        ? path.toString()
        : FaultyDisk.Store.at(path, STORAGE.configuration());
  }

  private static void publish(String address, int run, int keep) {
    TrainedModel model =
        new TrainedModel(MODEL.loss(), run, MODEL.preparation(), MODEL.coefficients());
    Registry registry = Registry.claim(STORAGE, address);
    String id = "run " + run;
    LogEntry seen;
    do {
      seen = registry.latest();
    } while (registry.outcome(id, seen).isEmpty()
        && registry
            .publish(seen, id, "", keep, path -> ScoringFile.write(STORAGE, model, path))
            .isEmpty());
  }

  private static int current(String address) {
    return (int) Registry.model(STORAGE, address).regParam();
  }

  /** Asserts that pointer, log and folders agree, and returns the kept runs, the newest first. */
  private static List<Integer> kept(String address) throws IOException {
    Registry registry = Registry.open(STORAGE, address);
    LogEntry entry = registry.latest();
    Path root = Path.of(address.replaceFirst("^store:", ""));
    assertThat(root.resolve("current")).hasContent(entry.currentVersion().orElseThrow().folder());
    try (Stream<Path> folders = Files.list(root.resolve("versions"))) {
      assertThat(folders.map(path -> root.relativize(path).toString()))
          .containsExactlyInAnyOrderElementsOf(
              entry.versions().stream().map(Version::folder).toList());
    }
    return entry.versions().stream().map(each -> (int) registry.model(each).regParam()).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "store"})
  void aRunKilledAtAnyChangeLeavesAWholeModelAndItsRerunPublishesOnce(String scheme)
      throws IOException {
    List<Integer> survivors = new ArrayList<>();
    for (int last = 0; ; last++) {
      String address = address(scheme, last);
      publish(address, 1, 2);
      publish(address, 2, 2);
      AtomicInteger left = new AtomicInteger(last);
      Faults.Hook death =
          event -> {
            if (left.getAndDecrement() <= 0) {
              throw new Killed();
            }
          };
      try (Faults.Installed installed = Faults.install(death)) {
        publish(address, 3, 2);
        break;
      } catch (Killed e) {
        survivors.add(current(address));
      }
      publish(address, 3, 2);
      assertThat(kept(address)).containsExactly(3, 2);
      assertThat(Registry.open(STORAGE, address).latest().sequence()).isEqualTo(3);
    }
    assertThat(survivors).isSorted().containsOnly(2, 3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"file", "store"})
  void aRunThatOvertakesAnotherAtAnyChangeHarmsNeither(String scheme) throws IOException {
    List<List<Integer>> orders = new ArrayList<>();
    for (int count = 1; ; count++) {
      String address = address(scheme, count);
      publish(address, 1, 5);
      AtomicBoolean overtaken = new AtomicBoolean();
      Faults.Hook overtake =
          event -> {
            overtaken.set(true);
            publish(address, 3, 5);
          };
      try (Faults.Installed installed = Faults.install(Faults.at(".*", count, overtake))) {
        publish(address, 2, 5);
      }
      if (!overtaken.get()) {
        break;
      }
      orders.add(kept(address));
    }
    assertThat(orders).containsOnly(List.of(2, 3, 1), List.of(3, 2, 1));
  }

  @Test
  void runsThatRaceFromAnEmptyFolderEachPublishOnce() throws Exception {
    String address = address("file", "race");
    List<Thread> threads =
        IntStream.range(0, 8)
            .mapToObj(i -> new Thread(() -> publish(address, 1 + i / 2, 9)))
            .toList();
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    Registry.claim(STORAGE, address);
    assertThat(kept(address)).containsExactlyInAnyOrder(1, 2, 3, 4);
  }

  @Test
  void rollingBackPassesOverWhatWasRolledBackAndPruningSparesTheLastGoodModel() throws IOException {
    String address = address("file", "models");
    IntStream.rangeClosed(1, 4).forEach(run -> publish(address, run, 3));
    Registry registry = Registry.open(STORAGE, address);
    assertThat(registry.rollBack(null).number()).isEqualTo(3);
    assertThat(registry.rollBack(null).number()).isEqualTo(2);
    assertThatThrownBy(() -> registry.rollBack(null))
        .hasMessage("The registry does not hold version 1. Give --to one of: 4, 3, 2.");

    publish(address, 4, 3);
    assertThat(current(address)).as("after a rerun of what was rolled back").isEqualTo(2);
    publish(address, 5, 2);
    assertThat(kept(address)).containsExactly(5, 2);
    assertThat(registry.rollBack(null).number()).isEqualTo(2);
    assertThat(registry.rollBack(5).number()).isEqualTo(5);
    assertThat(current(address + "/current")).isEqualTo(5);
  }

  @Test
  void aDamagedVersionIsNotRolledBackTo() throws IOException {
    String address = address("file", "models");
    publish(address, 1, 2);
    publish(address, 2, 2);
    Registry registry = Registry.open(STORAGE, address);
    String first = registry.latest().version(1).orElseThrow().folder();
    Files.writeString(Path.of(address, first, ScoringFile.NAME), "{\"formatVersion\": 1, ");
    assertThatThrownBy(() -> registry.rollBack(null)).hasMessageContaining("is damaged");
    assertThat(current(address)).isEqualTo(2);
  }

  @Test
  void aFolderOfSomethingElseIsLeftAlone() throws IOException {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    for (Path path : List.of(folder, notes)) {
      assertThatThrownBy(() -> Registry.claim(STORAGE, path.toString()))
          .hasMessageContaining("exists and is not a registry");
    }
    assertThat(folder.toFile().list()).containsExactly("notes.txt");
  }
}
