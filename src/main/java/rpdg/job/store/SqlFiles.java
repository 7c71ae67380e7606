package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import rpdg.job.export.SqlExport;
import rpdg.job.export.WeightTable;
import rpdg.job.export.WeightTable.WeightRow;
import rpdg.job.input.TableName;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EntitySpec;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.SqlDialect;

/**
 * A folder with a model's query, and a script that makes the tables which the query joins. A table
 * is named after its rows, so the script replaces nothing, and no query can meet another model's
 * weights.
 */
public final class SqlFiles {

  /** Where an output of train has these files, from which Python scores without a JVM. */
  private static final String FOLDER = "sql";

  private static final String INDEX = "export.json";

  // A greater model's files would cost each fit a second or more, so only export writes them.
  private static final int MOST_COEFFICIENTS = 300_000;
  private static final int MOST_COLUMNS = 1000;

  private static final int ROWS_AN_INSERT = 1000;
  private static final int MANY_LISTED = 5000;

  private final Storage storage;
  private final SqlDialect dialect;
  private final Path folder;

  /** Where the folder will be; null in an output of train, which may go anywhere. */
  private final @Nullable Path home;

  private final Map<String, WeightTable> tables = new LinkedHashMap<>();

  private SqlFiles(Storage storage, SqlDialect dialect, Path folder, @Nullable Path home) {
    this.storage = storage;
    this.dialect = dialect;
    this.folder = folder;
    this.home = home;
  }

  /**
   * Fills a folder that will be moved to {@code home}. It needs a session for effects that the
   * model does not hold.
   */
  public static SqlExport write(
      Storage storage,
      TrainedModel model,
      SqlDialect dialect,
      TableName table,
      Path folder,
      Path home)
      throws IOException {
    return new SqlFiles(storage, dialect, folder, home).write(model, table);
  }

  /** Adds DuckDB's files to an output of train, or else the reason why it has none. */
  static void addTo(Storage storage, TrainedModel model, Path output) throws IOException {
    Path folder = Storage.child(output, FOLDER);
    String reason = "The model is of LIBSVM rows or is very large, so train left its SQL out.";
    if (worthWriting(model)) {
      try {
        new SqlFiles(storage, SqlDialect.DUCKDB, folder, null)
            .write(model, new TableName(List.of("rpdg_rows")));
        return;
      } catch (BadInputException e) {
        reason = String.valueOf(e.getMessage());
      }
    }
    Json.write(storage, Storage.child(folder, INDEX), Json.versioned(Map.of("absent", reason)));
  }

  /**
   * Each column and each of an entity's effects lengthens the query, and each coefficient a table.
   */
  private static boolean worthWriting(TrainedModel model) {
    List<Variable> columns = model.preparation().predictors();
    int effects = model.preparation().entitySpecs().stream().mapToInt(EntitySpec::width).sum();
    return model.coefficients().nonZero() <= MOST_COEFFICIENTS
        && columns.size() + effects <= MOST_COLUMNS
        && columns.stream().noneMatch(each -> each.content() == Content.PAIRS);
  }

  /**
   * A query that needs no tables. It lists their rows, or reads them from the model's own files.
   */
  public static SqlExport alone(
      TrainedModel model, SqlDialect dialect, TableName table, Path output, Consumer<String> warn) {
    Path entities = Storage.child(output, EntityFiles.FOLDER);
    return SqlExport.of(
        model,
        dialect,
        table,
        weights -> {
          if (weights.held()) {
            if (weights.size() > MANY_LISTED) {
              warn.accept(
                  "The query lists %s for %s, which makes it slow. With --output they become a table."
                      .formatted(Words.count(weights.size(), "row"), Words.quote(weights.term())));
            }
            return weights.listed(dialect);
          } else if (dialect == SqlDialect.SPARK) {
            return weights.gathered(dialect, sparkFiles(entities));
          } else if (dialect == SqlDialect.DUCKDB && Storage.isLocal(entities)) {
            return weights.gathered(
                dialect,
                "read_parquet(%s)".formatted(dialect.literal(glob(entities) + "/*.parquet")));
          }
          throw dialect.cannot(
              "read the files that hold the effects of %s. Give --output, which writes them as a table"
                  .formatted(Words.quote(weights.term())));
        });
  }

