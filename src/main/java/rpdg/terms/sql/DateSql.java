package rpdg.terms.sql;

import static rpdg.terms.sql.CellSql.TEXT;

import java.time.Instant;
import java.time.Month;
import java.time.zone.ZoneRules;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import rpdg.terms.cell.CalendarPart;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Dates;
import rpdg.terms.cell.Spelling;

/**
 * What {@link Dates} and a {@link DateScale} make of a column, in SQL. The session's own zone
 * counts only for a typed instant, and only where the training rows named no zone.
 */
public final class DateSql {
  private static final String DATE = "rpdg_date";
  private static final String PARTS = "rpdg_parts";
  private static final String SECONDS = "rpdg_seconds";
  private static final String EPOCH = "DATE '1970-01-01'";

  /**
   * The parts of a date's text. The month and the day stand in two orders between the year and the
   * hour. Numbers get a leading 0, so that one that is left out is 0.
   */
  private static final String LAYOUT =
      "${year}|%s|%s|0${hour}|0${minute}|0${second}|${half}|${utc}|${zone}";

  private static final int YEAR = 1;
  private static final int OWN_ORDER = 2;
  private static final int OTHER_ORDER = 4;
  private static final int HOUR = 6;
  private static final int MINUTE = 7;
  private static final int SECOND = 8;
  private static final int HALF = 9;
  private static final int UTC = 10;
  private static final int OFFSET = 11;

  /** Each name takes ten characters, so the place where one starts gives its number. */
  private static final String MONTHS =
      Stream.of(Month.values()).map("|%-9s"::formatted).collect(Collectors.joining());

  private final CellSql cell;
  private final SqlDialect dialect;
  private final Spelling spelling;
  private final DateScale timeline;

  public DateSql(CellSql cell) {
    this.cell = cell;
    dialect = cell.dialect();
    spelling = cell.spelling();
    timeline = cell.cells().timeline();
  }

  /** Days since 1970, or null for a missing cell. */
  public String days() {
    StringBuilder seconds = new StringBuilder("CASE");
    if (timeline.clock() != DateScale.Clock.UNZONED) {
      String instant = dialect.let(SECONDS, sinceEpoch("TIMESTAMPTZ"), SECONDS + " + " + shift());
      String lost =
          cell.error(
              "had times of several zones, whose local hours a timestamp has lost, so it must be read as text");
      seconds.append(
          " WHEN %s THEN %s"
              .formatted(
                  cell.typed(ColumnType.INSTANT),
                  timeline.clock() == DateScale.Clock.MANY_ZONES ? lost : instant));
    }
    // Spark has no such way that keeps clear of the session's zone, but its text is always ISO's.
    if (dialect != SqlDialect.SPARK) {
      seconds.append(
          " WHEN %s THEN %s"
              .formatted(
                  cell.typed(ColumnType.DATE, ColumnType.TIMESTAMP, ColumnType.INSTANT),
                  sinceEpoch("TIMESTAMP")));
    }
    boolean serial = spelling.form() == Spelling.Form.SERIAL_DATE;
    if (serial || spelling.form() == Spelling.Form.EPOCH_SECONDS) {
      String count = dialect.real("replace(" + TEXT + ", ',', '.')");
      seconds.append(
          " WHEN %s THEN floor(%s + 0.5E0)"
              .formatted(
                  dialect.matches(TEXT, spelling.form().pattern()),
                  serial ? "(%s - %s) * 86400".formatted(count, Spelling.SERIAL_EPOCH) : count));
    }
    seconds.append(" WHEN true THEN %s END".formatted(dialect.let(DATE, cell.plain(), written())));
    return cell.unlessMissing("NULL", "(" + seconds + ") / 86400E0");
  }

  /** The seconds of a typed cell. The expression must be valid for a column of any other type. */
  private String sinceEpoch(String type) {
    return dialect.say(
        "unix_micros(try_cast(%1$s AS TIMESTAMP)) / 1E6",
        "epoch(try_cast(%1$s AS %2$s))",
        "date_part('epoch', CAST(CAST(%1$s AS TEXT) AS %2$s))",
        cell.column(),
        type);
  }

  /** How far the timeline's zone is ahead of UTC at the time {@link #SECONDS}. */
  private String shift() {
    ZoneRules rules = timeline.zone().getRules();
    if (rules.isFixedOffset()) {
      return Integer.toString(rules.getOffset(Instant.EPOCH).getTotalSeconds());
    }
    String local = "date_part('epoch', timezone(%2$s, to_timestamp(%1$s)))";
    String whole = "floor(" + SECONDS + ")";
    return "(%s - %s)"
        .formatted(
            dialect.say(
                "unix_seconds(from_utc_timestamp(timestamp_seconds(%1$s), %2$s))",
                local, local, whole, dialect.literal(timeline.zone().getId())),
            whole);
  }

