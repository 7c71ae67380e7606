package rpdg.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A PostgreSQL server on loopback, in a folder of its own, which ends with this JVM. */
public final class Postgres {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  /** PostgreSQL refuses to run as root. */
  private static final String OTHER_USER = "nobody";

  private final Path programs;
  private final Path folder;

  private Postgres(Path programs) throws IOException {
    this.programs = programs;
    folder = Files.createTempDirectory("rpdg-postgres");
  }

  /** Starts one, unless its programs are neither on the PATH nor where Debian puts them. */
  public static Optional<Connection> start() throws IOException, SQLException {
    Stream<File> path = Stream.of(System.getenv("PATH").split(File.pathSeparator)).map(File::new);
    Stream<File> debian =
        Stream.ofNullable(new File("/usr/lib/postgresql").listFiles())
            .flatMap(Stream::of)
            .map(each -> new File(each, "bin"));
    Optional<File> found =
        Stream.concat(debian, path)
            .filter(each -> new File(each, "postgres").canExecute())
            .findFirst();
    return found.isEmpty()
        ? Optional.empty()
        : Optional.of(new Postgres(found.get().toPath()).connect());
  }

  private Connection connect() throws IOException, SQLException {
    String password = UUID.randomUUID().toString();
    Files.writeString(folder.resolve("password"), password);
    if (ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(OTHER_USER));
    }
    // Under this locale, the server's own lower() knows only ASCII.
    run(
        "initdb",
        "-Ddata",
        "-Urpdg",
        "--auth=password",
        "--pwfile=password",
        "-EUTF8",
        "--locale=C",
        "--no-sync");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Runtime.getRuntime().addShutdownHook(new Thread(this::stop));
    run("pg_ctl", "start", "-Ddata", "-llog", "-o", "-h 127.0.0.1 -k '' -F -p " + port);
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres", "rpdg", password);
  }

  private void stop() {
    try {
      run("pg_ctl", "stop", "-Ddata", "-mimmediate");
      FileUtils.deleteDirectory(folder.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void run(String program, String... args) throws IOException {
    List<String> command =
        new ArrayList<>(
            ROOT
                ? List.of("setpriv", "--reuid=" + OTHER_USER, "--regid=65534", "--clear-groups")
                : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(args));
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.onExit().join().exitValue()).as(output).isZero();
  }
}
