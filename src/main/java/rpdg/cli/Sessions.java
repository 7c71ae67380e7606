package rpdg.cli;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import java.util.logging.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.cli.flags.JobFlags;
import rpdg.job.input.SparkHandle;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/** Lends a command the caller's session, or starts one when it is first needed and stops it. */
final class Sessions implements AutoCloseable {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  static final String VECTOR_OPTION = "--add-modules=" + VECTOR_MODULE;
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final URI LOG_SETTINGS = URI.create("classpath:rpdg/cli/log4j2.properties");
  private static final String JARS = "spark.jars";
  private static final String HIVE_CLASS = "/org/apache/spark/sql/hive/HiveExternalCatalog.class";
  private static final String LOOPBACK = "127.0.0.1";

  private @Nullable SparkHandle spark;
  private boolean started;

  private Sessions(@Nullable SparkHandle spark) {
    this.spark = spark;
  }

  static Sessions own() {
    return new Sessions(null);
  }

  static Sessions borrowed(SparkSession session) {
    return new Sessions(SparkHandle.of(session));
  }

  /** Takes whether the command may name tables. */
  SparkHandle get(JobFlags flags, String command, boolean catalog) {
    if (spark == null) {
      SparkConf conf = settings(new SparkConf(), flags, command);
      // As in Spark's shells. Without it, Spark does not ask the metastore of hive-site.xml.
      if (catalog && SparkSession.class.getResource(HIVE_CLASS) != null) {
        conf.setIfMissing("spark.sql.catalogImplementation", "hive");
      }
      SparkContext context = start(() -> SparkContext.getOrCreate(conf));
      spark =
          new SparkHandle(
              context, () -> start(() -> SparkSession.builder().config(conf).getOrCreate()));
      started = true;
    }
    return spark;
  }

  /** The file systems, even before Spark has started or if it cannot. */
  Storage storage(JobFlags flags, String command) {
    return spark != null
        ? spark.storage()
        : new Storage(
            SparkHadoopUtil.get().newConfiguration(settings(new SparkConf(), flags, command)));
  }

  /** Adds to what spark-submit has set. */
  static SparkConf settings(SparkConf conf, JobFlags flags, String command) {
    String submitted = conf.get(JARS, "");
    // Setting them again would bring back paths of the machine that the launcher ran on.
    if (!ClusterMode.submitted(conf)) {
      flags.settings().forEach(conf::set);
    }
    if (!submitted.isEmpty()) {
      conf.set(JARS, joined(submitted, conf.get(JARS)));
    }

    conf.setIfMissing("spark.master", "local[*]");
    conf.setIfMissing("spark.ui.showConsoleProgress", "false");
    // spark-submit names an application after its class, unless told otherwise.
    if (conf.get("spark.app.name", Main.class.getName()).equals(Main.class.getName())) {
      conf.setAppName("rpdg " + command);
    }
    if (conf.get("spark.master").matches("local(\\[.*)?")) {
      conf.setIfMissing("spark.ui.enabled", "false");
      conf.setIfMissing("spark.driver.host", LOOPBACK);
      conf.setIfMissing("spark.driver.maxResultSize", "0");
      // Tasks share objects with the driver, so they must not load the jar a second time.
      conf.set("spark.executor.userClassPathFirst", "false");
    }
    // A site's default is meant for classes that its users can register.
    conf.set("spark.kryo.registrationRequired", "false");
    // Spark 4 gives executors the module itself, and Spark 3.5 does not.
    String options = conf.get(EXECUTOR_OPTIONS, "");
    if (!options.contains(VECTOR_MODULE)) {
      conf.set(EXECUTOR_OPTIONS, (options + " " + VECTOR_OPTION).strip());
    }
    return conf;
  }

  /**
   * The jars that spark-submit lists, this one among them, and those of the user's that it lacks.
   * Spark refuses two files of one name, and spark-submit has made the paths absolute.
   */
  private static String joined(String submitted, String given) {
    Map<String, String> byName = new LinkedHashMap<>();
    for (String jar : (submitted + "," + given).split(",", -1)) {
      String name = jar.substring(jar.lastIndexOf('/') + 1).strip();
      if (!name.isEmpty() && !name.contains("*")) {
        byName.putIfAbsent(name.replace(" ", "%20"), jar.strip());
      }
    }
    return String.join(",", byName.values());
  }

  private static <T> T start(Supplier<T> starter) {
    try {
      return starter.get();
    } catch (Exception e) {
      if (e instanceof SparkException || e instanceof IllegalArgumentException) {
        throw new BadInputException("Spark cannot start with these settings: " + e.getMessage(), e);
      }
      throw e;
    }
  }

  /** Silences Spark, unless the user asks for its log or has named logging settings. */
  void configureLogs(boolean verbose) {
    if (spark != null) {
      return;
    }
    if (!verbose) {
      // The BLAS libraries log through the JDK.
      LogManager.getLogManager().reset();
    }
    boolean named =
        System.getProperty("log4j2.configurationFile") != null
            || System.getProperty("log4j.configurationFile") != null;
    if (verbose || !named) {
      System.setProperty("rpdg.log.level", verbose ? "info" : "off");
      // Spark loads its own settings when it first asks for a logger, so that must come first.
      new SparkConf(false).initializeLogIfNecessary(false, true);
      LoggerContext.getContext(false).setConfigLocation(LOG_SETTINGS);
    }
  }

  @Override
  public void close() {
    if (started && spark != null) {
      spark.context().stop();
    }
  }
}
