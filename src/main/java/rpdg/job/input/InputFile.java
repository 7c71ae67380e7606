package rpdg.job.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.Storage;

/**
 * A file of an input. One rule lists them for every format.
 *
 * @param folders those that lead to it from the path that the user named
 */
public record InputFile(FileStatus status, List<Path> folders) {
  /** What Spark leaves out: markers, checksums, temporary files and uploads under way. */
  private static final Pattern HIDDEN = Pattern.compile("(?s)\\..*|_[^=]*|.*\\._COPYING_");

  /** The log of a table whose folder also holds the files of rows that were deleted. */
  private static final Map<String, String> LOGS =
      Map.of("_delta_log", InputSource.DELTA, ".hoodie", "hudi");

  /** The format of the table that a path is the folder of, if it is one with a log. */
  public static Optional<String> loggedFormat(Storage storage, String input) {
    Path path = storage.resolve(input);
    Retries retries = storage.retries("read " + input);
    return retries.get(
        () -> {
          FileSystem system = storage.fileSystem(path);
          if (system.exists(path) && system.getFileStatus(path).isDirectory()) {
            for (Map.Entry<String, String> log : LOGS.entrySet()) {
              if (system.exists(Storage.child(path, log.getKey()))) {
                return Optional.of(log.getValue());
              }
            }
          }
          return Optional.empty();
        });
  }

  /** The files with anything in them at or below a path or a glob, in order. Refuses none. */
  public static List<InputFile> list(Storage storage, String input) {
    Path path = storage.resolve(input);
    List<InputFile> files =
        storage.retries("read " + input).get(() -> list(storage.fileSystem(path), path, input));
    if (files.isEmpty()) {
      throw new BadInputException("No rows in " + input + ": it is empty.");
    }
    return files;
  }

  private static List<InputFile> list(FileSystem system, Path path, String input)
      throws IOException {
    List<FileStatus> roots = matches(system, path);
    if (roots.isEmpty()) {
      throw new BadInputException("The input " + input + " does not exist.");
    }
    List<InputFile> files = new ArrayList<>();
    for (FileStatus root : roots) {
      add(system, root, List.of(), files);
    }
    return files;
  }

  /** A path that exists is taken as it is, even if it could be a glob. */
  private static List<FileStatus> matches(FileSystem system, Path path) throws IOException {
    if (system.exists(path)) {
      return List.of(system.getFileStatus(path));
    }
    FileStatus[] found = system.globStatus(path);
    return found == null ? List.of() : visible(found);
  }

  private static void add(
      FileSystem system, FileStatus entry, List<Path> folders, List<InputFile> files)
      throws IOException {
    if (entry.isDirectory()) {
      FileStatus[] children = system.listStatus(entry.getPath());
      for (FileStatus child : children) {
        String format = LOGS.get(child.getPath().getName());
        if (format != null) {
          throw new BadInputException(
              "%s is a %s table, whose files may hold deleted rows. Name it alone, with --format %s."
                  .formatted(Storage.show(entry.getPath()), format, format));
        }
      }
      for (FileStatus child : visible(children)) {
        List<Path> below = new ArrayList<>(folders);
        if (child.isDirectory()) {
          below.add(child.getPath());
        }
        add(system, child, below, files);
      }
    } else if (entry.getLen() > 0) {
      files.add(new InputFile(entry, folders));
    }
  }

  private static List<FileStatus> visible(FileStatus[] entries) {
    return Arrays.stream(entries)
        .filter(entry -> !HIDDEN.matcher(entry.getPath().getName()).matches())
        .sorted()
        .toList();
  }

  public String name() {
    return Storage.show(status.getPath());
  }

  /** The folders such as {@code year=2024}, each of which gives a column. */
  List<Path> partitions() {
    return folders.stream().filter(folder -> folder.getName().indexOf('=') > 0).toList();
  }
}
