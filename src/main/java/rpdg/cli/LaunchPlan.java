package rpdg.cli;

import com.sun.management.OperatingSystemMXBean;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;
import rpdg.problem.BadInputException;

/**
 * Decides how a command is started, for {@code submit/rpdg}. The script then replaces itself with
 * that process, so signals and the exit code need no relay. This runs before every command, so it
 * loads as little of Spark as it can.
 */
final class LaunchPlan {
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final String DEFAULT_HEAP = "SPARK_DRIVER_MEMORY";
  private static final String SUBMIT_OPTIONS = "SPARK_SUBMIT_OPTS";
  private static final Pattern COLLECTOR = Pattern.compile("Use\\w+GC");

  /**
   * What the script has found.
   *
   * @param jar as Spark gets it, which may be a URL
   * @param classPath the jar on this machine, and then Spark's
   * @param conf the folder that may hold log4j2.properties
   * @param archives the folder for class archives; empty if the user has none
   */
  record Installation(String jar, String classPath, Path conf, String archives) {
    String localJar() {
      return classPath.split(File.pathSeparator, 2)[0];
    }
  }

  private final Installation installation;
  private final Map<String, String> environment;
  private final Map<String, String> exports = new LinkedHashMap<>();
  private final SubmitSettings settings;
  private final String name;
  private final boolean rehearsal;
  private final Path sparkSubmit;

  LaunchPlan(Installation installation, Map<String, String> environment, List<String> args)
      throws IOException {
    this.installation = installation;
    name = args.isEmpty() ? "" : args.get(0);
    rehearsal = ClassArchive.isRehearsal(args);
    if (rehearsal) {
      // None of the user's settings of Spark or Hadoop applies, and this folder holds none.
      exports.putAll(Map.of("SPARK_CONF_DIR", installation.archives, DEFAULT_HEAP, "1g"));
    }
    this.environment = rehearsal ? Map.copyOf(exports) : environment;
    String home = variable("SPARK_HOME");
    String site =
        variable("SPARK_CONF_DIR").isEmpty() && !home.isEmpty()
            ? home + "/conf"
            : variable("SPARK_CONF_DIR");
    sparkSubmit = Path.of(home + "/bin/spark-submit");
    settings = new SubmitSettings(site, args);
  }

  /**
   * Takes the jar, the folders of {@link Installation} and the command's arguments. Writes the plan
   * to descriptor 3, or none if it has answered the command itself.
   */
  public static void main(String[] all) throws IOException {
    Installation installation =
        new Installation(all[0], System.getProperty("java.class.path"), Path.of(all[1]), all[2]);
    List<String> args = List.of(all).subList(3, all.length);
    try {
      LaunchPlan plan = new LaunchPlan(installation, System.getenv(), args);
      // A driver that the plan starts itself answers without a second JVM; see Launch.
      if (plan.usesSparkSubmit() || (args.size() <= 1 && !plan.rehearsal)) {
        answer(args).ifPresent(System::exit);
      }
      if (plan.settings.endsUnseen()) {
        System.err.println(
            "Warning: In cluster mode, this exit code tells only of the submission. See --status-file.");
      }
      byte[] script = plan.script().getBytes(System.getProperty("sun.jnu.encoding"));
      try (OutputStream out = new FileOutputStream("/dev/fd/3")) {
        out.write(script);
      }
    } catch (BadInputException e) {
      Console console = Console.standard();
      console.secrets().learn(args);
      console.fail("Error: " + e.getMessage());
      System.exit(SparkCommand.BAD_INPUT);
    }
  }

  private static OptionalInt answer(List<String> args) {
    try {
      return Main.answerWithoutSpark(Console.standard(), args);
    } catch (LinkageError e) {
      // Some builds of Spark leave it to spark-submit to find Hadoop's jars and their own.
      return OptionalInt.empty();
    }
  }

  /** Bash that exports the variables, and puts the command before the script's arguments. */
  String script() {
    List<String> command = command();
    StringBuilder script = new StringBuilder();
    exports.forEach((key, value) -> script.append("export " + key + "=" + quoted(value) + "\n"));
    script.append("set --");
    command.forEach(word -> script.append(' ').append(quoted(word)));
    return script.append(" \"$@\"").toString();
  }

  /** The words that the job's own arguments follow. */
  List<String> command() {
    List<String> command = new ArrayList<>();
    if (settings.inClusterMode() && settings.onYarn()) {
      command.addAll(List.of(JAVA, "-cp", installation.classPath, YarnFollower.class.getName()));
    }
    if (settings.isLocal() && variable(DEFAULT_HEAP).isEmpty()) {
      // In local mode the driver caches all the data. Spark's own settings outrank this variable.
      exports.put(DEFAULT_HEAP, halfOfMemory());
    }
    command.addAll(usesSparkSubmit() ? throughSparkSubmit() : throughSubmitClass());
    return command;
  }

