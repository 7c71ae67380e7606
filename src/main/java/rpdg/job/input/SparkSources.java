package rpdg.job.input;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.catalyst.parser.ParserInterface;
import org.apache.spark.sql.execution.datasources.DataSource;
import org.apache.spark.sql.execution.datasources.FileFormat;
import org.apache.spark.sql.execution.datasources.v2.FileDataSourceV2;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.StructField;
import rpdg.job.input.InputSource.InputKind;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.StorageFaults;
import rpdg.terms.cell.Words;

/** Opens what Spark reads for the job: tables, queries, and formats other than CSV and LIBSVM. */
public final class SparkSources {

  private SparkSources() {}

  public static Table table(SparkHandle spark, String name, Map<String, String> options) {
    return plannedTable(spark, name, options);
  }

  /** Has a program's rows stand for an input of this name. */
  public static void lend(SparkHandle spark, String name, Dataset<?> rows) {
    plan(
        spark,
        List.of(InputKind.PATH, name),
        "the rows",
        () -> new PlannedTable(rows.toDF(), name, false));
  }

  /** The rows that were lent under this name, if any were. */
  public static Optional<Table> lent(SparkHandle spark, String name) {
    return spark.opened(List.of(InputKind.PATH, name)).map(Table.class::cast);
  }

  public static Table query(SparkHandle spark, String text) {
    return plannedQuery(spark, text);
  }

  /** The files and folders of an input, as far as it has any. A path may be a glob. */
  public static List<Path> paths(SparkHandle spark, String input, InputSource source) {
    return switch (source.kind()) {
      case TABLE -> plannedTable(spark, input, source.options()).folders();
      case QUERY -> plannedQuery(spark, input).folders();
      case PATH ->
          spark
              .opened(List.of(InputKind.PATH, input))
              .map(PlannedTable::folders)
              .orElseGet(() -> source.paths(spark.storage(), input));
    };
  }

  private static PlannedTable plannedTable(
      SparkHandle spark, String name, Map<String, String> options) {
    String quoted = TableName.parse(name).sql();
    return plan(
        spark,
        List.of(quoted, options),
        "the table " + name,
        () -> new PlannedTable(spark.session().read().options(options).table(quoted), name));
  }

  private static PlannedTable plannedQuery(SparkHandle spark, String text) {
    return plan(
        spark,
        List.of(text),
        "the query's rows",
        () -> new PlannedTable(select(spark.session(), text), "The query"));
  }

  public static Table files(
      SparkHandle spark,
      String input,
      List<InputFile> files,
      String format,
      Map<String, String> options) {
    source(spark, format);
    String what = input + " as " + (format.equals(InputSource.PARQUET) ? "Parquet" : format);
    return open(spark, what, () -> new FileTable(spark, files, format, options));
  }

  /** Leaves the input's meaning to a source that is not just files. For JDBC it is the URL. */
  public static Table load(
      SparkHandle spark, String input, String format, Map<String, String> options) {
    DataFrameReader reader = spark.session().read().format(format).options(options);
    return plan(
        spark,
        List.of(input, format, options),
        input + " as " + format,
        () ->
            new PlannedTable(
                format.equals(InputSource.JDBC)
                    ? reader.option("url", input).load()
                    : reader.load(input),
                input));
  }

  /** Whether a format's rows are all that its files hold. Refuses one that Spark does not know. */
  public static boolean isFiles(SparkHandle spark, String format) {
    Class<?> source = source(spark, format);
    return FileFormat.class.isAssignableFrom(source)
        || FileDataSourceV2.class.isAssignableFrom(source);
  }

  private static Class<?> source(SparkHandle spark, String format) {
    SQLConf conf = spark.session().sessionState().conf();
    try {
      return DataSource.lookupDataSource(format, conf);
    } catch (Exception e) {
      throw new BadInputException(
          "Spark has no source named %s. It ships csv, libsvm, parquet, orc, json and jdbc; add the jars of another, such as avro or delta, with --conf spark.jars."
              .formatted(Words.quote(format)),
          e);
    }
  }

  /** Spark would run any other statement at once. */
  private static Dataset<Row> select(SparkSession session, String text) {
    String query = text.replaceFirst("[;\\s]+\\z", "");
    ParserInterface parser = session.sessionState().sqlParser();
    boolean wellFormed = false;
    try {
      parser.parsePlan(query);
      wellFormed = true;
      // Without the brackets, this would accept any statement that begins with a query.
      parser.parseQuery("(" + query + "\n)");
    } catch (ParseException e) {
      throw new BadInputException(
          wellFormed
              ? "--sql takes a query, such as SELECT, and no other statement."
              : "Cannot parse --sql: " + StorageFaults.reason(e),
          e);
    }
    Dataset<Row> rows = session.sql(query);
    requireNames(rows.queryExecution().analyzed().schema().fields(), SqlText.of(query));
    return rows;
  }

  /** Spark names a column without AS after its expression, and the model stores that name. */
  private static void requireNames(StructField[] columns, SqlText query) {
    for (int i = 0; i < columns.length; i++) {
      if (columns[i].metadata().contains("__autoGeneratedAlias")
          && query.hasLiteralIn(columns[i].name())) {
        throw new BadInputException(
            "Name column %s of --sql with AS. Its name would otherwise hold a literal, which may be a secret."
                .formatted(i + 1));
      }
    }
  }

  private static PlannedTable plan(
      SparkHandle spark, List<Object> source, String what, Retries.Access<PlannedTable> opener) {
    return spark.once(source, () -> open(spark, what, opener));
  }

  /** What Spark refuses while it opens a source is the user's to mend. */
  private static <T extends Table> T open(
      SparkHandle spark, String what, Retries.Access<T> opener) {
    try {
      return spark.storage().retries("read " + what).get(opener);
    } catch (BadInputException e) {
      throw e;
    } catch (Exception | AssertionError e) {
      if (e instanceof SparkThrowable
          || e instanceof AssertionError
          || e instanceof IllegalArgumentException
          || e instanceof SQLException) {
        throw new BadInputException("Cannot read " + what + ": " + StorageFaults.reason(e), e);
      }
      throw e;
    }
  }
}
