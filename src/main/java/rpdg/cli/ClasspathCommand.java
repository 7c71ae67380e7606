package rpdg.cli;

import java.io.File;
import java.net.URISyntaxException;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

/** The class path for a program that uses the library. */
@Command(
    name = "classpath",
    description = "Prints one absolute Java class path: this jar and Spark.",
    footer = "  java -cp \"$(rpdg classpath):.\" MyProgram")
final class ClasspathCommand {
  static String classPath() throws URISyntaxException {
    File jar = new File(Main.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Stream<File> spark =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .map(File::new);
    return Stream.concat(Stream.of(jar), spark)
        .map(File::getAbsolutePath)
        .distinct()
        .collect(Collectors.joining(File.pathSeparator));
  }
}
