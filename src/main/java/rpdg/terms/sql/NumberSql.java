package rpdg.terms.sql;

import static rpdg.terms.sql.CellSql.TEXT;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Spelling;

/** What {@link Numbers} makes of a column, in SQL. */
public final class NumberSql {
  private static final String VALUE = "rpdg_value";
  private static final String WRITTEN = "rpdg_written";

  private final CellSql cell;
  private final SqlDialect dialect;
  private final Spelling spelling;

  /** Null if the training cells were plain. Format 1 did not store that. */
  private final @Nullable CellFormat reading;

  private NumberSql(CellSql cell) {
    this.cell = cell;
    dialect = cell.dialect();
    spelling = cell.spelling();
    reading =
        spelling.reading() == null && cell.cells().format1()
            ? CellFormat.POINT
            : spelling.reading();
  }

  /** The number, or null for a missing cell. */
  public static String value(CellSql cell) {
    return new NumberSql(cell).value();
  }

  /**
   * A finite number in a column of numbers need not go through its text, unless a rule is about it.
   */
  private String value() {
    if (spelling.form() != Spelling.Form.PLAIN
        || cell.cells().sentinels().length > 0
        || !spelling.admits("")) {
      return ofText();
    }
    String number =
        dialect.say(
            "try_cast(%s AS DOUBLE)",
            "try_cast(%s AS DOUBLE)", "CAST(%s AS FLOAT8)", cell.column());
    return "coalesce(CASE WHEN %1$s THEN CASE WHEN abs(%2$s) <= %3$s THEN %2$s END END, %4$s)"
        .formatted(
            cell.typed(ColumnType.EXACT, ColumnType.DOUBLE), number, SqlDialect.LARGEST, ofText());
  }

  private String ofText() {
    String error =
        cell.error("holds a cell that is no number in the notation and unit of the training rows");
    String unread = error;
    if (spelling.expected() == Spelling.Expected.NUMBERS && reading != null) {
      // Only predict reads a cell in the other notation, or in the digits of another script.
      unread =
          "CASE WHEN %s IS NOT NULL AND %s OR %s THEN %s END"
              .formatted(
                  styled(reading.rival()),
                  inUnit(),
                  dialect.matches(TEXT, ".*[\\p{Nd}&&[^0-9]].*"),
                  error);
    }
    String checked =
        "CASE WHEN abs(%1$s) <= %2$s AND (%1$s = 0 OR %3$s) THEN %1$s ELSE %4$s END"
            .formatted(VALUE, SqlDialect.LARGEST, inUnit(), unread);
    return cell.unlessMissing("NULL", dialect.let(VALUE, parsed(), checked));
  }

  /** Null for a cell that is no number. */
  private String parsed() {
    StringBuilder sql = new StringBuilder("CASE");
    if (spelling.form() == Spelling.Form.THOUSANDS_POINTS) {
      String cause =
          "has points between thousands, which Spark takes for fractions, so it must be read as text";
      sql.append(" WHEN %s THEN %s".formatted(cell.typed(ColumnType.DOUBLE), cell.error(cause)));
    } else if (spelling.form() == Spelling.Form.CLOCK) {
      // Spark's reader puts today's date before a time of day.
      String time =
          "CASE WHEN %s THEN %s ELSE %s END"
              .formatted(
                  cell.typed(ColumnType.TIMESTAMP, ColumnType.INSTANT),
                  dialect.rewrite(TEXT, "[^ ]+ (\\d\\d:\\d\\d:\\d\\d)(?:[+-].*)?", "$1"),
                  TEXT);
      sql.append(
          " WHEN %s THEN %s"
              .formatted(dialect.matches(time, Spelling.Form.CLOCK.pattern()), hours(time)));
    }
    sql.append(
        " WHEN %s THEN %s"
            .formatted(cell.typed(ColumnType.FLOAT), dialect.real("CAST(" + TEXT + " AS REAL)")));
    if (reading != null) {
      sql.append(" WHEN %s THEN %s".formatted(cell.typed(ColumnType.TEXT), styled(reading)));
    }
    // Where text is read in a notation, what is left is a typed number and has no unit.
    return sql
        + " ELSE %s END".formatted(DoubleSql.parse(dialect, reading == null ? cell.plain() : TEXT));
  }

  private String hours(String time) {
    String parts = "rpdg_clock";
    IntFunction<String> whole = at -> dialect.integer(dialect.element(parts, at));
    return dialect.let(
        parts,
        dialect.split(dialect.rewrite(time, Spelling.Form.CLOCK.pattern(), "$1|$2|0$3|$4")),
        dialect.real(
                "3600 * %s + 60 * %s + %s"
                    .formatted(
                        DateSql.hour(whole.apply(1), dialect.element(parts, 4)),
                        whole.apply(2),
                        whole.apply(3)))
            + " / 3600");
  }

  private String styled(CellFormat mark) {
    boolean comma = mark == CellFormat.COMMA;
    String ascii =
        "translate(%s, %s, %s)"
            .formatted(cell.plain(), dialect.literal("−－．，’"), dialect.literal("--.,'"));
    // A currency sign is dropped, but one between two digits spoils the number.
    String unsigned =
        dialect.replaceAll(dialect.replaceAll(ascii, "\\d\\p{Sc}\\d", "?"), "\\p{Sc}", "");
    String spaced = "trim(%s)".formatted(dialect.replaceAll(unsigned, CellSql.SPACE, " "));
    // The characters that translate is given no match for are removed.
    String digits =
        "replace(translate(%s, %s, '.'), '%%', 'e-2')"
            .formatted(WRITTEN, dialect.literal(comma ? ",. '" : "., '"));
    return dialect.let(
        WRITTEN,
        dialect.rewrite(spaced, "\\((.*)\\)|(.*)-", "-$1$2"),
        "CASE WHEN %s THEN %s END"
            .formatted(
                dialect.matches(WRITTEN, Numbers.styledPattern(comma)),
                DoubleSql.parse(dialect, digits)));
  }

  /** What {@link Spelling#admits} says of the cell's sign. */
  private String inUnit() {
    List<String> known = List.of("", Spelling.PER_CENT, spelling.unit());
    // The generic currency sign stands for every currency but the column's own.
    boolean others = spelling.admits("¤");
    List<String> exceptions =
        known.stream().filter(sign -> spelling.admits(sign) != others).toList();
    String sign = "substr(%s, 1, 1)".formatted(dialect.replaceAll(TEXT, "[^%\\p{Sc}]", ""));
    return (others ? "NOT (%s)" : "(%s)").formatted(dialect.among(sign, exceptions));
  }
}
