package rpdg.job.store;

import java.io.IOException;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.CreateTableWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputSource;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.SparkSources;
import rpdg.job.input.TableName;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Retries;
import rpdg.spark.storage.Storage;
import rpdg.spark.storage.StorageFaults;
import rpdg.terms.sql.Sql;

/**
 * A table of predictions that appears whole or not at all. A property marks it, and no other table
 * is replaced. Spark drops a table of plain files before it writes the new rows, so such a one is
 * written under another name and then renamed. Dropping it removes its folder, which therefore has
 * a {@link Manifest}.
 */
public final class OutputTable {
  private static final String MARK = "rpdg.command";
  private static final String COMMAND = "predict";
  private static final String OWN_CATALOG = "spark_catalog";

  private final SparkSession session;
  private final Storage storage;
  private final Retries retries;
  private final TableName name;
  private final boolean overwrite;
  private final @Nullable String format;
  private final boolean plainFiles;

  private OutputTable(
      SparkHandle spark, TableName name, @Nullable String format, boolean overwrite) {
    this.session = spark.session();
    this.storage = spark.storage();
    this.retries = storage.retries("write the table " + name);
    this.name = name;
    this.overwrite = overwrite;
    String first = name.parts().get(0);
    boolean named =
        name.parts().size() > 1 && session.conf().contains("spark.sql.catalog." + first);
    if ((named ? first : session.catalog().currentCatalog()).equalsIgnoreCase(OWN_CATALOG)) {
      this.format =
          Objects.requireNonNullElse(format, session.conf().get("spark.sql.sources.default"));
      this.plainFiles = SparkSources.isFiles(spark, this.format);
    } else {
      this.format = format;
      this.plainFiles = false;
    }
  }

  /**
   * Checks, before any work is done, that the table may be written.
   *
   * @param format null for the catalog's default
   */
  public static OutputTable claim(
      SparkHandle spark, TableName name, @Nullable String format, boolean overwrite) {
    OutputTable table = new OutputTable(spark, name, format, overwrite);
    table.attempt(
        () -> {
          table.recover();
          table.requireFree();
        });
    return table;
  }

  /** Writes the table. If that fails, the old one stays, or the next run puts it back. */
  public void write(Dataset<Row> rows) {
    attempt(
        () -> {
          if (plainFiles) {
            writeAndRename(rows);
          } else if (requireFree()) {
            writer(rows, name).replace();
          } else {
            writer(rows, name).create();
          }
        });
  }

  private void writeAndRename(Dataset<Row> rows) throws AnalysisException, IOException {
    TableName staging = name.withSuffix("_rpdg_" + UUID.randomUUID().toString().substring(0, 8));
    try {
      writer(rows, staging).create();
      manifest(staging).record();
      recover();
      if (requireFree()) {
        drop(previous());
        rename(name, previous());
      }
      rename(staging, name);
      drop(previous());
    } finally {
      drop(staging);
    }
  }

  private CreateTableWriter<Row> writer(Dataset<Row> rows, TableName table) {
    CreateTableWriter<Row> writer = rows.writeTo(table.sql()).tableProperty(MARK, COMMAND);
    if (InputSource.DELTA.equals(format)
        && Stream.of(rows.columns()).anyMatch(column -> column.matches("(?s).*[\\s,;{}()=].*"))) {
      // Without it, Delta refuses such names as probability_New York.
      writer = writer.tableProperty("delta.columnMapping.mode", "name");
    }
    return format == null ? writer : writer.using(format);
  }

  /** A run that was killed between its two renames left the last good table aside. */
  private void recover() {
    if (plainFiles && !exists(name) && isOurs(previous())) {
      rename(previous(), name);
    }
  }

  /** Returns whether there is a table to replace. */
  private boolean requireFree() throws IOException {
    if (!exists(name)) {
      return false;
    } else if (!isOurs(name)) {
      throw new BadInputException(
          "The table %s exists, and %s did not write it, so even --overwrite leaves it alone. Choose another --output-table."
              .formatted(name, COMMAND));
    } else if (!overwrite) {
      throw new BadInputException(
          "The table " + name + " exists. Replace it with --overwrite, or choose another.");
    } else if (plainFiles) {
      manifest(name).requireNothingForeign("The folder of the table " + name, "--output-table");
    }
    return true;
  }

  private Manifest manifest(TableName table) {
    // The table's own entry follows that of any column of this name.
    String folder =
        session.sql("DESCRIBE TABLE EXTENDED " + table.sql()).collectAsList().stream()
            .filter(row -> "Location".equals(row.get(0)))
            .reduce((column, entry) -> entry)
            .orElseThrow()
            .getString(1);
    return new Manifest(storage, storage.resolve(folder), COMMAND);
  }

  private boolean exists(TableName table) {
    return session.catalog().tableExists(table.sql());
  }

  private boolean isOurs(TableName table) {
    return exists(table)
        && session.sql("SHOW TBLPROPERTIES " + table.sql()).collectAsList().stream()
            .anyMatch(row -> MARK.equals(row.get(0)) && COMMAND.equals(row.get(1)));
  }

  private void rename(TableName from, TableName to) {
    session.sql("ALTER TABLE " + from.sql() + " RENAME TO " + Sql.name(to.last()));
  }

  private void drop(TableName table) {
    if (isOurs(table)) {
      session.sql("DROP TABLE " + table.sql());
    }
  }

  private TableName previous() {
    return name.withSuffix("_rpdg_old");
  }

  /** A step that Spark may refuse, as for a schema that does not exist. */
  private interface CatalogStep {
    void run() throws AnalysisException, IOException;
  }

  private void attempt(CatalogStep step) {
    retries.run(
        () -> {
          try {
            step.run();
          } catch (AnalysisException e) {
            throw new BadInputException(
                "Cannot write the table " + name + ": " + StorageFaults.reason(e), e);
          }
        });
  }
}
