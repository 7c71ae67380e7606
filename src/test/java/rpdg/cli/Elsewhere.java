package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import rpdg.terms.cell.VectorCells;
import rpdg.testing.BareService;
import rpdg.testing.LocalSpark;

/**
 * Holds a model that has left Spark to what {@code predict} wrote for the same rows.
 *
 * @param expected the rows of that output
 */
record Elsewhere(Path model, List<Map<String, String>> expected) {
  private static final String ROW = "row number";

  /** Runs predict, into a new folder within a scratch one. */
  static Elsewhere of(Path model, Path input, Path scratch) throws IOException {
    Path scored = Files.createTempDirectory(scratch, "scored");
    Cli.run("predict", "--model", model, "--input", input, "--output", scored).succeeded();
    return new Elsewhere(model, Cli.table(scored));
  }

  static Dataset<Row> csv(Path file, boolean typed) {
    return LocalSpark.session()
        .read()
        .options(
            Map.of(
                "header", "true", "escape", "\"", "multiLine", "true", "inferSchema", "" + typed))
        .csv(file.toString());
  }

  static String query(Path model, Database database) {
    return Cli.run(
            "export",
            "--model",
            model,
            "--format sql --table " + Database.TABLE,
            "--dialect",
            database.dialect())
        .succeeded()
        .out();
  }

  /** Checks the printed query in each database. */
  void checkQueries(Dataset<Row> table) throws SQLException {
    for (Database database : Database.all()) {
      check(database, query(model, database), table);
    }
  }

  /**
   * Checks the query of --output, whose script of tables may be run twice. Returns their number.
   */
  int checkFolder(Database database, Dataset<Row> table, Path scratch)
      throws IOException, SQLException {
    Path folder = Files.createTempDirectory(scratch, "sql [1] '");
    Cli.run(
            "export",
            "--model",
            model,
            "--table " + Database.TABLE,
            "--dialect",
            database.dialect(),
            "--output",
            folder)
        .succeeded();
    String script = Files.readString(folder.resolve("tables.sql"));
    for (String statement : (script + script).split(";\n", -1)) {
      if (!statement.isEmpty()) {
        database.execute(statement);
      }
    }
    check(database, Files.readString(folder.resolve("query.sql")), table);
    return (int) script.lines().filter(line -> line.startsWith("CREATE TABLE")).count();
  }

  void check(Database database, String query, Dataset<Row> table) throws SQLException {
    List<Row> numbered = new ArrayList<>();
    for (Row row : table.collectAsList()) {
      Object[] cells = new Object[row.size() + 1];
      Arrays.setAll(cells, at -> at < row.size() ? row.get(at) : Integer.valueOf(numbered.size()));
      numbered.add(RowFactory.create(cells));
    }
    StructType schema = table.schema().add(ROW, "int");
    database.load(schema, numbered, table.sparkSession().conf().get("spark.sql.session.timeZone"));
    List<Map<String, Object>> rows = database.query(query);
    assertThat(rows)
        .extracting(row -> row.get(ROW))
        .doesNotHaveDuplicates()
        .hasSameSizeAs(expected);
    for (Map<String, Object> row : rows) {
      Map<String, Object> added = new LinkedHashMap<>(row);
      added.keySet().retainAll(row.keySet().stream().skip(schema.size()).toList());
      compare(added, (Integer) row.get(ROW), schema.size() - 1, database.dialect() + " on " + row);
    }
  }

  /** Checks the class for services, without Spark on its class path. */
  void checkService(Dataset<Row> table) {
    checkService(new BareService(model)::predict, table);
  }

  /** It is given the table's own cells. */
  void checkService(
      Function<Map<String, Object>, Map<String, Object>> service, Dataset<Row> table) {
    List<Row> rows = table.collectAsList();
    assertThat(rows).hasSameSizeAs(expected);
    for (int at = 0; at < rows.size(); at++) {
      Map<String, Object> row = new HashMap<>();
      for (String name : table.columns()) {
        Object cell = rows.get(at).getAs(name);
        boolean many = cell instanceof Vector || cell instanceof scala.collection.Seq;
        row.put(name, many ? VectorCells.vector(cell).toArray() : cell);
      }
      compare(service.apply(row), at, row.size(), "the service on " + row);
    }
  }

  /** An added column may have given way to a feature of its name. */
  private void compare(Map<String, Object> added, int row, int inputs, String who) {
    List<String> names = expected.get(row).keySet().stream().skip(inputs).toList();
    assertThat(
            added.keySet().stream().map(name -> name.replaceFirst("^prediction_$", "prediction")))
        .as(who)
        .isNotEmpty()
        .containsExactlyElementsOf(names);
    Iterator<Object> cells = added.values().iterator();
    for (String name : names) {
      String cell = expected.get(row).get(name);
      Object actual = cells.next();
      if (names.size() > 1 && name.equals("prediction")) {
        assertThat(actual).as(who).hasToString(cell);
      } else {
        double number = Double.parseDouble(cell);
        assertThat((Double) actual).as("%s of %s", name, who).isCloseTo(number, within(1e-9));
      }
    }
  }
}