  private boolean usesSparkSubmit() {
    return !variable("SPARK_HOME").isEmpty() && Files.isExecutable(sparkSubmit);
  }

  private List<String> throughSparkSubmit() {
    List<String> command = new ArrayList<>(List.of(sparkSubmit.toString()));
    List<String> options = javaOptions();
    // An archive holds only jars that lead the class path, and the user's own choice stands.
    List<String> archive =
        settings.get("spark.driver.extraClassPath").isEmpty() ? archiveOptions() : List.of();
    if (!archive.isEmpty()) {
      options.addAll(archive);
      command.addAll(List.of("--driver-class-path", installation.classPath));
    }
    options.replaceAll(option -> '"' + option.replaceAll("[\"\\\\]", "\\\\$0") + '"');
    exports.put(SUBMIT_OPTIONS, String.join(" ", options) + " " + variable(SUBMIT_OPTIONS));
    command.addAll(submitArguments());
    return command;
  }

  /** Starts the JVM that Spark's own launcher would. */
  private List<String> throughSubmitClass() {
    String hadoop = variable("HADOOP_CONF_DIR");
    String own = settings.given().getOrDefault("spark.driver.extraJavaOptions", "").strip();
    List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx" + heap()));
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
    command.addAll(javaOptions());
    command.addAll(archiveOptions());
    command.addAll(own.isEmpty() ? List.of() : List.of(own.split("\\s+")));
    command.add("-cp");
    command.add(installation.classPath + (hadoop.isEmpty() ? "" : File.pathSeparator + hadoop));
    command.add(Launch.class.getName());
    command.addAll(submitArguments());
    command.add("--");
    return command;
  }

  private List<String> submitArguments() {
    List<String> arguments = new ArrayList<>(List.of("--class", Main.class.getName()));
    settings
        .given()
        .forEach((key, value) -> arguments.addAll(List.of("--conf", key + "=" + value)));
    arguments.add(rehearsal ? installation.localJar() : installation.jar);
    return arguments;
  }

  private List<String> javaOptions() {
    // Spark 4 adds the module itself, and Spark 3.5 does not.
    List<String> options = new ArrayList<>(List.of(Sessions.VECTOR_OPTION));
    // A batch job wants throughput. The JVM refuses a second choice of collector.
    if (settings.isLocal() && !COLLECTOR.matcher(usersJavaOptions()).find()) {
      options.add("-XX:+UseParallelGC");
    }
    // In cluster mode this JVM only submits, and Spark's own log says how the application fares.
    if (!settings.inClusterMode()) {
      Path logging = installation.conf.resolve("log4j2.properties");
      options.add(
          Files.exists(logging) ? "-Dlog4j2.configurationFile=" + logging : "-Dlog4j2.level=OFF");
    }
    return options;
  }

  private List<String> archiveOptions() {
    if (installation.archives.isEmpty()
        || !settings.isLocal()
        || variable("RPDG_CLASS_ARCHIVE").equals("0")) {
      return List.of();
    }
    ClassArchive archive = new ClassArchive(installation);
    return rehearsal
        ? archive.rehearsalOptions()
        : archive.options(name, heap(), usersJavaOptions());
  }

  /** The JVM reads three variables itself, and so they apply even to a rehearsal. */
  private String usersJavaOptions() {
    return String.join(
        " ",
        settings.javaOptions(),
        variable(SUBMIT_OPTIONS),
        String.valueOf(System.getenv("JAVA_TOOL_OPTIONS")),
        String.valueOf(System.getenv("JDK_JAVA_OPTIONS")),
        String.valueOf(System.getenv("_JAVA_OPTIONS")));
  }

  /** The driver's heap, as the JVM's option spells it. */
  private String heap() {
    String size = settings.get(SubmitSettings.MEMORY);
    size = size.isEmpty() ? exports.getOrDefault(DEFAULT_HEAP, variable(DEFAULT_HEAP)) : size;
    return size.isEmpty()
        ? "1g"
        : size.matches("\\d+") ? size + "m" : size.replaceFirst("[bB]$", "");
  }

  /** Of the machine or the container, from 1 GB to the most that small pointers reach. */
  private static String halfOfMemory() {
    OperatingSystemMXBean system =
        (OperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
    long half = system.getTotalMemorySize() >> 21;
    return Math.max(1024, Math.min(half, ClassArchive.SMALL_POINTER_MEGABYTES)) + "m";
  }

  private String variable(String key) {
    return environment.getOrDefault(key, "");
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
