package rpdg.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import rpdg.testing.LocalSpark;

/** HDFS, and on demand YARN, as Hadoop's own daemons on loopback. */
final class HadoopCluster implements RemoteStore {
  private static final String HOST = "127.0.0.1";

  /**
   * So that clients give up within a test's outage, and the job's own retries are what is tried.
   */
  private static final Map<String, String> IMPATIENT =
      Map.of("dfs.replication", "1", "dfs.client.retry.window.base", "50");

  private final SparkHome daemonJars = SparkHome.resolve("hadoop", "-Pdaemons");
  private final SparkHome spark = SparkHome.resolve("spark-yarn", "-Pyarn,s3");
  private final Path settings = Files.createDirectory(daemonJars.folder().resolve("conf"));
  private final List<Program> daemons = new ArrayList<>();
  private final int nameNodePort = Program.freePort();
  private final Relay relay = new Relay(nameNodePort);
  private Program dataNode;
  private boolean yarn;

  HadoopCluster() throws IOException {
    configure();
    IMPATIENT.forEach(LocalSpark.session().sparkContext().hadoopConfiguration()::set);
    daemon("hdfs.server.namenode.NameNode", "-format").ends(0);
    daemon("hdfs.server.namenode.NameNode").awaitOutput("NameNode RPC up");
    startDataNode();
  }

  private void configure() throws IOException {
    Configuration site = new Configuration(false);
    IMPATIENT.forEach(site::set);
    site.set("fs.defaultFS", direct().toString());
    site.set("hadoop.tmp.dir", daemonJars.folder() + "/data");
    site.set("dfs.heartbeat.interval", "1");
    site.set("dfs.datanode.hostname", HOST);
    site.set("yarn.nodemanager.hostname", HOST);
    site.set("yarn.resourcemanager.hostname", HOST);
    for (String address :
        List.of(
            "dfs.namenode.http-address",
            "dfs.datanode.address",
            "dfs.datanode.ipc.address",
            "dfs.datanode.http.address",
            "yarn.resourcemanager.address",
            "yarn.resourcemanager.admin.address",
            "yarn.resourcemanager.resource-tracker.address",
            "yarn.resourcemanager.scheduler.address",
            "yarn.resourcemanager.webapp.address",
            "yarn.nodemanager.address",
            "yarn.nodemanager.localizer.address",
            "yarn.nodemanager.webapp.address")) {
      site.set(address, HOST + ":" + Program.freePort());
    }
    site.set(
        "yarn.resourcemanager.scheduler.class",
        "org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler");
    site.set("yarn.resourcemanager.nodemanagers.heartbeat-interval-ms", "200");
    site.set("yarn.nodemanager.log-dirs", daemonJars.folder() + "/containers");
    site.set("yarn.nodemanager.vmem-check-enabled", "false");
    site.set("yarn.nodemanager.disk-health-checker.enable", "false");
    // Each file outranks only the defaults of its own part of Hadoop.
    for (String part : List.of("core", "hdfs", "yarn")) {
      try (OutputStream out = Files.newOutputStream(settings.resolve(part + "-site.xml"))) {
        site.writeXml(out);
      }
    }
  }

  private Program daemon(String name, Object... args) throws IOException {
    Program daemon =
        Program.start(
            daemonJars.folder(),
            Map.of("JAVA_HOME", System.getProperty("java.home")),
            Program.JAVA,
            List.of(Program.BRIEF_JVM.split(" ")),
            List.of(
                "-Xmx512m", "-Dlog4j2.level=INFO", "--add-opens=java.base/java.lang=ALL-UNNAMED"),
            List.of("-cp", settings + ":" + daemonJars.classPath(), "org.apache.hadoop." + name),
            List.of(args));
    daemons.add(daemon);
    return daemon;
  }

  /** The NameNode, without the relay. */
  URI direct() {
    return URI.create("hdfs://" + HOST + ":" + nameNodePort);
  }

  void startDataNode() throws IOException {
    dataNode = daemon("hdfs.server.datanode.DataNode");
    dataNode.awaitOutput("uccessfully sent block report");
  }

  void killDataNode() {
    dataNode.close();
  }

  /** Runs the packaged jar on YARN, under conf/yarn.conf made small and the job's own lines. */
  Program submit(String mode, List<String> args, List<String> lines) throws IOException {
    if (!yarn) {
      daemon("yarn.server.resourcemanager.ResourceManager").awaitOutput("Transitioned to active");
      daemon("yarn.server.nodemanager.NodeManager").awaitOutput("Registered with ResourceManager");
      yarn = true;
    }
    List<String> config = new ArrayList<>(Files.readAllLines(Path.of("conf/yarn.conf")));
    config.addAll(
        List.of(
            "spark.executor.memory = 600m",
            "spark.executor.cores = 2",
            "spark.executor.instances = 1",
            "spark.default.parallelism = 2",
            "spark.ui.enabled = false",
            "spark.yarn.jars = local:" + spark.classPath(),
            "spark.yarn.appMasterEnv.SPARK_LOCAL_IP = " + HOST,
            "spark.executorEnv.SPARK_LOCAL_IP = " + HOST,
            "spark.yarn.am.extraJavaOptions = " + Program.BRIEF_JVM,
            "spark.executor.extraJavaOptions = " + Program.BRIEF_JVM));
    config.addAll(lines);
    // A relative path, which the driver's own folder does not have.
    Files.write(spark.folder().resolve("job.conf"), config);
    return launch(
        Stream.concat(args.stream(), Stream.of("--config", "job.conf", "--deploy-mode", mode))
            .toList());
  }

  @Override
  public Program launch(List<String> args) throws IOException {
    return spark.launch(Map.of("HADOOP_CONF_DIR", settings.toString()), args.toArray());
  }

  @Override
  public String at(String path) {
    return "hdfs://" + HOST + ":" + relay.port() + "/" + path;
  }

  @Override
  public Relay relay() {
    return relay;
  }

  @Override
  public String change() {
    // Not "complete", which a client repeats until the DataNode has reported the block.
    return ".*(create|addBlock|rename2?|delete).{1,2}org.apache.hadoop.hdfs";
  }

  @Override
  public void close() throws IOException {
    system().close();
    relay.close();
    daemons.forEach(Program::close);
  }
}
