package rpdg.cli;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.ObjectName;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.network.util.JavaUtils;
import rpdg.cli.LaunchPlan.Installation;
import rpdg.problem.BadInputException;

/**
 * Loading Spark's classes takes seconds, so the driver maps them from an archive. There is one for
 * each Java and class path. The first training run that succeeds writes it before it ends.
 */
final class ClassArchive {
  /** Above this heap the JVM uses wider pointers, and an archive fits only one width. */
  static final long SMALL_POINTER_MEGABYTES = 31 << 10;

  /** Names the archive that the driver is to write. */
  private static final String WANTED = "rpdg.classArchive";

  private static final int KEPT = 3;

  /** Several times an archive's size, since the JVM ends itself if the disk fills as it writes. */
  private static final long ROOM_BYTES = 512L << 20;

  /** With these options, a JVM that records classes may refuse to start, or suit no other run. */
  private static final Pattern UNFIT_TO_RECORD =
      Pattern.compile("agent|-Xshare|-Xrun|-Xbootclasspath|-module|Archive|Compressed|UseZGC");

  private static final Pattern LISTED_CLASS = Pattern.compile("--([\\w.$]+)/");

  private final File file;
  private final File jar;

  ClassArchive(Installation installation) {
    String java = System.getProperty("java.home") + System.getProperty("java.vm.version");
    String name = Integer.toHexString((java + installation.classPath()).hashCode());
    file = new File(installation.archives(), name + ".jsa");
    jar = new File(installation.localJar());
  }

  /** The JVM's options that use the archive, or that have this run write it, or none. */
  List<String> options(String command, String heap, String usersOptions) {
    if (file.lastModified() > jar.lastModified()) {
      // The JVM passes over an archive that no longer fits.
      return file.length() == 0
          ? List.of()
          : List.of("-XX:SharedArchiveFile=" + file, "-Xshare:auto", "-Xlog:cds*=off");
    }
    boolean records =
        (command.equals("train") || command.equals("retrain"))
            && JavaUtils.byteStringAsMb(heap) <= SMALL_POINTER_MEGABYTES
            && !UNFIT_TO_RECORD.matcher(usersOptions).find()
            && canBeWritten();
    return records ? recording() : List.of();
  }

  /** The options for a rehearsal, which writes the archive anew. */
  List<String> rehearsalOptions() {
    return canBeWritten() ? recording() : List.of();
  }

  private List<String> recording() {
    return List.of("-XX:+RecordDynamicDumpInfo", "-Xlog:cds*=off", "-D" + WANTED + "=" + file);
  }

  /** It extends the JDK's own archive, which not every JDK has. */
  private boolean canBeWritten() {
    File folder = file.getParentFile();
    return System.getProperty("java.vm.info", "").contains("sharing")
        && folder.canWrite()
        && folder.getUsableSpace() >= ROOM_BYTES;
  }

  /** Whether the command asks only for the archive, as when an image is built. */
  static boolean isRehearsal(List<String> args) {
    return args.equals(List.of("archive-classes"));
  }

  /** Has a few rows trained on, to load the classes that a user's run would. */
  static int rehearse(ToIntFunction<List<String>> command) throws IOException {
    if (System.getProperty(WANTED) == null) {
      throw new BadInputException(
          "No class archive can be written. That takes submit/rpdg, a JDK that shares its own classes, and 512 MB in a folder of your own; see XDG_CACHE_HOME.");
    }
    StringBuilder rows = new StringBuilder("x,level,day,label\n");
    for (int i = 1; i <= 200; i++) {
      rows.append(
          i % 17 + ".5,l" + i % 3 + ",2024-01-" + (i % 19 + 10) + ",c" + i * i % 5 / 3 + "\n");
    }
    Path work = Files.createTempDirectory("rpdg");
    try {
      Path input = Files.writeString(work.resolve("rows.csv"), rows);
      return command.applyAsInt(
          List.of(
              "train",
              "--input=file:" + input,
              "--reg-param=0.01",
              "--output=file:" + work.resolve("model")));
    } finally {
      FileUtils.deleteQuietly(work.toFile());
    }
  }

  /** Writes the archive if the launcher has asked for it. Returns false if that failed. */
  static boolean writeIfWanted(Console console) {
    String wanted = System.getProperty(WANTED);
    if (wanted == null) {
      return true;
    }
    console.note("Archiving the loaded classes, once, so that later runs start sooner.");
    Path archive = Path.of(wanted);
    Path part = Path.of(wanted + "." + ProcessHandle.current().pid());
    try {
      // If the attempt fails, this empty archive keeps later runs from repeating it.
      Files.move(Files.write(part, new byte[0]), archive, StandardCopyOption.ATOMIC_MOVE);
      dump(part);
      Files.move(part, archive, StandardCopyOption.ATOMIC_MOVE);
      try (Stream<Path> all = Files.list(archive.getParent())) {
        all.map(Path::toFile)
            .sorted(Comparator.comparingLong(File::lastModified).reversed())
            .skip(KEPT)
            .forEach(FileUtils::deleteQuietly);
      }
      return true;
    } catch (IOException | JMException | JMRuntimeException e) {
      console.warn("The classes were not archived: " + ExceptionUtils.getRootCauseMessage(e));
      return false;
    }
  }

  /** The JVM could dump at its exit instead, but would then do so after a failure or a help too. */
  private static void dump(Path file) throws JMException {
    LISTED_CLASS.matcher(jcmd("vmClassHierarchy")).results().forEach(name -> link(name.group(1)));
    PrintStream results = System.out;
    // The JDK announces the dump there.
    System.setOut(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    try {
      jcmd("vmCds", "dynamic_dump", "\"" + file + "\"");
    } finally {
      System.setOut(results);
    }
  }

  /** Java 17 leaves out the classes that are loaded but not linked, which are a fifth of them. */
  @SuppressWarnings("ReturnValueIgnored") // Reflection links a class without initialising it.
  private static void link(String name) {
    try {
      Class.forName(name, false, ClassLoader.getSystemClassLoader()).getConstructors();
    } catch (ClassNotFoundException | LinkageError e) {
      // It was generated, or refers to an optional library. Later runs load it as this one did.
    }
  }

  /** Runs a diagnostic command of this JVM, and returns its output. */
  private static String jcmd(String operation, String... arguments) throws JMException {
    return (String)
        ManagementFactory.getPlatformMBeanServer()
            .invoke(
                new ObjectName("com.sun.management:type=DiagnosticCommand"),
                operation,
                new Object[] {arguments},
                new String[] {String[].class.getName()});
  }
}
