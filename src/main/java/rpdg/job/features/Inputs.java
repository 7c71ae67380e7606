package rpdg.job.features;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import rpdg.job.formula.Formula;
import rpdg.job.input.InputFile;
import rpdg.job.input.InputOptions;
import rpdg.job.input.InputSource;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.job.input.Table;
import rpdg.job.input.UnnamedCellException;
import rpdg.job.input.text.Compression;
import rpdg.job.input.text.CsvTable;
import rpdg.job.input.text.EachFile;
import rpdg.job.input.text.LibsvmTable;
import rpdg.job.input.text.TextFile;
import rpdg.option.InputEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;

/** Opens files, a table or a query. */
final class Inputs {
  private Inputs() {}

  /**
   * Hands an input to a reader, and releases it if that fails. It is opened again, at the full
   * width of its header, if a row turns out to need that.
   *
   * @param expected names of columns that it should have, which help to find a header
   */
  static <T> T read(
      SparkHandle spark,
      String input,
      InputOptions options,
      Collection<String> expected,
      Function<Table, T> reader) {
    try {
      return read(open(spark, input, options, expected, false), reader);
    } catch (UnnamedCellException e) {
      return read(open(spark, input, options, expected, true), reader);
    }
  }

  private static <T> T read(Table table, Function<Table, T> reader) {
    try {
      return reader.apply(table);
    } catch (Throwable failure) {
      table.release();
      throw failure;
    }
  }

  /** The same for the input that the options of a fit name. */
  static <T> T readForTraining(
      SparkHandle spark, InputOptions options, Function<Columns, T> reader) {
    String input = options.input();
    List<String> label = Formula.labelColumns(options.given());
    return read(
        spark,
        input,
        options,
        label,
        table -> reader.apply(new Columns(spark, table, input, options, table.columns())));
  }

  private static Table open(
      SparkHandle spark,
      String input,
      InputOptions options,
      Collection<String> expected,
      boolean wide) {
    Table table =
        switch (options.source().kind()) {
          case TABLE -> SparkSources.table(spark, input, options.source().options());
          case QUERY -> SparkSources.query(spark, input);
          case PATH ->
              SparkSources.lent(spark, input)
                  .orElseGet(() -> path(spark, input, options, expected, wide));
        };
    int most = options.given().get(InputEntries.MAX_COLUMNS);
    if (table.columns().size() > most) {
      throw new BadInputException(
          "%s has more than %s. If that is right, raise --max-columns."
              .formatted(input, Words.count(most, "column")));
    }
    return table;
  }

  private static Table path(
      SparkHandle spark,
      String input,
      InputOptions options,
      Collection<String> expected,
      boolean wide) {
    Storage storage = spark.storage();
    InputSource source = options.source();
    String stated =
        source.format() != null
            ? source.format()
            : InputFile.loggedFormat(storage, input).orElse(null);
    if (stated != null && !InputSource.isText(stated) && !SparkSources.isFiles(spark, stated)) {
      return SparkSources.load(spark, input, stated, source.options());
    }
    List<InputFile> files = InputFile.list(storage, input);
    Broadcast<SerializedValue<SerializableConfiguration>> hadoop =
        SerializedValue.broadcast(spark, new SerializableConfiguration(storage.configuration()));
    Function<InputFile, TextFile> inspect =
        file -> TextFile.inspect(hadoop, file.status(), options);
    String format = stated != null ? stated : format(files.get(0), inspect);
    if (!InputSource.isText(format)) {
      return SparkSources.files(spark, input, files, format, source.options());
    } else if (!source.options().isEmpty()) {
      throw new BadInputException(
          "--read-option has no meaning for %s, which is read as %s.".formatted(input, format));
    }
    List<TextFile> text = EachFile.map(files, inspect);
    return format.equals(InputSource.CSV)
        ? new CsvTable(spark, text, options, expected, wide)
        : new LibsvmTable(spark, text, options.given().get(InputEntries.MAX_FEATURES));
  }

  private static String format(InputFile file, Function<InputFile, TextFile> inspect) {
    String name = Compression.plainName(file.name());
    String ending = name.substring(name.lastIndexOf('.') + 1);
    return switch (ending) {
      case "csv", "tsv" -> InputSource.CSV;
      case "libsvm", "svm", "svmlight" -> InputSource.LIBSVM;
      case "parquet", "pq" -> InputSource.PARQUET;
      case "json", "jsonl", "ndjson" -> "json";
      case "orc", "avro" -> ending;
      default -> {
        TextFile text = inspect.apply(file);
        if (text.isParquet()) {
          yield InputSource.PARQUET;
        }
        yield LibsvmTable.recognises(text) ? InputSource.LIBSVM : InputSource.CSV;
      }
    };
  }
}
