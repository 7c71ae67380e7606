package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringWriter;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import rpdg.testing.LocalSpark;

/** Compiles a user's program against today's classes, and runs it on the tests' session. */
final class Javac {
  private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

  /** Shared, so that Spark's jars are opened once. */
  private static final StandardJavaFileManager FILES =
      COMPILER.getStandardFileManager(null, null, StandardCharsets.UTF_8);

  private Javac() {}

  /**
   * Calls the main method of the class {@code name}, which the source declares in no package.
   *
   * @param origin the file that the source is from, after which its package is named
   */
  static void run(Path origin, String name, String source, String... args) throws Throwable {
    String in = "programs." + origin.toString().replaceAll("\\W", "_");
    // Spark's executors must find the program's classes too, so they go beside those of the tests.
    Path classes = Path.of(Javac.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path folder = Files.createDirectories(classes.resolve(in.replace('.', '/')));
    Path file = Files.writeString(folder.resolve(name + ".java"), "package " + in + "; " + source);

    StringWriter errors = new StringWriter();
    boolean compiled =
        COMPILER
            .getTask(
                errors, FILES, null, List.of("-proc:none"), null, FILES.getJavaFileObjects(file))
            .call();
    assertThat(compiled).as("%s", errors).isTrue();

    LocalSpark.session();
    try {
      Class.forName(in + "." + name).getMethod("main", String[].class).invoke(null, (Object) args);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
