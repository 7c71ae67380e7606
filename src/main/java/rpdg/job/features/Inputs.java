package rpdg.job.features;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputOptions.Format;
import rpdg.job.input.ParquetTable;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.job.input.Words;
import rpdg.job.input.text.CsvTable;
import rpdg.job.input.text.EachFile;
import rpdg.job.input.text.LibsvmTable;
import rpdg.job.input.text.TextFile;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;

/** Opens a file, a folder or a glob as a table. */
final class Inputs {
  private Inputs() {}

  /** The names of columns that the input is expected to have help to find a header. */
  static Table open(
      SparkHandle spark, String input, InputOptions options, Collection<String> expected) {
    Storage storage = spark.storage();
    List<FileStatus> roots = new ArrayList<>();
    List<FileStatus> files = new ArrayList<>();
    try {
      Path path = storage.resolve(input);
      FileSystem system = storage.fileSystem(path);
      roots.addAll(matches(system, path));
      for (FileStatus root : roots) {
        addFiles(system, root, files);
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + input + ": " + e.getMessage(), e);
    }
    if (files.isEmpty()) {
      throw new BadInputException(
          roots.isEmpty()
              ? "The input " + input + " does not exist."
              : "No rows in " + input + ": it is empty.");
    }
    Broadcast<SerializedValue<SerializableConfiguration>> hadoop =
        SerializedValue.broadcast(spark, new SerializableConfiguration(storage.configuration()));
    Format stated = options.format();
    Format format =
        stated != null ? stated : format(TextFile.inspect(hadoop, files.get(0), options));
    Table table;
    if (format == Format.PARQUET) {
      table = new ParquetTable(spark, roots.stream().map(FileStatus::getPath).toList());
    } else {
      List<TextFile> text = EachFile.map(files, file -> TextFile.inspect(hadoop, file, options));
      table =
          format == Format.CSV
              ? new CsvTable(spark, text, options, expected)
              : new LibsvmTable(spark, text, options.limits());
    }
    if (table.columns().size() > options.limits().columns()) {
      throw new BadInputException(
          "%s has more than %s. If that is right, raise --max-columns."
              .formatted(input, Words.count(options.limits().columns(), "column")));
    }
    return table;
  }

  /** A path that exists is taken as it is, even if it could be a glob. */
  private static List<FileStatus> matches(FileSystem system, Path path) throws IOException {
    if (system.exists(path)) {
      return List.of(system.getFileStatus(path));
    }
    FileStatus[] found = system.globStatus(path);
    return found == null ? List.of() : visible(found);
  }

  private static void addFiles(FileSystem system, FileStatus entry, List<FileStatus> files)
      throws IOException {
    if (entry.isDirectory()) {
      for (FileStatus child : visible(system.listStatus(entry.getPath()))) {
        addFiles(system, child, files);
      }
    } else if (entry.getLen() > 0) {
      files.add(entry);
    }
  }

  /** Leaves out what Spark does: markers, checksums and temporary files. */
  private static List<FileStatus> visible(FileStatus[] entries) {
    return Arrays.stream(entries)
        .filter(entry -> !entry.getPath().getName().matches("\\..*|_[^=]*"))
        .sorted()
        .toList();
  }

  private static Format format(TextFile file) {
    String name = file.name().toLowerCase(Locale.ROOT).replaceFirst("\\.(gz|bz2|xz|zst)$", "");
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "csv", "tsv" -> Format.CSV;
      case "libsvm", "svm", "svmlight" -> Format.LIBSVM;
      case "parquet", "pq" -> Format.PARQUET;
      case "json", "jsonl", "orc", "avro" ->
          throw new BadInputException(
              file.name() + " is in a format that cannot be read. Use CSV, Parquet or LIBSVM.");
      default -> {
        if (file.isParquet()) {
          yield Format.PARQUET;
        }
        yield LibsvmTable.recognises(file) ? Format.LIBSVM : Format.CSV;
      }
    };
  }
}
