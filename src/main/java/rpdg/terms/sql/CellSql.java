package rpdg.terms.sql;

import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Collectors;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Words;

/**
 * What {@link Cells} does to a column's cells, in Spark SQL. Every type of column is read through
 * its text, and whatever could come out otherwise than in {@code predict} raises an error.
 */
public record CellSql(String name, Cells cells) {
  /** The trimmed text of the cell, within the expression that {@link #unlessMissing} is given. */
  static final String TEXT = "rpdg_text";

  private static final String SPACES = "[\\x00-\\x20\\p{Z}\\uFEFF]+";

  Spelling spelling() {
    return cells.spelling();
  }

  String column() {
    return Sql.column(name);
  }

  /** An expression in {@link #TEXT}, or {@code gap} for a missing cell. */
  String unlessMissing(String gap, String otherwise) {
    String text =
        "regexp_replace(CAST(%s AS STRING), %s, '')"
            .formatted(column(), Sql.literal("^" + SPACES + "|" + SPACES + "\\z"));
    String missing = "%s IS NULL OR %s".formatted(TEXT, among(TEXT, cells.missingWords()));
    if (cells.sentinels().length > 0) {
      String number = plainNumber(rewrite(TEXT, Cells.WHOLE_WITH_COMMA, "$1"));
      missing +=
          Arrays.stream(cells.sentinels())
              .mapToObj(sentinel -> sentinel + "D")
              .collect(Collectors.joining(", ", " OR " + number + " IN (", ")"));
    }
    return let(TEXT, text, "CASE WHEN %s THEN %s ELSE %s END".formatted(missing, gap, otherwise));
  }

  /** Whether the column has one of the types that a pattern matches. */
  String typed(String types) {
    return matches("typeof(" + column() + ")", types);
  }

  /** Fails the query. The cause completes the sentence "Column 'a' ...". */
  public String error(String cause) {
    return "raise_error(%s)"
        .formatted(Sql.literal("Column " + Words.quote(name) + " " + cause + "."));
  }

  /** The text as {@link Spelling#plain} writes it, for the forms that stay text. */
  String plain() {
    Spelling spelling = spelling();
    String form = spelling.form().pattern();
    return switch (spelling.form()) {
      case AMOUNT ->
          "CASE WHEN %s = %s THEN %s ELSE %s END"
              .formatted(
                  rewrite(TEXT, form, "$1$3"),
                  Sql.literal(spelling.unit()),
                  rewrite(TEXT, form, "$2"),
                  TEXT);
      case MONTH_NAME -> rewrite(TEXT, form, "1 $1 $2");
      case YEAR_MONTH -> rewrite(TEXT, form, "$0-01");
      case DASHED_DATE -> rewrite(TEXT, form, "$1/$2/$3");
      // Spark writes a double of eight digits with an exponent.
      case DIGIT_DATE ->
          rewrite(
              "coalesce(CAST(try_cast(%s AS DECIMAL(12, 3)) AS STRING), %s)"
                  .formatted(plainNumber(TEXT), TEXT),
              form,
              "$1-$2-$3");
      case PLAIN, THOUSANDS_POINTS, LETTER_CODES, CLOCK, SERIAL_DATE, EPOCH_SECONDS -> TEXT;
    };
  }

  /** What {@link Numbers#plain} gives, or null. */
  static String plainNumber(String text) {
    return "CASE WHEN %s THEN try_cast(%s AS DOUBLE) END"
        .formatted(matches(text, Numbers.PLAIN), text);
  }

  /**
   * Computes a value once, for a body that uses it by name. Spark SQL binds names only in lambdas.
   */
  static String let(String name, String value, String body) {
    return "transform(array(%s), %s -> %s)[0]".formatted(value, name, body);
  }

  /** Whether the whole of a text matches a pattern. */
  static String matches(String text, String pattern) {
    return "(%s RLIKE %s)".formatted(text, whole(pattern));
  }

  /** Replaces a text that matches as a whole, and leaves any other as it is. */
  static String rewrite(String text, String pattern, String replacement) {
    return "regexp_replace(%s, %s, %s)".formatted(text, whole(pattern), Sql.literal(replacement));
  }

  private static String whole(String pattern) {
    return Sql.literal("\\A(?:" + pattern + ")\\z");
  }

  static String among(String text, Collection<String> texts) {
    return texts.isEmpty()
        ? "false"
        : texts.stream().map(Sql::literal).collect(Collectors.joining(", ", text + " IN (", ")"));
  }
}
