package rpdg.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.lang.reflect.InvocationTargetException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import rpdg.testing.LocalSpark;

/** Compiles a user's program against today's classes, and runs it on the tests' session. */
final class Javac {
  private Javac() {}

  /**
   * Calls the main method of the class {@code name}, which the source declares in no package.
   *
   * @param origin where the source is from. No two programs may share one, as it names their
   *     package
   */
  static void run(Path origin, String name, String source, String... args) throws Throwable {
    String in = "programs." + origin.toString().replaceAll("\\W", "_");
    // Spark's executors must find the program's classes too, so they go beside those of the tests.
    Path classes = Path.of(Javac.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    Path folder = Files.createDirectories(classes.resolve(in.replace('.', '/')));
    Path file = Files.writeString(folder.resolve(name + ".java"), "package " + in + "; " + source);

    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", file.toString());
    assertThat(code).as(errors.toString(StandardCharsets.UTF_8)).isZero();

    LocalSpark.session();
    try {
      Class.forName(in + "." + name).getMethod("main", String[].class).invoke(null, (Object) args);
    } catch (InvocationTargetException e) {
      throw e.getCause();
    }
  }
}
