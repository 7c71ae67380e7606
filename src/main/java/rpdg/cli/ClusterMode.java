package rpdg.cli;

import java.util.Base64;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;

/** What passes between the launcher and a driver that runs on another machine. */
final class ClusterMode {
  /**
   * The launcher sets this to the configuration file in Base64, or to {@link #NO_CONFIG}. Spark
   * hides the value of a setting that has "secret" in its name.
   */
  static final String CONFIG = "spark.rpdg.secret.config";

  static final String NO_CONFIG = "-";

  /** What stands before the exit code in YARN's diagnostics. */
  static final String ENDING = "rpdg exit code ";

  private ClusterMode() {}

  /** Whether the launcher has given all the user's settings to spark-submit, on another machine. */
  static boolean submitted(SparkConf conf) {
    return conf.contains(CONFIG);
  }

  static Optional<byte[]> config() {
    return Optional.ofNullable(System.getProperty(CONFIG))
        .filter(text -> !text.equals(NO_CONFIG))
        .map(Base64.getDecoder()::decode);
  }

  /** Whether this is YARN's application master, which takes any exit of the JVM for a crash. */
  static boolean onYarn() {
    return "yarn".equals(System.getProperty("spark.master"))
        && "cluster".equals(System.getProperty("spark.submit.deployMode"));
  }

  /** YARN shows its message as the application's diagnostics, where the launcher finds the code. */
  static final class JobFailedException extends RuntimeException {
    private static final long serialVersionUID = 1;

    JobFailedException(int code, @Nullable String error) {
      super(ENDING + code + (error == null ? "." : ". " + error), null, false, false);
    }
  }
}
