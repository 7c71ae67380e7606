package rpdg.cli;

import java.net.URI;
import java.util.logging.LogManager;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.cli.flags.JobFlags;
import rpdg.problem.BadInputException;

/** Lends a command the caller's session, or starts one when it is first needed and stops it. */
final class Sessions implements AutoCloseable {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final URI LOG_SETTINGS = URI.create("classpath:rpdg/cli/log4j2.properties");
  private static final String LOOPBACK = "127.0.0.1";

  private @Nullable SparkSession session;
  private boolean started;

  private Sessions(@Nullable SparkSession session) {
    this.session = session;
  }

  static Sessions own() {
    return new Sessions(null);
  }

  static Sessions borrowed(SparkSession session) {
    return new Sessions(session);
  }

  SparkSession get(JobFlags flags, String command) {
    if (session == null) {
      session = start(settings(flags, command));
      started = true;
    }
    return session;
  }

  static SparkConf settings(JobFlags flags, String command) {
    SparkConf conf = new SparkConf();
    flags.settings().forEach(conf::set);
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
    }
    // Spark 4 gives executors the module itself, and Spark 3.5 does not.
    String options = conf.get(EXECUTOR_OPTIONS, "");
    if (!options.contains(VECTOR_MODULE)) {
      conf.set(EXECUTOR_OPTIONS, (options + " --add-modules=" + VECTOR_MODULE).strip());
    }
    return conf;
  }

  private static SparkSession start(SparkConf conf) {
    try {
      return SparkSession.builder().config(conf).getOrCreate();
    } catch (Exception e) {
      if (e instanceof SparkException || e instanceof IllegalArgumentException) {
        throw new BadInputException("Spark cannot start with these settings: " + e.getMessage(), e);
      }
      throw e;
    }
  }

  /** Silences Spark, unless the user asks for its log or has named logging settings. */
  void configureLogs(boolean verbose) {
    if (session != null) {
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
    if (started && session != null) {
      session.stop();
    }
  }
}
