package rpdg.job.scoring;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import rpdg.job.features.Feature;
import rpdg.job.features.Preparation;
import rpdg.job.input.CellFormat;
import rpdg.job.input.Cells;
import rpdg.job.input.Spelling;
import rpdg.job.input.Sql;
import rpdg.job.input.Tokens;

/** What {@link Cells} and a feature's spelling do to a cell, in Spark SQL. */
final class CellSql {
  private static final String SPACES = "[\\x00-\\x20\\p{Z}\\uFEFF]+";
  private static final String MONTHS = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
  private static final String DAYS =
      "timestampdiff(MICROSECOND, TIMESTAMP_NTZ '1970-01-01 00:00:00',"
          + " try_cast(%s AS TIMESTAMP_NTZ)) / 8.64E10";

  private final Feature feature;
  private final boolean monthFirst;
  private final String column;
  private final String text;
  private final String missing;

  CellSql(Preparation preparation, Feature feature) {
    this.feature = feature;
    monthFirst = preparation.notation().dateOrder() == CellFormat.MONTH_FIRST;
    column = Sql.column(feature.column());
    text =
        "regexp_replace(CAST(%s AS STRING), %s, '')"
            .formatted(column, Sql.literal("^" + SPACES + "|" + SPACES + "$"));
    missing =
        new Cells(preparation.missing())
            .spelt(feature.spelling()).missingWords().stream()
                .map(Sql::literal)
                .collect(Collectors.joining(", "));
  }

  /** A number, or a date in days. */
  String number() {
    return unlessMissing(feature.fill() + "D", "ELSE " + value());
  }

  /** The same, but null for a missing cell. */
  String numberOrNull() {
    return unlessMissing("NULL", "ELSE " + value());
  }

  private String value() {
    return feature.readsDates() ? DAYS.formatted(plain()) : "CAST(" + plain() + " AS DOUBLE)";
  }

  /** The array that {@link Tokens} gives. */
  String words() {
    String lower = unlessMissing("''", "ELSE " + composed("lower(" + text + ")"));
    return "regexp_extract_all(%s, %s, 0)".formatted(lower, Sql.literal(Tokens.WORD));
  }

  /** The spelling that {@link Cells#level} gives. */
  String level() {
    return unlessMissing(
        Sql.literal(Feature.MISSING_LEVEL),
        "WHEN lower(%s) IN ('true', 'false') THEN lower(%s) ELSE regexp_replace(%s, '^(-?[0-9]+)[.]0+$', '$1')"
            .formatted(text, text, composed(text)));
  }

  private String unlessMissing(String gap, String otherwise) {
    return "CASE WHEN %s IS NULL OR %s IN (%s) THEN %s %s END"
        .formatted(column, text, missing, gap, otherwise);
  }

  /**
   * Spark has no Unicode normalisation, so each accented letter of the levels is joined by name.
   */
  private String composed(String cell) {
    List<String> pairs =
        feature.levels().stream()
            .flatMapToInt(String::codePoints)
            .distinct()
            .mapToObj(Character::toString)
            .filter(letter -> !apart(letter).equals(letter))
            .sorted(Comparator.comparing(letter -> -apart(letter).length()))
            .map(
                letter ->
                    "array(%s, %s)".formatted(Sql.literal(apart(letter)), Sql.literal(letter)))
            .toList();
    return pairs.isEmpty()
        ? cell
        : "aggregate(array(%s), %s, (cell, pair) -> replace(cell, pair[0], pair[1]))"
            .formatted(String.join(", ", pairs), cell);
  }

  private static String apart(String letter) {
    return Normalizer.normalize(letter, Normalizer.Form.NFD);
  }

  /** The cell as something that Spark can cast. */
  private String plain() {
    return switch (feature.spelling().form()) {
      case PLAIN, LETTER_CODES, YEAR_MONTH -> column;
      case AMOUNT ->
          "regexp_replace(replace(%s, %s), %s, '')"
              .formatted(text, Sql.literal(feature.spelling().unit()), Sql.literal(SPACES));
      case DIGIT_DATE ->
          "regexp_replace(CAST(CAST(CAST(%s AS DOUBLE) AS INT) AS STRING), '(....)(..)(..)', '$1-$2-$3')"
              .formatted(text);
      case MONTH_NAME ->
          "make_date(%s, (instr('%s', upper(left(%s, 3))) + 2) div 3, 1)"
              .formatted(year(), MONTHS, text);
      case DASHED_DATE -> {
        String first = part("^([0-9]+)-");
        String second = part("-([0-9]+)-");
        yield "make_date(%s, %s, %s)"
            .formatted(year(), monthFirst ? first : second, monthFirst ? second : first);
      }
      case SERIAL_DATE -> seconds("(%s - " + Spelling.SERIAL_EPOCH + ") * 86400");
      case EPOCH_SECONDS -> seconds("%s");
      case CLOCK -> {
        String hour = part("([0-9]+):");
        yield "(3600 * CASE upper(right(%s, 2)) WHEN 'AM' THEN %s %% 12 WHEN 'PM' THEN %s %% 12 + 12 ELSE %s END + 60 * %s + %s) / 3600D"
            .formatted(text, hour, hour, hour, part(":([0-9]+)"), part(":[0-9]+:([0-9]+)"));
      }
    };
  }

  /** A cell that counts time, by a formula for its seconds since 1970; any other cell as it is. */
  private String seconds(String formula) {
    String count = formula.formatted("try_cast(replace(" + text + ", ',', '.') AS DOUBLE)");
    return "coalesce(CAST(timestampadd(HOUR, CAST(floor(round(%s) / 3600) AS INT), timestampadd(SECOND, CAST(pmod(round(%s), 3600) AS INT), TIMESTAMP_NTZ '1970-01-01 00:00:00')) AS STRING), %s)"
        .formatted(count, count, text);
  }

  /** The year that ends the cell. Two digits stand for 1969 to 2068. */
  private String year() {
    String year = part("([0-9]+)$");
    return "%s + CASE WHEN %s < 69 THEN 2000 WHEN %s < 100 THEN 1900 ELSE 0 END"
        .formatted(year, year, year);
  }

  /** The whole number that a pattern's group finds, or 0. */
  private String part(String pattern) {
    return "CAST('0' || regexp_extract(%s, '%s', 1) AS INT)".formatted(text, pattern);
  }
}
