package rpdg.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.LocalSpark;

/** Input past the default limits, in a JVM of its own with a heap of 1 GB. */
@Full
class OversizeIT {
  @Test
  void eachIsRefusedWithItsOption(@TempDir Path folder) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
    command.addAll(List.of("-Xmx1g", "-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(OversizeIT.class.getName(), folder.toString()));
    Path log = folder.resolve("log");
    Process jvm =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      jvm.destroyForcibly();
    }

    assertThat(jvm.exitValue()).as(Files.readString(log, UTF_8)).isZero();
  }

  public static void main(String[] folder) throws IOException {
    Path file = Path.of(folder[0], "table");
    LocalSpark.session();
    String mebibyte = "7".repeat(1 << 20);

    write(file, "x,label\n1,0\n", 65, i -> mebibyte);
    refuse(file, "--auto", "--max-line-bytes");
    write(file, "x,label\n\"", 65, i -> mebibyte + "\n");
    refuse(file, "--auto", "--max-line-bytes");
    write(file, "label", 30, i -> ",x".repeat(1 << 19));
    refuse(file, "--auto", "--max-columns");
    write(file, "1 1:1\n", 1, i -> "0 2000000000:1\n");
    refuse(file, "--auto", "--max-features");
    write(file, "x,label\n", 101_000, i -> "K" + i + "Z," + i % 2 + "\n");
    refuse(file, "--reg-param 1", "--max-levels");
    refuse(file, "--label x", "--max-classes");
    String header = IntStream.range(0, 60).mapToObj(at -> "t" + at + ",").collect(joining());
    write(file, header + "label\n", 60_000, i -> ("K" + i + "Z,").repeat(60) + i % 2 + "\n");
    refuse(file, "--reg-param 1", "--driver-memory");
    write(file, "a,b,label\n", 50_000, i -> "K" + i + "Z,L" + i + "Z," + i % 2 + "\n");
    refuse(file, "--interaction a:b", "--max-term-features");
    write(file, "note,label\n", 1_001_000, i -> "w" + i + (i % 100 == 99 ? ",1\n" : " "));
    refuse(file, "--text note", "--max-term-features");
    System.exit(0);
  }

  private static void write(Path file, String start, int parts, IntFunction<String> part)
      throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(start);
      for (int i = 0; i < parts; i++) {
        out.write(part.apply(i));
      }
    }
  }

  private static void refuse(Path file, String options, String limit) {
    long start = System.nanoTime();
    Cli run = Cli.run("train", options, "--input", file, "--output", file.resolveSibling("fit"));

    assertThat(run.refusal()).contains("raise " + limit);
    System.out.printf("%.1f s: %s", (double) (System.nanoTime() - start) / 1e9, run.err());
  }
}
