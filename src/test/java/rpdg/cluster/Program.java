package rpdg.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A process that a test started, with its output in a file. Closing it ends it. */
record Program(Process process, Path log) implements AutoCloseable {
  static final Path BUILD = Path.of(System.getProperty("rpdg.build", "target")).toAbsolutePath();
  static final Path JAR = BUILD.resolve("spark-rpdg.jar");
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /** For JVMs that live for seconds, on tiny data. */
  static final String QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC";

  /** Verifying Spark's bytecode is a good part of a JVM's start. */
  static final String BRIEF_JVM =
      QUICK_JVM + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

  /** Only a guard against hanging. */
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** Starts a command that knows nothing of the Spark or the jar that this machine may have. */
  static Program start(Path folder, Map<String, String> environment, Object... command)
      throws IOException {
    Path logs = Files.createDirectories(BUILD.resolve("cluster-logs"));
    Path log = Files.createTempFile(logs, "", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(words(List.of(command)).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().keySet().removeIf(name -> name.matches("(SPARK|RPDG|HADOOP)_.*"));
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    builder.environment().putAll(environment);
    Program program = new Program(builder.start(), log);
    // A suite that is interrupted must leave nothing running.
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(program::close));
    } catch (IllegalStateException shuttingDown) {
      program.close();
      throw shuttingDown;
    }
    return program;
  }

  private static Stream<String> words(Object word) {
    return word instanceof List<?> several
        ? several.stream().flatMap(Program::words)
        : Stream.of(word.toString());
  }

  /** Runs Maven at the top of the project. */
  static void maven(Object... args) throws IOException {
    String repository = System.getProperty("rpdg.repository");
    start(
            Path.of("").toAbsolutePath(),
            Map.of("MAVEN_OPTS", QUICK_JVM),
            List.of("mvn", "-B", "-q"),
            repository == null ? List.of() : List.of("-Dmaven.repo.local=" + repository),
            List.of(args))
        .ends(0);
  }

  static int freePort() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    }
  }

  /** Waits for the end, asserts the exit code and returns the output. */
  String ends(int code) {
    try (this) {
      await(() -> !process.isAlive());
      assertThat(process.exitValue()).as(this::output).isEqualTo(code);
      return output();
    }
  }

  /** Waits for something that this process brings about. */
  void await(BooleanSupplier condition) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (process.isAlive() && !condition.getAsBoolean() && Instant.now().isBefore(deadline)) {
      LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
    }
    assertThat(condition.getAsBoolean()).as(this::output).isTrue();
  }

  void awaitOutput(String text) {
    await(() -> output().contains(text));
  }

  String output() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    List<ProcessHandle> descendants = process.descendants().toList();
    process.destroyForcibly().onExit().join();
    descendants.forEach(ProcessHandle::destroyForcibly);
  }
}
