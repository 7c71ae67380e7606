package rpdg.job.features;

import java.util.Collection;
import java.util.List;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import rpdg.job.input.InputFile;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputOptions.Format;
import rpdg.job.input.ParquetTable;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Table;
import rpdg.job.input.Words;
import rpdg.job.input.text.Compression;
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
      SparkHandle spark,
      String input,
      InputOptions options,
      Collection<String> expected,
      boolean wide) {
    Storage storage = spark.storage();
    List<InputFile> files = InputFile.list(storage, input);
    Broadcast<SerializedValue<SerializableConfiguration>> hadoop =
        SerializedValue.broadcast(spark, new SerializableConfiguration(storage.configuration()));
    Format stated = options.format();
    Format format =
        stated != null ? stated : format(TextFile.inspect(hadoop, files.get(0).status(), options));
    Table table;
    if (format == Format.PARQUET) {
      table = storage.retries("read " + input).get(() -> new ParquetTable(spark, input, files));
    } else {
      List<TextFile> text =
          EachFile.map(files, file -> TextFile.inspect(hadoop, file.status(), options));
      table =
          format == Format.CSV
              ? new CsvTable(spark, text, options, expected, wide)
              : new LibsvmTable(spark, text, options.limits());
    }
    if (table.columns().size() > options.limits().columns()) {
      throw new BadInputException(
          "%s has more than %s. If that is right, raise --max-columns."
              .formatted(input, Words.count(options.limits().columns(), "column")));
    }
    return table;
  }

  private static Format format(TextFile file) {
    String name = Compression.plainName(file.name());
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
