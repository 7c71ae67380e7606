package rpdg.terms.sql;

import java.util.Locale;

/** Pieces of Spark SQL, in which users' text stays text. {@link SqlDialect} has those of others. */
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

  /** A finite number with all its bits. Every dialect reads it, and none as a whole number. */
  public static String number(double value) {
    String text = Double.toString(value);
    return text.contains("E") ? text : text + "E0";
  }
}
