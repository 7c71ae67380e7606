package rpdg.cli;

import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import rpdg.terms.cell.VectorCells;
import rpdg.testing.LocalSpark;
import rpdg.testing.Postgres;

/** What runs the SQL of one dialect. The tests share one of each. */
interface Database {

  /** The table that is scored, as --table names it. */
  String TABLE = "new_rows";

  String dialect();

  /** Replaces the {@link #TABLE}, and sets the session's time zone. */
  void load(StructType schema, List<Row> rows, String zone) throws SQLException;

  void execute(String statement) throws SQLException;

  /** The rows, each by its columns' names in their order. */
  List<Map<String, Object>> query(String select) throws SQLException;

  /** PostgreSQL is among them where it is installed. */
  static List<Database> all() {
    return Started.ALL;
  }

  /** All but Spark, which takes seconds to plan a long query. */
  static List<Database> others() {
    return all().subList(1, all().size());
  }

  /** Starts them when they are first needed. */
  final class Started {
    static final List<Database> ALL = new ArrayList<>();

    static {
      try {
        ALL.add(new SparkDatabase(LocalSpark.session().newSession()));
        Properties offline = new Properties();
        offline.setProperty("autoinstall_known_extensions", "false");
        ALL.add(new JdbcDatabase("duckdb", DriverManager.getConnection("jdbc:duckdb:", offline)));
        Postgres.start().ifPresent(server -> ALL.add(new JdbcDatabase("postgres", server)));
      } catch (IOException | SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    private Started() {}
  }

  /** A session of the tests' Spark. */
  record SparkDatabase(SparkSession spark) implements Database {
    @Override
    public String dialect() {
      return "spark";
    }

    @Override
    public void load(StructType schema, List<Row> rows, String zone) {
      spark.conf().set("spark.sql.session.timeZone", zone);
      // The optimiser would score a local table itself, and leave the generated code untried.
      spark
          .createDataFrame(
              JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(rows, 1), schema)
          .createOrReplaceTempView(TABLE);
    }

    /** The session has no warehouse, so a table becomes a view of the same query. */
    @Override
    public void execute(String statement) {
      spark.sql(
          statement.replaceFirst(
              "^CREATE TABLE IF NOT EXISTS (\\w+) USING parquet",
              "CREATE OR REPLACE TEMP VIEW $1"));
    }

    @Override
    public List<Map<String, Object>> query(String select) {
      List<Map<String, Object>> rows = new ArrayList<>();
      for (Row row : spark.sql(select).collectAsList()) {
        rows.add(new LinkedHashMap<>());
        for (int at = 0; at < row.size(); at++) {
          rows.get(rows.size() - 1).put(row.schema().fieldNames()[at], row.get(at));
        }
      }
      return rows;
    }
  }

  /** DuckDB or PostgreSQL, which take the same statements here. Cells go as parameters. */
  record JdbcDatabase(String dialect, Connection connection) implements Database {
    @Override
    public void load(StructType schema, List<Row> rows, String zone) throws SQLException {
      StringJoiner columns = new StringJoiner(", ");
      StringJoiner cells = new StringJoiner(", ");
      for (StructField field : schema.fields()) {
        String spark = field.dataType().simpleString();
        String type =
            Map.of(
                    "string",
                    "text",
                    "double",
                    "float8",
                    "timestamp",
                    "timestamptz",
                    "array<double>",
                    "float8[]",
                    "vector",
                    "float8[]",
                    "float",
                    "real")
                .getOrDefault(spark, spark.startsWith("time(") ? "time" : spark);
        columns.add('"' + field.name().replace("\"", "\"\"") + "\" " + type);
        cells.add("CAST(? AS " + type + ")");
      }
      execute("SET TimeZone = '%s'; DROP TABLE IF EXISTS %s".formatted(zone, TABLE));
      execute("CREATE TABLE %s (%s)".formatted(TABLE, columns));
      String values = String.join(", ", Collections.nCopies(rows.size(), "(" + cells + ")"));
      try (PreparedStatement insert =
          connection.prepareStatement("INSERT INTO " + TABLE + " VALUES " + values)) {
        int parameter = 0;
        for (Row row : rows) {
          for (int at = 0; at < row.size(); at++) {
            insert.setString(++parameter, row.isNullAt(at) ? null : text(row, at));
          }
        }
        insert.execute();
      }
    }

    private String text(Row row, int at) {
      Object cell = row.get(at);
      if (cell instanceof Vector || cell instanceof scala.collection.Seq) {
        String array = Arrays.toString(VectorCells.vector(cell).toArray());
        return dialect.equals("duckdb") ? array : array.replace('[', '{').replace(']', '}');
      }
      return (cell instanceof Timestamp time ? time.toInstant() : cell).toString();
    }

    @Override
    public void execute(String statement) throws SQLException {
      try (Statement own = connection.createStatement()) {
        own.execute(statement);
      }
    }

    @Override
    public List<Map<String, Object>> query(String select) throws SQLException {
      List<Map<String, Object>> rows = new ArrayList<>();
      try (Statement own = connection.createStatement();
          ResultSet result = own.executeQuery(select)) {
        while (result.next()) {
          Map<String, Object> row = new LinkedHashMap<>();
          for (int at = 1; at <= result.getMetaData().getColumnCount(); at++) {
            row.put(result.getMetaData().getColumnLabel(at), result.getObject(at));
          }
          rows.add(row);
        }
      }
      return rows;
    }
  }
}
