package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every name in a release's names.txt is still there. New ones may join them. */
class ReleasedNamesTest {
  @Test
  void noReleasedNameIsGone(@TempDir Path folder) throws Exception {
    Set<String> today = new TreeSet<>(CommandNames.collect(folder));
    today.addAll(EstimatorNames.collect());
    // The next release's list.
    Files.write(Files.createDirectories(Path.of("target")).resolve("names.txt"), today);

    Set<String> released = new TreeSet<>();
    try (DirectoryStream<Path> all = Files.newDirectoryStream(Path.of("tests-data"), "api-*")) {
      for (Path release : all) {
        released.addAll(Files.readAllLines(release.resolve("names.txt")));
      }
    }
    assertThat(released).isNotEmpty();
    released.removeAll(today);
    assertThat(released).as("released names that are gone or changed").isEmpty();
  }
}
