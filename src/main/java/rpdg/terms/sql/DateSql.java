package rpdg.terms.sql;

import java.time.Month;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Dates;
import rpdg.terms.cell.Spelling;

/**
 * What {@link Dates} and a {@link DateScale} make of a column, in Spark SQL. No step uses Spark's
 * own zone.
 */
public final class DateSql {
  private static final String DATE = "rpdg_date";

  /** Numbers get a leading 0, so that one that is left out is 0. */
  private static final String PARTS =
      "${year}|${month}|${day}|0${hour}|0${minute}|0${second}|${half}|${utc}";

  private static final String MONTHS =
      Stream.of(Month.values())
          .map(month -> Sql.literal(month.name()))
          .collect(Collectors.joining(", "));

  private final CellSql cell;
  private final Spelling spelling;
  private final DateScale timeline;

  public DateSql(CellSql cell) {
    this.cell = cell;
    spelling = cell.spelling();
    timeline = spelling.timeline();
  }

  /** Days since 1970, or null for a missing cell. */
  public String days() {
    StringBuilder seconds = new StringBuilder("CASE");
    if (timeline.clock() != DateScale.Clock.UNZONED) {
      String instant =
          "unix_micros(from_utc_timestamp(try_cast(%s AS TIMESTAMP), %s)) / 1E6D"
              .formatted(cell.column(), zone());
      String lost =
          cell.error(
              "had times of several zones, whose local hours a timestamp has lost, so it must be read as text");
      seconds.append(
          " WHEN %s THEN %s"
              .formatted(
                  cell.typed("timestamp"),
                  timeline.clock() == DateScale.Clock.MANY_ZONES ? lost : instant));
    }
    String counted = CellSql.matches(CellSql.TEXT, spelling.form().pattern());
    String count = "CAST(replace(%s, ',', '.') AS DOUBLE)".formatted(CellSql.TEXT);
    if (spelling.form() == Spelling.Form.SERIAL_DATE) {
      seconds.append(
          " WHEN %s THEN floor((%s - %s) * 86400 + 0.5D)"
              .formatted(counted, count, Spelling.SERIAL_EPOCH));
    } else if (spelling.form() == Spelling.Form.EPOCH_SECONDS) {
      seconds.append(" WHEN %s THEN floor(%s + 0.5D)".formatted(counted, count));
    }
    seconds.append(" WHEN true THEN %s END".formatted(CellSql.let(DATE, cell.plain(), written())));
    return cell.unlessMissing("NULL", "(" + seconds + ") / 86400D");
  }

  /**
   * The seconds of a date's text, in the order of the training rows or else in the only one that
   * fits.
   */
  private String written() {
    String error = cell.error("holds a cell that is no date in the order of the training rows");
    String unread = spelling.expected() == Spelling.Expected.DATES ? "NULL" : error;
    CellFormat order = spelling.reading();
    String choice =
        order == null
            ? "CASE WHEN d[0] <> d[1] THEN %s ELSE coalesce(d[0], d[1], %s) END"
                .formatted(error, unread)
            : "coalesce(d[0], CASE WHEN d[1] IS NULL THEN %s ELSE %s END)".formatted(unread, error);
    boolean dayFirst = order != CellFormat.MONTH_FIRST;
    String both =
        "transform(array(%s, %s), p -> %s)".formatted(parts(dayFirst), parts(!dayFirst), seconds());
    return CellSql.let("d", both, choice);
  }

  /** The {@link #PARTS} as an array, or null. */
  private static String parts(boolean dayFirst) {
    return Dates.patterns(dayFirst).stream()
        .map(pattern -> "(?i)" + pattern)
        .map(
            pattern ->
                " WHEN %s THEN %s"
                    .formatted(
                        CellSql.matches(DATE, pattern), CellSql.rewrite(DATE, pattern, PARTS)))
        .collect(Collectors.joining("", "split(CASE", " END, '[|]')"));
  }

  /** Of the parts {@code p}; null if they are no date. */
  private String seconds() {
    String shortYear =
        timeline.firstYear() == DateScale.UNKNOWN
            ? cell.error("holds a year of two digits, whose century cannot be told")
            : "CAST(%s + pmod(int(p[0]) - %s, 100) AS STRING)"
                .formatted(timeline.firstYear(), timeline.firstYear());
    String year = "CASE WHEN length(p[0]) = 2 THEN %s ELSE p[0] END".formatted(shortYear);
    String month =
        "coalesce(try_cast(p[1] AS INT), array_position(transform(array(%s), m -> startswith(m, upper(p[1]))), true))"
            .formatted(MONTHS);
    String day =
        "unix_date(try_cast(concat(%s, '-', CAST(%s AS STRING), '-', p[2]) AS DATE))"
            .formatted(year, month);
    String hour = hour("int(p[3])", "p[6]");
    String seconds =
        "CASE WHEN %s < 24 AND int(p[4]) < 60 AND double(p[5]) < 60 THEN %s * 86400D + %s * 3600 + int(p[4]) * 60 + double(p[5]) END"
            .formatted(hour, day, hour);
    String shift =
        "unix_seconds(from_utc_timestamp(timestamp_seconds(floor(s)), %s)) - floor(s)"
            .formatted(zone());
    return timeline.clock() == DateScale.Clock.ZONED
        ? CellSql.let("s", seconds, "s + CASE WHEN p[7] = '' THEN 0 ELSE %s END".formatted(shift))
        : seconds;
  }

  /** The hour of the day, where {@code half} is AM, PM or empty. */
  static String hour(String hour, String half) {
    return "CASE upper(%s) WHEN 'AM' THEN %s %% 12 WHEN 'PM' THEN %s %% 12 + 12 ELSE %s END"
        .formatted(half, hour, hour, hour);
  }

  private String zone() {
    return Sql.literal(timeline.zone().getId());
  }
}
