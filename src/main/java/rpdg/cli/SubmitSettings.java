package rpdg.cli;

import java.io.File;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;

/** Spark's settings for a command, which spark-submit must know before the driver's JVM starts. */
final class SubmitSettings {
  static final String MASTER = "spark.master";
  static final String MEMORY = "spark.driver.memory";
  private static final String DEPLOY_MODE = "spark.submit.deployMode";

  /** Linux takes no argument of more than 128 kB, and Base64 adds a third. */
  private static final int LARGEST_SENT_BYTES = 90_000;

  private final Map<String, String> given = new LinkedHashMap<>();
  private final Properties defaults = new Properties();
  private final @Nullable String config;
  private final String environmentScript;
  private boolean statusFile;

  /** Reads the site's folder of settings, the configuration file and the command line, in order. */
  SubmitSettings(String site, List<String> args) throws IOException {
    defaults.load(new StringReader(text(site, "spark-defaults.conf")));
    environmentScript = text(site, "spark-env.sh");
    config = ConfigLine.file(args);
    if (config != null && new File(config).isFile()) {
      ConfigLine.read(config, null, warning -> {}).forEach(this::take);
    }
    ConfigLine.of(args).forEach(this::take);
    require(
        MASTER,
        "local(-cluster)?(\\[.+])?|yarn|[a-z0-9]+://.+",
        "--master must be local[N], spark://HOST:PORT, yarn or k8s://URL");
    require(DEPLOY_MODE, "client|cluster", "--deploy-mode must be client or cluster");
    require(MEMORY, "(?i)\\d+[mgt]b?", "--driver-memory must be a size such as 800m or 8g");
    if (inClusterMode()) {
      given.put(ClusterMode.CONFIG, encodedConfig());
      if (onYarn()) {
        // YARN would repeat a run that ends with 2, 3 or 4.
        given.putIfAbsent("spark.yarn.maxAppAttempts", "1");
      }
      if (get("spark.driver.defaultJavaOptions").isEmpty()) {
        given.put("spark.driver.defaultJavaOptions", Sessions.VECTOR_OPTION);
      }
    }
  }

  /** The settings that the command adds to the site's. */
  Map<String, String> given() {
    return given;
  }

  /** The command's value, or else the site's; empty if neither has one. */
  String get(String key) {
    return given.getOrDefault(key, defaults.getProperty(key, "")).strip();
  }

  /** The options that the user or the site gives the driver's JVM, as text to search. */
  String javaOptions() {
    return String.join(
        " ",
        get("spark.driver.defaultJavaOptions"),
        get("spark.driver.extraJavaOptions"),
        environmentScript);
  }

  boolean isLocal() {
    return get(MASTER).isEmpty() || get(MASTER).startsWith("local");
  }

  boolean onYarn() {
    return get(MASTER).startsWith("yarn");
  }

  boolean inClusterMode() {
    return get(DEPLOY_MODE).equals("cluster");
  }

  /** Whether nothing will tell the user how the job has ended. */
  boolean endsUnseen() {
    return inClusterMode() && !onYarn() && !statusFile;
  }

  private void take(ConfigLine line) {
    switch (line.key()) {
      case "master" -> given.put(MASTER, line.value());
      case "deploy-mode" -> given.put(DEPLOY_MODE, line.value());
      case "driver-memory" -> given.put(MEMORY, line.value());
      case "status-file" -> statusFile = true;
      case "conf" -> {
        String[] setting = line.value().split("=", 2);
        if (setting.length == 2 && setting[0].startsWith("spark.")) {
          given.put(setting[0].strip(), setting[1]);
        }
      }
      default -> {}
    }
  }

  private void require(String key, String pattern, String rule) {
    given.remove(key, "");
    String value = given.get(key);
    if (value != null && !value.matches(pattern)) {
      throw new BadInputException(rule + ", not '" + value + "'.");
    }
  }

  /** A driver on another machine gets the file within a setting, which every manager passes on. */
  private String encodedConfig() throws IOException {
    if (config == null) {
      return ClusterMode.NO_CONFIG;
    }
    File file = new File(config);
    if (!file.isFile()) {
      throw new BadInputException(
          "In cluster mode, --config must name a readable file, not " + config + ".");
    } else if (file.length() > LARGEST_SENT_BYTES) {
      throw new BadInputException("In cluster mode, " + config + " may have at most 90,000 bytes.");
    }
    return Base64.getEncoder().encodeToString(Files.readAllBytes(file.toPath()));
  }

  /** A file of the site's folder; empty if there is no such folder or file. */
  private static String text(String site, String name) throws IOException {
    Path file = Path.of(site, name);
    return site.isEmpty() || !Files.isReadable(file)
        ? ""
        : new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }
}
