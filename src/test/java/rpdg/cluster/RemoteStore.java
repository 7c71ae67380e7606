package rpdg.cluster;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import rpdg.testing.LocalSpark;

/** A file system on loopback, which the tests' own session can reach too. */
interface RemoteStore extends AutoCloseable {
  /** The address of a path. */
  String at(String path);

  Relay relay();

  /** What the relay shows of a request that changes the store, up to the path. */
  String change();

  /** Starts the packaged jar in local mode, with the settings for this store. */
  Program launch(List<String> args) throws IOException;

  @Override
  void close() throws IOException;

  default FileSystem system() throws IOException {
    return new Path(at(""))
        .getFileSystem(LocalSpark.session().sparkContext().hadoopConfiguration());
  }

  default String upload(java.nio.file.Path local, String path) throws IOException {
    // S3A's own copyFromLocalFile takes another client, which moto's server confuses.
    FileUtil.copy(local.toFile(), system(), new Path(at(path)), false, system().getConf());
    return at(path);
  }

  /** Gives their address, and leaves local mode's model of them in the folder, as "expected". */
  default String uploadTwoNights(java.nio.file.Path folder) throws IOException {
    java.nio.file.Path rows = folder.resolve("input");
    Nights.write(rows, 1, 0);
    Nights.write(rows, 2, 0);
    Nights.runLocally(Nights.command("train", rows, "--output", folder.resolve("expected")));
    return upload(rows, "input");
  }

  default String read(String path) throws IOException {
    try (FSDataInputStream in = system().open(new Path(at(path)))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** How many rows a folder of CSV files holds. */
  default long rows(String folder) {
    return LocalSpark.session().read().option("header", true).csv(at(folder)).count();
  }

  /** A registry's current version. */
  default String current(String registry) throws IOException {
    return registry + "/" + read(registry + "/current").strip();
  }

  default List<String> list(String folder) throws IOException {
    return Stream.of(system().listStatus(new Path(at(folder))))
        .map(entry -> entry.getPath().getName())
        .sorted()
        .toList();
  }
}
