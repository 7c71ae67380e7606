package rpdg.cluster;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.support.TypeBasedParameterResolver;
import rpdg.testing.fault.FaultyDisk;
import rpdg.testing.fault.JobEvents;

/** A standalone master and two workers on loopback, started from the jars that Maven resolved. */
final class Cluster implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final String DEPLOY = "org.apache.spark.deploy.";

  private final Path home = Program.BUILD.resolve("cluster");
  private final List<Program> daemons = new ArrayList<>();
  private final Map<String, String> environment =
      Map.of(
          "SPARK_HOME", home.toString(),
          "SPARK_SCALA_VERSION", scala.util.Properties.versionNumberString().substring(0, 4),
          "SPARK_LOCAL_DIRS", home.resolve("scratch").toString(),
          "RPDG_JAR", Program.JAR.toString());
  private String url = "";

  /** Gives tests one cluster, which ends with the last of them. */
  static final class Shared extends TypeBasedParameterResolver<Cluster> {
    @Override
    public Cluster resolveParameter(ParameterContext parameter, ExtensionContext context) {
      ExtensionContext.Store store = context.getRoot().getStore(ExtensionContext.Namespace.GLOBAL);
      return store.computeIfAbsent(Cluster.class, key -> started(), Cluster.class);
    }
  }

  private static Cluster started() {
    Cluster cluster = new Cluster();
    try {
      cluster.install();
      cluster.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return cluster;
  }

  private void install() throws IOException {
    Path jars =
        SparkHome.link("cluster", Program.BUILD.resolve("classpath.txt")).folder().resolve("jars");
    Files.createDirectories(home.resolve("scratch"));
    String[] faults = {
      "cf", jars + "/faults.jar", "-C", Program.BUILD + "/test-classes", "rpdg/testing/fault"
    };
    if (ToolProvider.findFirst("jar").orElseThrow().run(System.out, System.err, faults) != 0) {
      throw new IOException("Cannot pack the faults");
    }
  }

  private void start() throws IOException {
    int port = Program.freePort();
    url = "spark://" + HOST + ":" + port;
    Program master = daemon("master.Master", "--port", port);
    master.awaitOutput("ALIVE");
    for (int i = 0; i < 2; i++) {
      daemon(
          "worker.Worker", "--cores", 2, "--memory", "2g", "--work-dir", home + "/work" + i, url);
    }
    for (Program worker : daemons.subList(1, 3)) {
      worker.awaitOutput("Successfully registered");
    }
  }

  private Program daemon(String name, Object... options) throws IOException {
    Program daemon =
        Program.start(
            home,
            environment,
            Program.JAVA,
            List.of(Program.BRIEF_JVM.split(" ")),
            List.of("-Xmx512m", "-Dspark.master.rest.enabled=false"),
            List.of("-cp", home + "/jars/*", DEPLOY + name, "--host", HOST, "--webui-port", 0),
            List.of(options));
    daemons.add(daemon);
    return daemon;
  }

  /**
   * Runs the packaged jar through Spark's submit class, under conf/standalone.conf made small.
   *
   * @param faults the driver's, from {@link rpdg.testing.fault.Faults}
   * @param settings more of Spark's
   */
  Program submit(List<String> args, Map<String, String> faults, String... settings)
      throws IOException {
    Stream<String> small =
        Stream.of(
            "spark.driver.memory=1g",
            "spark.executor.memory=600m",
            "spark.executor.cores=1",
            "spark.cores.max=2",
            "spark.default.parallelism=2",
            "spark.driver.host=" + HOST,
            "spark.ui.enabled=false",
            "spark.driver.extraJavaOptions=" + Program.BRIEF_JVM,
            "spark.executor.extraJavaOptions=" + Program.BRIEF_JVM,
            "spark.extraListeners=" + JobEvents.class.getName());
    Stream<String> disk =
        FaultyDisk.AS_LOCAL.entrySet().stream().map(setting -> "spark.hadoop." + setting);
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(faults);
    return Program.start(
        home,
        all,
        Path.of("submit/rpdg").toAbsolutePath(),
        args,
        List.of("--config", Path.of("conf/standalone.conf").toAbsolutePath(), "--master", url),
        Stream.of(small, disk, Stream.of(settings))
            .flatMap(some -> some)
            .flatMap(setting -> Stream.of("--conf", setting))
            .toList());
  }

  /** The executors that this cluster's workers are running. */
  List<ProcessHandle> executors() {
    return daemons.stream().flatMap(daemon -> daemon.process().children()).toList();
  }

  @Override
  public void close() {
    daemons.forEach(Program::close);
  }
}
