package rpdg.terms.sql;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Spelling;

/** What {@link Numbers} makes of a column, in Spark SQL. */
public final class NumberSql {
  private static final String VALUE = "rpdg_value";
  private static final String WRITTEN = "rpdg_written";

  private NumberSql() {}

  /** The number, or null for a missing cell. */
  public static String value(CellSql cell) {
    Spelling spelling = cell.spelling();
    CellFormat reading = spelling.reading();
    String error =
        cell.error("holds a cell that is no number in the notation and unit of the training rows");
    String unread = error;
    if (spelling.expected() == Spelling.Expected.NUMBERS && reading != null) {
      // Only predict reads a cell in the other notation, or in the digits of another script.
      unread =
          "CASE WHEN %s IS NOT NULL AND %s OR %s THEN %s END"
              .formatted(
                  styled(cell.plain(), reading.rival()),
                  inUnit(spelling),
                  CellSql.matches(CellSql.TEXT, ".*[\\p{Nd}&&[^0-9]].*"),
                  error);
    }
    String checked =
        "CASE WHEN abs(%s) <= %sD AND (%s = 0 OR %s) THEN %s ELSE %s END"
            .formatted(VALUE, Double.MAX_VALUE, VALUE, inUnit(spelling), VALUE, unread);
    return cell.unlessMissing("NULL", CellSql.let(VALUE, parsed(cell), checked));
  }

  /** Null for a cell that is no number. */
  private static String parsed(CellSql cell) {
    Spelling spelling = cell.spelling();
    CellFormat reading = spelling.reading();
    StringBuilder sql = new StringBuilder("CASE");
    if (spelling.form() == Spelling.Form.THOUSANDS_POINTS) {
      String cause =
          "has points between thousands, which Spark takes for fractions, so it must be read as text";
      sql.append(" WHEN %s THEN %s".formatted(cell.typed("double"), cell.error(cause)));
    } else if (spelling.form() == Spelling.Form.CLOCK) {
      // Spark's reader puts today's date before a time of day.
      String time =
          "CASE WHEN %s THEN substring_index(%s, ' ', -1) ELSE %s END"
              .formatted(cell.typed("timestamp.*"), CellSql.TEXT, CellSql.TEXT);
      sql.append(
          " WHEN %s THEN %s"
              .formatted(CellSql.matches(time, Spelling.Form.CLOCK.pattern()), hours(time)));
    }
    sql.append(
        " WHEN %s THEN CAST(CAST(%s AS FLOAT) AS DOUBLE)"
            .formatted(cell.typed("float"), CellSql.TEXT));
    if (reading != null) {
      sql.append(
          " WHEN %s THEN %s".formatted(cell.typed("string.*"), styled(cell.plain(), reading)));
    }
    return sql + " ELSE %s END".formatted(CellSql.plainNumber(cell.plain()));
  }

  private static String hours(String time) {
    String parts =
        "split(%s, ':')"
            .formatted(CellSql.rewrite(time, Spelling.Form.CLOCK.pattern(), "$1:$2:0$3:$4"));
    return CellSql.let(
        "t",
        parts,
        "(3600 * %s + 60 * int(t[1]) + int(t[2])) / 3600D"
            .formatted(DateSql.hour("int(t[0])", "t[3]")));
  }

  private static String styled(String text, CellFormat reading) {
    boolean comma = reading == CellFormat.COMMA;
    String ascii =
        "translate(%s, %s, %s)".formatted(text, Sql.literal("−－．，’"), Sql.literal("--.,'"));
    String unsigned =
        "regexp_replace(%s, %s, '')"
            .formatted(ascii, Sql.literal("(?<!\\d)\\p{Sc}|\\p{Sc}(?!\\d)"));
    String spaced =
        "trim(regexp_replace(%s, %s, ' '))"
            .formatted(unsigned, Sql.literal("[\\x00-\\x20\\p{Z}\\uFEFF]"));
    // The characters that translate is given no match for are removed.
    String digits =
        "translate(%s, %s, '.')".formatted(WRITTEN, Sql.literal(comma ? ",. '" : "., '"));
    return CellSql.let(
        WRITTEN,
        CellSql.rewrite(spaced, "\\((.*)\\)|(.*)-", "-$1$2"),
        "CASE WHEN %s THEN try_cast(replace(%s, '%%', 'e-2') AS DOUBLE) END"
            .formatted(CellSql.matches(WRITTEN, Numbers.styledPattern(comma)), digits));
  }

  /** What {@link Spelling#admits} says of the cell's sign. */
  private static String inUnit(Spelling spelling) {
    String sign = "regexp_extract(%s, %s, 0)".formatted(CellSql.TEXT, Sql.literal("[%\\p{Sc}]"));
    List<String> known = List.of("", Spelling.PER_CENT, spelling.unit());
    Map<Boolean, List<String>> admitted =
        known.stream().collect(Collectors.partitioningBy(spelling::admits));
    // The generic currency sign stands for every currency but the column's own.
    boolean others = spelling.admits("¤");
    List<String> exceptions = admitted.getOrDefault(!others, List.of());
    return (others ? "NOT (%s)" : "(%s)").formatted(CellSql.among(sign, exceptions));
  }
}
