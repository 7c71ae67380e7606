package rpdg.linear;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import rpdg.data.sweep.GradientSweep;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Logistic;
import rpdg.testing.MemoryData;
import rpdg.testing.Rows;

/**
 * It runs in a JVM of its own, since what the JIT inlines depends on the tests that came before.
 */
class AllocationTest {
  private static final int ROWS = 50_000;

  @Test
  void aCompiledSweepAllocatesNothingForARow() throws IOException, InterruptedException {
    Process jvm =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Xbatch",
                "-cp",
                System.getProperty("java.class.path"),
                AllocationTest.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(jvm.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();

    assertThat(jvm.waitFor()).as(output).isZero();
    assertThat(Long.parseLong(output.substring(output.lastIndexOf('\n') + 1))).isLessThan(ROWS);
  }

  /** Prints the bytes that one sweep allocates once it is compiled. */
  public static void main(String[] none) {
    Family family = Family.of(new Logistic());
    MemoryData data =
        Rows.random(new Random(1), ROWS, 20, 0.1, Rows::coin).inMemory(1, family.labels(), true);
    GradientSweep sweep = new GradientSweep(family, new double[21]);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    // Vector code allocates until the JIT has compiled it, and for good if it fails to inline.
    long allocated = Long.MAX_VALUE;
    for (int run = 0; run < 1000 && allocated >= ROWS; run++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      sweep.run(0, data.blocks(0));
      allocated = threads.getCurrentThreadAllocatedBytes() - before;
    }
    System.out.println(allocated);
  }
}
