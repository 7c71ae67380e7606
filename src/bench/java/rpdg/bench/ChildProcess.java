package rpdg.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/** A process that answers each line of JSON with another, and ends when its input does. */
final class ChildProcess implements AutoCloseable {
  static final ObjectMapper JSON = new ObjectMapper();

  private final Process process;

  ChildProcess(ProcessBuilder command) {
    try {
      process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A script of src/bench/python, run by the interpreter that {@code rpdg.python} names. */
  static ChildProcess python(String script) {
    ProcessBuilder command =
        new ProcessBuilder(System.getProperty("rpdg.python"), "-B", "src/bench/python/" + script);
    // Spark's tasks want one BLAS thread each, but these solvers may use every core.
    command.environment().remove("OPENBLAS_NUM_THREADS");
    return new ChildProcess(command);
  }

  JsonNode ask(Object request) {
    try {
      Writer requests = process.outputWriter(StandardCharsets.UTF_8);
      requests.write(JSON.writeValueAsString(request) + "\n");
      requests.flush();
      String answer = process.inputReader(StandardCharsets.UTF_8).readLine();
      if (answer == null) {
        throw new IOException("The child process ended on " + request);
      }
      return JSON.readTree(answer);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    process.getOutputStream().close();
    process.onExit().join();
  }
}
