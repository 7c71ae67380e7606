package rpdg.cluster;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import rpdg.testing.LocalSpark;

/** Moto's S3 on loopback. Its clients have a fixed endpoint and dummy keys, and look up nothing. */
final class S3Server implements RemoteStore {
  private static final String MOTO = "moto[s3]==5.2.7";

  /** The SDK's own switches. The cluster profile sets them for the tests' JVM. */
  private static final Map<String, String> NO_LOOKUPS =
      Map.of(
          "AWS_EC2_METADATA_DISABLED", "true",
          "AWS_REGION", "us-east-1",
          "AWS_DEFAULTS_MODE", "standard",
          "AWS_CONFIG_FILE", "/dev/null",
          "AWS_SHARED_CREDENTIALS_FILE", "/dev/null");

  private final SparkHome spark = SparkHome.resolve("spark-s3", "-Ps3");
  private final int port = Program.freePort();
  private final Relay relay = new Relay(port);
  private final Map<String, String> settings =
      Map.ofEntries(
          entry("fs.s3a.endpoint", "http://127.0.0.1:" + relay.port()),
          entry("fs.s3a.endpoint.region", "us-east-1"),
          entry("fs.s3a.cross.region.access.enabled", "false"),
          entry("fs.s3a.path.style.access", "true"),
          entry(
              "fs.s3a.aws.credentials.provider",
              "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider"),
          entry("fs.s3a.access.key", "dummy-access"),
          entry("fs.s3a.secret.key", "dummy-secret"),
          // Moto's server says "100 Continue" twice.
          entry("fs.s3a.connection.expect.continue", "false"),
          // So that a driver can be killed halfway through removing a folder.
          entry("fs.s3a.multiobjectdelete.enable", "false"),
          // So that the client gives up within a test's outage, and the job's retries are tried.
          entry("fs.s3a.attempts.maximum", "0"),
          entry("fs.s3a.retry.limit", "1"));
  private final Program moto;

  S3Server() throws IOException {
    assertThat(System.getenv())
        .as("the environment of mvn -Pcluster")
        .containsAllEntriesOf(NO_LOOKUPS);
    Path python = Program.BUILD.resolve("moto");
    if (!Files.exists(python.resolve("bin/pip"))) {
      Program.start(Program.BUILD, Map.of(), "python3", "-m", "venv", python).ends(0);
    }
    Program.start(
            Program.BUILD, Map.of(), python + "/bin/pip", "install", MOTO, "flask", "flask-cors")
        .ends(0);
    moto =
        Program.start(
            python, NO_LOOKUPS, python + "/bin/moto_server", "-H", "127.0.0.1", "-p", port);
    moto.awaitOutput("Running on");
    HttpURLConnection create =
        (HttpURLConnection)
            URI.create("http://127.0.0.1:" + port + "/bucket")
                .toURL()
                .openConnection(Proxy.NO_PROXY);
    create.setRequestMethod("PUT");
    assertThat(create.getResponseCode()).isEqualTo(HttpURLConnection.HTTP_OK);
    settings.forEach(LocalSpark.session().sparkContext().hadoopConfiguration()::set);
  }

  /** Lines of a configuration file. Containers do not inherit the environment. */
  List<String> settingsForYarn() {
    List<String> lines = new ArrayList<>();
    settings.forEach((key, value) -> lines.add("spark.hadoop." + key + " = " + value));
    for (String prefix : List.of("spark.yarn.appMasterEnv.", "spark.executorEnv.")) {
      NO_LOOKUPS.forEach((key, value) -> lines.add(prefix + key + " = " + value));
    }
    return lines;
  }

  @Override
  public Program launch(List<String> args) throws IOException {
    List<String> all = new ArrayList<>(args);
    settings.forEach((key, value) -> all.add("--conf=spark.hadoop." + key + "=" + value));
    return spark.launch(NO_LOOKUPS, all.toArray());
  }

  @Override
  public String at(String path) {
    return "s3a://bucket/" + path;
  }

  @Override
  public Relay relay() {
    return relay;
  }

  @Override
  public String change() {
    return "(PUT|DELETE) ";
  }

  @Override
  public void close() throws IOException {
    system().close();
    relay.close();
    moto.close();
  }
}
