package rpdg.terms.sql;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Pieces of Spark SQL, in which users' text stays text. */
public final class Sql {
  private Sql() {}

  /** A column's name, in which dots and backticks mean nothing. */
  public static String name(String column) {
    return "`" + column.replace("`", "``") + "`";
  }

  /**
   * A column in the statement of an SQLTransformer. Spark replaces {@code ${...}} and {@code
   * __THIS__} even within backticks, so such a name is spelt as an escaped string.
   */
  public static String column(String column) {
    return column.contains("${") || column.contains("__THIS__")
        ? "struct(*)[" + literal(column) + "]"
        : name(column);
  }

  /** A string literal in which every character that could mean something is escaped. */
  public static String literal(String text) {
    StringBuilder literal = new StringBuilder("'");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean plain = Character.isLetterOrDigit(c) || " ?/#().,-:|+*[]^<>=!&".indexOf(c) >= 0;
      literal.append(plain ? c : String.format(Locale.ROOT, "\\u%04X", (int) c));
    }
    return literal.append('\'').toString();
  }

  /** A number, which fails the query with a text's expression unless it is finite. */
  public static String finite(String number, String cause) {
    return CellSql.let(
        "rpdg_number",
        number,
        "CASE WHEN abs(rpdg_number) <= %sD THEN rpdg_number ELSE raise_error(%s) END"
            .formatted(Double.MAX_VALUE, cause));
  }

  /** An array of some expression in each choice of one element from each of some arrays. */
  public static String combinations(List<String> arrays, Function<List<String>, String> body) {
    List<String> elements =
        IntStream.range(0, arrays.size()).mapToObj(at -> "rpdg_of" + at).toList();
    String sql = "array(" + body.apply(elements) + ")";
    for (int at = arrays.size() - 1; at >= 0; at--) {
      sql = "flatten(transform(%s, %s -> %s))".formatted(arrays.get(at), elements.get(at), sql);
    }
    return sql;
  }
}
