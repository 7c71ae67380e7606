package rpdg.cli.flags;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rpdg.problem.BadInputException;

/** How the job is run. The launcher reads these too, since some must be set before a JVM starts. */
public final class JobFlags {
  /** The options that say nothing of a result, or may hold secrets. */
  public static final Set<String> NAMES =
      Set.of(
          "--config",
          "--master",
          "--conf",
          "--driver-memory",
          "--deploy-mode",
          "--verbose",
          "--status-file");

  private static final int LAST = 1000;

  @Option(
      names = "--config",
      order = LAST,
      paramLabel = "FILE",
      description = "A local file of 'option = value' lines. The command line wins.")
  @Nullable String config;

  @Option(
      names = "--master",
      order = LAST + 1,
      paramLabel = "URL",
      description = "Spark's master (local[*]).")
  private @Nullable String master;

  @Option(
      names = "--conf",
      order = LAST + 2,
      paramLabel = "K=V",
      description = "A setting of Spark. May be repeated.")
  private List<String> conf = new ArrayList<>();

  @Option(
      names = "--driver-memory",
      order = LAST + 3,
      paramLabel = "SIZE",
      description = "Such as 8g; read by the launcher (half the machine's memory in local mode).")
  @Nullable String driverMemory;

  @Option(
      names = "--deploy-mode",
      order = LAST + 4,
      paramLabel = "MODE",
      description = "client or cluster; read by the launcher.")
  @Nullable String deployMode;

  @Option(names = "--verbose", order = LAST + 5, description = "Show Spark's log.")
  private boolean verbose;

  @Option(
      names = "--status-file",
      order = LAST + 6,
      paramLabel = "PATH",
      description = "Write the exit code and any error here as JSON, on any Hadoop file system.")
  private @Nullable String statusFile;

  public @Nullable String statusFile() {
    return statusFile;
  }

  public boolean verbose() {
    return verbose;
  }

  /** Spark's settings, where a later one has replaced an earlier. */
  public Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>();
    for (String setting : conf) {
      int equals = setting.indexOf('=');
      if (equals < 1) {
        throw new BadInputException("--conf takes KEY=VALUE, and one of them has no key.");
      }
      settings.put(setting.substring(0, equals).strip(), setting.substring(equals + 1));
    }
    if (master != null) {
      settings.put("spark.master", master);
    }
    return settings;
  }
}