  private SqlExport write(TrainedModel model, TableName table) throws IOException {
    SqlExport export = SqlExport.of(model, dialect, table, this::name);
    try (Writer out = storage.writer(Storage.child(folder, "query.sql"))) {
      out.write(export.query() + "\n");
    }
    try (Writer out = storage.writer(Storage.child(folder, "tables.sql"))) {
      for (Map.Entry<String, WeightTable> each : tables.entrySet()) {
        if (dialect == SqlDialect.POSTGRES) {
          writeInserts(each.getKey(), each.getValue(), out);
        } else {
          writeLoading(each.getKey(), each.getValue(), out);
        }
      }
    }
    Map<String, Object> index = new LinkedHashMap<>();
    index.put("dialect", dialect.name().toLowerCase(Locale.ROOT));
    index.put("table", table.parts());
    index.put(
        "columns",
        model.preparation().variables(false).stream().map(Variable::column).distinct().toList());
    index.put("added", export.added());
    index.put("tables", tables.keySet());
    Json.write(storage, Storage.child(folder, INDEX), Json.versioned(index));
    return export;
  }

  /** The hashes of the rows are added, so that their order does not count. */
  private String name(WeightTable table) {
    String name =
        inEntities(table)
            ? "rpdg_entities_" + (tables.size() + 1)
            : "rpdg_weights_%016x".formatted(table.rows().get().mapToLong(SqlFiles::hash).sum());
    tables.put(name, table);
    return name;
  }

  private static long hash(WeightRow row) {
    long hash = row.level().hashCode();
    for (double weight : row.weights()) {
      hash = new SplittableRandom(hash).nextLong() ^ Double.doubleToLongBits(weight);
    }
    return new SplittableRandom(hash).nextLong();
  }

  /** Whether the files beside the folder already have a table's rows. */
  private boolean inEntities(WeightTable table) {
    return home == null && !table.effects().isEmpty();
  }

  private void writeInserts(String name, WeightTable table, Writer out) throws IOException {
    out.write(
        "CREATE TABLE IF NOT EXISTS %s (%s TEXT COLLATE \"C\" PRIMARY KEY, %s FLOAT8);\n"
            .formatted(name, WeightTable.LEVEL, String.join(" FLOAT8, ", table.weights())));
    Iterator<WeightRow> rows = table.rows().get().iterator();
    while (rows.hasNext()) {
      StringJoiner values =
          new StringJoiner(
              ",\n", "INSERT INTO " + name + " VALUES\n", "\nON CONFLICT DO NOTHING;\n");
      for (int count = 0; count < ROWS_AN_INSERT && rows.hasNext(); count++) {
        values.add(rows.next().sql(dialect, false));
      }
      out.write(values.toString());
    }
    out.write("ANALYZE " + name + ";\n");
  }

  private void writeLoading(String name, WeightTable table, Writer out) throws IOException {
    String source;
    if (inEntities(table)) {
      source = table.gathered(dialect, duckdbFiles("../" + EntityFiles.FOLDER + "/*.parquet"));
    } else {
      String file = name + ".parquet";
      writeParquet(table, Storage.child(folder, file));
      source =
          dialect == SqlDialect.SPARK
              ? sparkFiles(Storage.child(Objects.requireNonNull(home), file))
              : duckdbFiles(file);
    }
    out.write(
        "CREATE TABLE IF NOT EXISTS %s%s AS SELECT * FROM %s;\n"
            .formatted(name, dialect == SqlDialect.SPARK ? " USING parquet" : "", source));
  }

  private void writeParquet(WeightTable table, Path file) throws IOException {
    StructType schema = new StructType().add(WeightTable.LEVEL, DataTypes.StringType, false);
    for (String weight : table.weights()) {
      schema = schema.add(weight, DataTypes.DoubleType, false);
    }
    new ParquetRows(schema, () -> table.rows().get().map(SqlFiles::internal).iterator())
        .write(storage, file);
  }

  private static InternalRow internal(WeightRow row) {
    Object[] cells = new Object[1 + row.weights().length];
    Arrays.setAll(
        cells,
        at -> at == 0 ? UTF8String.fromString(row.level()) : Double.valueOf(row.weights()[at - 1]));
    return new GenericInternalRow(cells);
  }

  private static String sparkFiles(Path path) {
    return "parquet." + SqlDialect.SPARK.identifier(Storage.literal(path));
  }

  /** A variable of the session can say where the folder has been moved to. */
  private String duckdbFiles(String relative) {
    return "read_parquet(coalesce(getvariable('rpdg_folder'), %s) || '/%s')"
        .formatted(dialect.literal(home == null ? "." : glob(home)), relative);
  }

  /** DuckDB takes every path for a pattern. */
  private static String glob(Path path) {
    return Storage.show(path).replaceAll("[*?\\[]", "[$0]");
  }
}
