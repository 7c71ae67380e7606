package rpdg.cluster;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;

/** A folder with the jars of one Spark, on which the launcher runs a packaged jar. */
record SparkHome(Path folder, Path jar) {
  /** Has Maven resolve src/test/runtimes with the given options. */
  static SparkHome resolve(String name, String... options) throws IOException {
    Path list = Files.createDirectories(Program.BUILD).resolve(name + "-classpath.txt");
    Program.maven(
        List.of("-f", "src/test/runtimes/pom.xml", "dependency:build-classpath"),
        "-Dmdep.outputFile=" + list,
        List.of(options));
    return link(name, list);
  }

  /** Takes a file with a class path. */
  static SparkHome link(String name, Path list) throws IOException {
    Path folder = Program.BUILD.resolve(name);
    FileUtils.deleteDirectory(folder.toFile());
    Path jars = Files.createDirectories(folder.resolve("jars"));
    String[] all = Files.readString(list).strip().split(File.pathSeparator, -1);
    for (int i = 0; i < all.length; i++) {
      Files.createSymbolicLink(jars.resolve(i + ".jar"), Path.of(all[i]));
    }
    return new SparkHome(folder, Program.JAR);
  }

  String classPath() {
    return folder + "/jars/*";
  }

  /** Starts submit/rpdg in this folder. */
  Program launch(Map<String, String> environment, Object... args) throws IOException {
    Map<String, String> all = new HashMap<>(environment);
    all.putAll(
        Map.of(
            "SPARK_HOME",
            folder.toString(),
            "RPDG_JAR",
            jar.toString(),
            "RPDG_CLASS_ARCHIVE",
            "0"));
    return Program.start(
        folder,
        all,
        Path.of("submit/rpdg").toAbsolutePath(),
        List.of(args),
        List.of(
            "--driver-memory",
            "1g",
            "--conf",
            "spark.driver.extraJavaOptions=" + Program.BRIEF_JVM));
  }
}
