package rpdg.terms.sql;

import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Numbers;

/** From text to doubles and back as Java does it, in SQL. */
final class DoubleSql {

  /** Beyond this, a double does not hold every whole number. */
  static final String LARGE = "1E15";

  private DoubleSql() {}

  /** Null unless the text is {@link Numbers#PLAIN}. One that is too great gives an infinity. */
  static String parse(SqlDialect dialect, String text) {
    String plain = "rpdg_plain";
    String number = dialect == SqlDialect.POSTGRES ? withinRange(plain) : dialect.real(plain);
    return dialect.let(
        plain,
        text,
        "CASE WHEN %s THEN %s END".formatted(dialect.matches(plain, Numbers.PLAIN), number));
  }

  /** PostgreSQL's own cast fails beyond the range of doubles, as for the identifier 12e3456. */
  private static String withinRange(String text) {
    SqlDialect dialect = SqlDialect.POSTGRES;
    return dialect.let(
        "rpdg_exact",
        "CAST(%s AS NUMERIC)"
            .formatted(dialect.replaceAll(text, "([eE][+-]?)0*[1-9]\\d{4,}", "$19999")),
        ("CASE WHEN abs(rpdg_exact) > %s THEN sign(rpdg_exact) * CAST('Infinity' AS FLOAT8)"
                + " WHEN abs(rpdg_exact) < %s THEN 0 ELSE CAST(rpdg_exact AS FLOAT8) END")
            .formatted(SqlDialect.LARGEST, Sql.number(Double.MIN_VALUE)));
  }

  /** What {@link Cells#text} gives for a double. Hashes of levels rely on every character. */
  static String spell(SqlDialect dialect, String number) {
    String n = "rpdg_double";
    return dialect.let(
        n,
        number,
        "CASE WHEN abs(%1$s) < %2$s AND %1$s = floor(%1$s) THEN %3$s ELSE %4$s END"
            .formatted(
                n,
                LARGE,
                dialect.text("CAST(" + n + " AS BIGINT)"),
                dialect == SqlDialect.SPARK ? dialect.text(n) : asJava(dialect, n)));
  }

  /** All give the shortest digits, but Java has its own range and form for an exponent. */
  private static String asJava(SqlDialect dialect, String n) {
    String digits = dialect.replaceAll(dialect.text(n), "e.*|[-.]", "");
    String mantissa = dialect.rewrite("trim(BOTH '0' FROM " + digits + ")", "(\\d)(\\d*)", "$1.$2");
    return ("CASE WHEN abs(%1$s) >= 1E-3 AND abs(%1$s) < 1E7 THEN %2$s"
            + " ELSE CASE WHEN %1$s < 0 THEN '-' ELSE '' END"
            + " || CASE WHEN abs(%1$s) > %3$s THEN 'Infinity' ELSE replace(%4$s || 'E', '.E', '.0E') || %5$s END END")
        .formatted(
            n,
            dialect.text(n),
            SqlDialect.LARGEST,
            mantissa,
            dialect.text(dialect.integer("floor(log10(abs(" + n + ")))")));
  }
}
