package rpdg.job.export;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.terms.cell.Words;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/**
 * Weights by a text, such as a level's key. In a database it has the columns {@link #columns}.
 *
 * @param term what it belongs to, for messages
 * @param rows each text once. Those of a table that is not {@code held} are read by Spark
 * @param effects the names under which {@code entities/} has its weights; none if it lacks them
 */
public record WeightTable(
    String term,
    int width,
    long size,
    Supplier<Stream<WeightRow>> rows,
    boolean held,
    List<String> effects) {

  public static final String LEVEL = "level";

  /** The most columns that a table has in PostgreSQL. */
  private static final int WIDEST = 1600;

  /** A text and its weights. */
  public record WeightRow(String level, double[] weights) {

    /** As one of a list of VALUES. In PostgreSQL, the first of them must name the weights' type. */
    public String sql(SqlDialect dialect, boolean first) {
      return Arrays.stream(weights)
          .mapToObj(weight -> first ? dialect.real(Sql.number(weight)) : Sql.number(weight))
          .collect(Collectors.joining(", ", "(" + dialect.literal(level) + ", ", ")"));
    }
  }

  /** Takes rows that may end before the last weights, which are then 0. */
  static WeightTable of(String term, int width, Map<String, double[]> rows) {
    return new WeightTable(
        term,
        width,
        rows.size(),
        () ->
            rows.entrySet().stream()
                .map(row -> new WeightRow(row.getKey(), Arrays.copyOf(row.getValue(), width))),
        true,
        List.of());
  }

  public List<String> weights() {
    return IntStream.rangeClosed(1, width).mapToObj(at -> "weight_" + at).toList();
  }

  public List<String> columns() {
    return Stream.concat(Stream.of(LEVEL), weights().stream()).toList();
  }

  void requireFit(SqlDialect dialect) {
    if (dialect == SqlDialect.POSTGRES && width >= WIDEST) {
      throw dialect.cannot(
          "hold the term %s, which has %s for each level"
              .formatted(Words.quote(term), Words.count(width, "weight")));
    }
  }

  /** A subquery that lists its rows. */
  public String listed(SqlDialect dialect) {
    StringJoiner values = new StringJoiner(",\n");
    rows.get().forEachOrdered(row -> values.add(row.sql(dialect, values.length() == 0)));
    return "(SELECT * FROM (VALUES\n%s\n) AS rpdg_listed(%s))"
        .formatted(values, String.join(", ", columns()));
  }

  /** A subquery that gathers its rows from a relation with the columns of {@code entities/}. */
  public String gathered(SqlDialect dialect, String entities) {
    StringJoiner columns = new StringJoiner(", ");
    columns.add(EntitySql.key(dialect, LEVEL) + " AS " + LEVEL);
    List<String> weights = weights();
    for (int at = 0; at < width; at++) {
      columns.add(
          "sum(CASE WHEN term = %s THEN effect END) AS %s"
              .formatted(dialect.literal(effects.get(at)), weights.get(at)));
    }
    return "(SELECT %s FROM %s WHERE %s GROUP BY 1)"
        .formatted(columns, entities, dialect.among("term", effects));
  }
}
