package rpdg.testing.fault;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.TaskContext;

/**
 * What goes wrong, and when. The tests' file systems announce each change here before making it, as
 * an event such as "rename /a/b". This package uses nothing of the product, so that a test cluster
 * can have it on its class path.
 */
public final class Faults {
  public static final int KILLED = 137;

  private static final String PATTERN = "RPDG_FAULT_PATTERN";
  private static final String COUNT = "RPDG_FAULT_COUNT";
  private static final String PAUSE = "RPDG_FAULT_PAUSE";
  private static final Hook NONE = event -> {};

  private static volatile Hook hook = fromEnvironment();

  private Faults() {}

  /** Sees an event, and may make it fail. */
  public interface Hook {
    void before(String event) throws IOException;
  }

  /** Removes a hook. */
  public interface Installed extends AutoCloseable {
    @Override
    void close();
  }

  public static Installed install(Hook installed) {
    hook = installed;
    return () -> hook = NONE;
  }

  /** Acts once, at the driver's event of this number among those that match, counted from 1. */
  public static Hook at(String pattern, int count, Hook action) {
    AtomicInteger seen = new AtomicInteger();
    return event -> {
      if (onDriver() && event.matches(pattern) && seen.incrementAndGet() == count) {
        action.before(event);
      }
    };
  }

  /** From the first event that matches, there is no room to write. Deleting still works. */
  public static Hook fullFrom(String pattern) {
    AtomicInteger matches = new AtomicInteger();
    return event -> {
      if (matches.addAndGet(event.matches(pattern) ? 1 : 0) > 0 && event.startsWith("write ")) {
        throw new IOException("No space left on device");
      }
    };
  }

  public static boolean onDriver() {
    return TaskContext.get() == null;
  }

  /** The environment in which a driver's JVM dies at an event, with no chance to tidy up. */
  public static Map<String, String> killAt(String pattern, int count) {
    return Map.of(PATTERN, pattern, COUNT, String.valueOf(count));
  }

  /** The environment in which a driver creates a file at an event, and waits until it is gone. */
  public static Map<String, String> pauseAt(String pattern, int count, Path file) {
    return Map.of(PATTERN, pattern, COUNT, String.valueOf(count), PAUSE, file.toString());
  }

  static void announce(String event) throws IOException {
    hook.before(event);
  }

  private static Hook fromEnvironment() {
    Map<String, String> environment = System.getenv();
    if (!environment.containsKey(PATTERN)) {
      return NONE;
    }
    return at(
        environment.get(PATTERN),
        Integer.parseInt(environment.get(COUNT)),
        event -> {
          if (!environment.containsKey(PAUSE)) {
            System.err.println("Killed at: " + event);
            Runtime.getRuntime().halt(KILLED);
          }
          Path file = Files.createFile(Path.of(environment.get(PAUSE)));
          while (Files.exists(file)) {
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
          }
        });
  }
}
