package rpdg.terms.sql;

import java.util.Arrays;
import java.util.stream.Collectors;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Words;

/**
 * What {@link Cells} does to a column's cells, in SQL. Every type of column is read through its
 * text, and whatever could come out otherwise than in {@code predict} raises an error.
 */
public record CellSql(SqlDialect dialect, String name, Cells cells) {

  /** The trimmed text of the cell, within the expression that {@link #unlessMissing} is given. */
  static final String TEXT = "rpdg_text";

  static final String SPACE = "[\\x00-\\x20\\p{Z}\\uFEFF]";

  Spelling spelling() {
    return cells.spelling();
  }

  public String column() {
    return dialect.column(name);
  }

  /** An expression in {@link #TEXT}, or {@code gap} for a missing cell. */
  String unlessMissing(String gap, String otherwise) {
    String written = dialect.text(column()) + dialect.say("", "", " COLLATE \"C\"");
    String text = dialect.replaceAll(written, "\\A" + SPACE + "+|" + SPACE + "+\\z", "");
    String missing = "%s IS NULL OR %s".formatted(TEXT, dialect.among(TEXT, cells.missingWords()));
    if (cells.sentinels().length > 0 && cells.format1()) {
      missing += " OR " + dialect.among(spelt(), cells.missingWords());
    } else if (cells.sentinels().length > 0) {
      String number = DoubleSql.parse(dialect, dialect.rewrite(TEXT, Cells.WHOLE_WITH_COMMA, "$1"));
      missing +=
          Arrays.stream(cells.sentinels())
              .mapToObj(Sql::number)
              .collect(Collectors.joining(", ", " OR " + number + " IN (", ")"));
    }
    return dialect.let(
        TEXT, text, "CASE WHEN %s THEN %s ELSE %s END".formatted(missing, gap, otherwise));
  }

  /** What {@link Cells#text} gives, where {@link #TEXT} has the database's spelling of a double. */
  String spelt() {
    return "coalesce(CASE WHEN %s THEN %s END, %s)"
        .formatted(
            typed(ColumnType.FLOAT, ColumnType.DOUBLE),
            DoubleSql.spell(dialect, DoubleSql.parse(dialect, TEXT)),
            TEXT);
  }

  String typed(ColumnType... kinds) {
    return ColumnType.test(dialect, column(), kinds);
  }

  /**
   * Stands for a number, and fails the query. The cause completes the sentence "Column 'a' ...".
   */
  public String error(String cause) {
    return dialect.fail(message(cause));
  }

  /** That sentence as a literal. */
  public String message(String cause) {
    return dialect.literal("Column " + Words.quote(name) + " " + cause + ".");
  }

  /** The text as {@link Spelling#plain} writes it, for the forms that stay text. */
  String plain() {
    Spelling spelling = spelling();
    // An exponent that is taken for a unit is not the column's, and so the cell stays as it is.
    String form = spelling.form().pattern().replace(Spelling.NO_EXPONENT, "");
    return switch (spelling.form()) {
      case AMOUNT ->
          "CASE WHEN %s = %s THEN %s ELSE %s END"
              .formatted(
                  dialect.rewrite(TEXT, form, "$1$3"),
                  dialect.literal(spelling.unit()),
                  dialect.rewrite(TEXT, form, "$2"),
                  TEXT);
      case MONTH_NAME -> dialect.rewrite(TEXT, form, "1 $1 $2");
      case YEAR_MONTH -> dialect.rewrite(TEXT, form, "$1-$2-01");
      case DASHED_DATE -> dialect.rewrite(TEXT, form, "$1/$2/$3");
      case DIGIT_DATE -> dialect.rewrite(spelt(), form, "$1-$2-$3");
      case PLAIN, THOUSANDS_POINTS, LETTER_CODES, CLOCK, SERIAL_DATE, EPOCH_SECONDS -> TEXT;
    };
  }
}
