package rpdg.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.LaunchPlan.Installation;

/** Real JVMs write the archive and map it. */
class ClassArchiveTest {
  @TempDir Path folder;

  /** Ends as a successful command does. */
  static final class Finisher {
    private Finisher() {}

    public static void main(String[] args) {
      ClassArchive.writeIfWanted(Console.standard());
    }
  }

  private static Process start(List<String> options, String classPath) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(options);
    command.addAll(List.of("-cp", classPath, Finisher.class.getName()));
    return new ProcessBuilder(command).start();
  }

  private static String output(Process process) throws IOException, InterruptedException {
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(out + err).isZero();
    return out;
  }

  private static String source(Class<?> type) throws Exception {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  @Test
  void twoRunsAtOnceLeaveOneSoundArchiveAndTheOldestGo() throws Exception {
    // The JVM archives classes only from jars.
    String jar = folder.resolve("rpdg.jar").toString();
    String[] pack = {
      "c0f",
      jar,
      "-C",
      source(Main.class),
      "rpdg",
      "-C",
      source(Finisher.class),
      "rpdg/cli/ClassArchiveTest$Finisher.class"
    };
    assertThat(ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, pack))
        .isZero();
    String classPath = jar + ":" + source(FileUtils.class);
    Path archives = Files.createDirectory(folder.resolve("my classes"));
    for (int age = 1; age <= 3; age++) {
      assertThat(
              Files.createFile(archives.resolve("old" + age))
                  .toFile()
                  .setLastModified(9_000 - 1_000L * age))
          .isTrue();
    }
    ClassArchive archive =
        new ClassArchive(new Installation(jar, classPath, folder, archives.toString()));

    List<String> first = archive.options("train", "1g", "");
    for (Process run : List.of(start(first, classPath), start(first, classPath))) {
      assertThat(output(run)).isEmpty();
    }

    List<String> second = new ArrayList<>(archive.options("train", "1g", ""));
    second.add("-Xlog:class+load");
    assertThat(output(start(second, classPath)))
        .contains(ClassArchive.class.getName() + " source: shared objects file");
    try (Stream<Path> left = Files.list(archives)) {
      assertThat(left.map(file -> file.getFileName().toString()))
          .hasSizeLessThanOrEqualTo(3)
          .contains("old1")
          .doesNotContain("old3");
    }
  }
}
