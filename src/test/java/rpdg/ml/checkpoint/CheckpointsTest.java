package rpdg.ml.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.problem.Coefficients;
import rpdg.solver.Checkpoint;
import rpdg.solver.Progress;
import rpdg.spark.storage.Storage;
import rpdg.testing.fault.Faults;
import rpdg.testing.fault.FaultyDisk;

class CheckpointsTest {
  private static final Storage STORAGE = new Storage(new Configuration());
  private static final Map<String, String> IDENTITY = Map.of("seed", "1", "data", "Zürich");

  private static final Checkpoint.Core CORE =
      new Checkpoint.Core(
          new Coefficients(
              9, new int[] {2, 7}, new double[][] {{1, -2}, {3, 0.5}}, new double[] {4, 5}, 6),
          List.of(new Progress(0, 1.5, 2, 3, 0.25, 0.7, 0.1)));

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Checkpoints open() {
    return Checkpoints.open(
        STORAGE, STORAGE.resolve(FaultyDisk.Store.at(folder, STORAGE.configuration())));
  }

  private Path save(int stage, double... x) {
    Position position = new Position(0, stage);
    open().save(position, false, () -> checkpoint(x), warnings::add);
    return folder.resolve(position.fileName());
  }

  private static Checkpoint checkpoint(double... x) {
    return new Checkpoint(
        Checkpoint.FORMAT, IDENTITY, CORE, Map.of("release", "7"), Map.of("x", x));
  }

  @Test
  void theCoreAndTheRevisionComeBack() {
    save(0, 1);
    Checkpoint read = open().resume(0, format -> IDENTITY, warnings::add).orElseThrow();
    assertThat(read).usingRecursiveComparison().isEqualTo(checkpoint(1));
  }

  private Optional<double[]> resume() {
    return open().resume(0, format -> IDENTITY, warnings::add).map(saved -> saved.state().get("x"));
  }

  @Test
  void everyBitComesBack() {
    double[] x = new Random(1).longs(10_000).mapToDouble(Double::longBitsToDouble).toArray();
    System.arraycopy(new double[] {-0.0, Double.NaN, Double.NEGATIVE_INFINITY}, 0, x, 0, 3);
    save(0, x);
    assertThat(Arrays.equals(resume().orElseThrow(), x)).isTrue();
  }

  @Test
  void anyChangedOrMissingByteLeadsBackToTheCheckpointBefore() throws IOException {
    save(1, 1);
    Path newest = save(2, 2);
    byte[] sound = Files.readAllBytes(newest);
    for (int at = 0; at < sound.length; at++) {
      byte[] changed = sound.clone();
      changed[at] ^= 0x40;
      for (byte[] damaged : List.of(changed, Arrays.copyOf(sound, at))) {
        Files.write(newest, damaged);
        assertThat(resume().orElseThrow()).containsExactly(1);
      }
    }
    assertThat(warnings).hasSize(2 * sound.length).allMatch(w -> w.contains("the one before"));
  }

  @Test
  void withNoSoundCheckpointTheFitStartsAfresh() throws IOException {
    Files.writeString(save(1, 1), "");
    assertThat(resume()).isEmpty();
    assertThat(warnings).singleElement().asString().endsWith("so the fit starts afresh.");
  }

  @Test
  void aNewerFormatIsRefusedAndKept() throws IOException {
    Path file = save(1, 1);
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file)).putInt(8, 3);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, bytes.limit() - 4);
    Files.write(file, bytes.putInt(bytes.limit() - 4, (int) checksum.getValue()).array());
    assertThatThrownBy(this::resume).hasMessageContaining("has format version 3");
    assertThat(file).exists();
  }

  @Test
  void aFullDiskLosesNoCheckpointAndOtherFilesAreLeftAlone() throws IOException {
    Files.writeString(folder.resolve("notes.txt"), "mine");
    for (int stage = 1; stage <= 3; stage++) {
      save(stage, stage);
    }
    Checkpoints checkpoints = open();
    try (Faults.Installed full = Faults.install(Faults.fullFrom(".*"))) {
      checkpoints.save(new Position(0, 4), true, () -> checkpoint(), warnings::add);
    }
    assertThat(warnings).singleElement().asString().contains("No space left on device");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder(
            "fit-0000-stage-000002.ckpt", "fit-0000-stage-000003.ckpt", "notes.txt");
    assertThat(resume().orElseThrow()).containsExactly(3);
    checkpoints.clear();
    assertThat(folder.toFile().list()).containsExactly("notes.txt");
  }

  @Test
  void aRunThatStartsLeavesAnothersUnfinishedFileAlone() throws IOException {
    try (Faults.Installed twin = Faults.install(Faults.at("write .*", 2, event -> open()))) {
      save(1, 7);
    }
    assertThat(warnings).isEmpty();
    assertThat(resume().orElseThrow()).containsExactly(7);
  }
}
