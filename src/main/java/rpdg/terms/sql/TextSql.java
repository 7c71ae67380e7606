package rpdg.terms.sql;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Tokens;

/** What {@link Levels} and {@link Tokens} make of a column, in Spark SQL. */
public final class TextSql {
  private static final String KEY = "rpdg_key";

  /** Marks a level that is known only as it is written. No key has a capital before a colon. */
  private static final String AS_WRITTEN = "W:";

  /** Beyond this, a double does not hold every whole number. */
  private static final String LARGE = "1E15D";

  private final CellSql cell;
  private final List<String> listed;

  /** Takes the levels without a pool, or the words. */
  public TextSql(CellSql cell, List<String> listed) {
    this.cell = cell;
    this.listed = listed;
  }

  /** What {@link #label} gives for each level. */
  public List<String> labels(Levels levels) {
    return listed.stream()
        .map(
            level ->
                levels.shared().contains(Levels.key(level))
                    ? AS_WRITTEN + level
                    : Levels.key(level))
        .toList();
  }

  /** The cell's key, or its own spelling where levels share that. */
  public String label(Levels levels) {
    String text = CellSql.TEXT;
    String written =
        CellSql.rewrite(
            "CASE WHEN lower(%s) IN ('true', 'false') THEN lower(%s) ELSE %s END"
                .formatted(text, text, composed(text, listed)),
            "(-?\\d+)\\.0+",
            "$1");
    String lossy =
        "%s OR %s AND %s OR %s AND abs(try_cast(%s AS DOUBLE)) >= %s"
            .formatted(
                cell.typed("timestamp.*"),
                cell.typed("(tiny|small|big)?int|float|double|decimal.*"),
                CellSql.among(KEY, confusable(levels)),
                cell.typed("double"),
                text,
                LARGE);
    String label =
        "CASE WHEN %s THEN %s WHEN %s THEN '%s' || %s ELSE %s END"
            .formatted(
                lossy,
                cell.error(
                    "holds levels that its type does not tell apart, so it must be read as text"),
                CellSql.among(KEY, levels.shared()),
                AS_WRITTEN,
                written,
                KEY);
    String gap = (levels.shared().contains(Levels.MISSING) ? AS_WRITTEN : "") + Levels.MISSING;
    return cell.unlessMissing(Sql.literal(gap), CellSql.let(KEY, key(), label));
  }

  /** The numbers that may have been another level. Spark's reader also takes 2D and 2F for 2. */
  private Set<String> confusable(Levels levels) {
    Set<String> keys = new TreeSet<>(levels.shared());
    Pattern number = Pattern.compile("(" + Numbers.PLAIN + ")[dDfF]?");
    List<String> present = listed.stream().filter(level -> !level.equals(Levels.MISSING)).toList();
    if (present.stream().allMatch(number.asMatchPredicate())) {
      present.stream()
          .filter(level -> Character.isLetter(level.charAt(level.length() - 1)))
          .forEach(level -> keys.add(Levels.key(level.substring(0, level.length() - 1))));
    }
    return keys;
  }

  private String key() {
    String lower =
        "lower(translate(%s, %s, %s))"
            .formatted(CellSql.TEXT, Sql.literal(Levels.FULL_WIDTH), Sql.literal(Levels.ASCII));
    String folded =
        CellSql.rewrite(
            composed(lower, listed.stream().map(Levels::folded).toList()), "(?s)(.+)\\.", "$1");
    String number =
        CellSql.let(
            "n",
            CellSql.plainNumber("f"),
            "CASE WHEN n = rint(n) AND abs(n) < %s THEN CAST(CAST(n AS BIGINT) AS STRING) ELSE CAST(n AS STRING) END"
                .formatted(LARGE));
    return CellSql.let(
        "f",
        folded,
        "CASE WHEN %s THEN %s ELSE coalesce(%s, f) END"
            .formatted(
                CellSql.matches("f", Levels.WHOLE),
                CellSql.rewrite("f", Levels.WHOLE, "$1$2"),
                number));
  }

  /**
   * An array that holds the cell's words, and each piece of up to so many letters of a script
   * without spaces.
   */
  public String words(int longest) {
    String words = "regexp_extract_all(w, %s, 0)".formatted(Sql.literal(Tokens.WORD));
    for (int letters = 1; letters <= longest; letters++) {
      words +=
          " || regexp_extract_all(w, %s, 1)"
              .formatted(Sql.literal("(?=(" + Tokens.UNSPACED + "{" + letters + "}))"));
    }
    String lower =
        "CASE WHEN %s THEN %s ELSE %s END"
            .formatted(
                cell.typed("string.*"),
                composed("lower(" + CellSql.TEXT + ")", listed),
                cell.error("is free text, so it must be read as text"));
    return CellSql.let("w", cell.unlessMissing("''", lower), words);
  }

  /**
   * Spark has no Unicode normalisation, so each accented letter of some texts is joined by name.
   */
  private static String composed(String cell, List<String> texts) {
    List<String> pairs =
        texts.stream()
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
}