  /**
   * The seconds of a date's text, in the order of the training rows or else in the only one that
   * fits.
   */
  private String written() {
    String error = cell.error("holds a cell that is no date in the order of the training rows");
    String unread = spelling.expected() == Spelling.Expected.DATES ? dialect.real("NULL") : error;
    CellFormat order = spelling.reading();
    String choice =
        (order == null
                ? "CASE WHEN %1$s <> %2$s THEN %3$s ELSE coalesce(%1$s, %2$s, %4$s) END"
                : "coalesce(%1$s, CASE WHEN %2$s IS NULL THEN %4$s ELSE %3$s END)")
            .formatted(
                dialect.element("rpdg_both", 1), dialect.element("rpdg_both", 2), error, unread);
    String orders = dialect.array(List.of("" + OWN_ORDER, "" + OTHER_ORDER));
    String both = dialect.map(orders, "rpdg_order", seconds("rpdg_order"));
    return dialect.let(
        PARTS, parts(order != CellFormat.MONTH_FIRST), dialect.let("rpdg_both", both, choice));
  }

  /** An array in the {@link #LAYOUT}, or null. */
  private String parts(boolean dayFirst) {
    StringBuilder sql = new StringBuilder("CASE");
    for (String pattern : Dates.patterns(dayFirst)) {
      boolean certain = Dates.patterns(!dayFirst).contains(pattern);
      String layout =
          LAYOUT.formatted("${month}|${day}", certain ? "${month}|${day}" : "${day}|${month}");
      sql.append(
          " WHEN %s THEN %s"
              .formatted(
                  dialect.matches(DATE, "(?i)" + pattern),
                  dialect.rewrite(DATE, "(?i)" + pattern, layout)));
    }
    return dialect.split(sql + " END");
  }

  /** Of the {@link #PARTS}, given where the month is. Null if they are no date. */
  private String seconds(String monthAt) {
    String month =
        "CASE WHEN length(%1$s) <= 2 THEN %2$s ELSE %3$s END"
            .formatted(
                part(monthAt),
                whole(monthAt),
                dialect.integer(
                    "floor((position(('|' || upper(%s)) IN '%s') + 9) / 10E0)"
                        .formatted(part(monthAt), MONTHS)));
    // A day that its month lacks falls into another month.
    String day =
        "CASE WHEN rpdg_month >= 1 AND rpdg_month <= 12 AND %s <> '0000' THEN make_date(%s, rpdg_month, 1) + (%s - 1) END"
            .formatted(part(YEAR), year(), whole(monthAt + " + 1"));
    String seconds =
        ("CASE WHEN extract(MONTH FROM rpdg_day) = rpdg_month AND %1$s < 24 AND %2$s < 60 AND %3$s < 60"
                + " THEN %4$s * 86400 + %1$s * 3600 + %2$s * 60 + %3$s END")
            .formatted(
                hour(whole(HOUR), part(HALF)),
                whole(MINUTE),
                dialect.real(part(SECOND)),
                dialect.real(
                    dialect.say("unix_date(%s)", "%s - %s", "%s - %s", "rpdg_day", EPOCH)));
    return moved(dialect.let("rpdg_month", month, dialect.let("rpdg_day", day, seconds)));
  }

  private String year() {
    int first = timeline.firstYear();
    String ofTwoDigits =
        first == DateScale.UNKNOWN
            ? dialect.integer(
                cell.error("holds a year of two digits, whose century cannot be told"))
            : first + " + " + dialect.floorMod(whole(YEAR) + " - " + first, 100);
    return "CASE WHEN length(%s) = 2 THEN %s ELSE %s END"
        .formatted(part(YEAR), ofTwoDigits, whole(YEAR));
  }

  /** From the seconds on the writer's clock to those on the timeline's. */
  private String moved(String seconds) {
    String digits = "replace(%s, ':', '') || '00'".formatted(part(OFFSET));
    return switch (timeline.clock()) {
      case UNZONED, MANY_ZONES -> seconds;
      case ZONED ->
          dialect.let(
              SECONDS,
              seconds,
              "%s + CASE WHEN %s = '' THEN 0 ELSE %s END".formatted(SECONDS, part(UTC), shift()));
      case UTC ->
          "%s - CASE WHEN %s = '' THEN 0 ELSE %s * (3600 * %s + 60 * %s) END"
              .formatted(
                  seconds,
                  part(OFFSET),
                  dialect.integer("substr(%s, 1, 1) || '1'".formatted(digits)),
                  dialect.integer("substr(%s, 2, 2)".formatted(digits)),
                  dialect.integer("substr(%s, 4, 2)".formatted(digits)));
    };
  }

  private String part(Object at) {
    return dialect.element(PARTS, at);
  }

  private String whole(Object at) {
    return dialect.integer(part(at));
  }

  /** The hour of the day, where {@code half} is AM, PM or empty. */
  static String hour(String hour, String half) {
    return "CASE upper(%1$s) WHEN 'AM' THEN %2$s %% 12 WHEN 'PM' THEN %2$s %% 12 + 12 ELSE %2$s END"
        .formatted(half, hour);
  }

  /** What {@link CalendarPart#level} gives for a time in hours, or null. */
  public static String level(SqlDialect dialect, CalendarPart part, String time) {
    String hours = "floor(%s + %s)".formatted(time, Sql.number(CalendarPart.SLACK_HOURS));
    String days = dialect.integer("floor(%s / %s)".formatted(hours, CalendarPart.HOURS_A_DAY));
    return switch (part) {
      case MONTH -> "extract(MONTH FROM %s + %s) - 1".formatted(EPOCH, days);
      // The epoch was a Thursday.
      case WEEKDAY -> dialect.floorMod(days + " + 3", 7);
      case HOUR -> dialect.floorMod(dialect.integer(hours), CalendarPart.HOURS_A_DAY);
    };
  }
}
