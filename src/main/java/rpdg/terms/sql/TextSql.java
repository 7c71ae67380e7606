package rpdg.terms.sql;

import static rpdg.terms.sql.CellSql.TEXT;

import java.text.Normalizer;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Levels;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Tokens;

/** What {@link Levels} and {@link Tokens} make of a column, in SQL. */
public final class TextSql {
  private static final String KEY = "rpdg_key";

  /** Marks a level that is known only as it is written. No key has a capital before a colon. */
  private static final String AS_WRITTEN = "W:";

  private static final String LOSSY =
      "holds levels that its type does not tell apart, so it must be read as text";

  private final CellSql cell;
  private final SqlDialect dialect;
  private final List<String> listed;

  /** Takes the levels without a pool, or the words. Accents are joined only for their sake. */
  public TextSql(CellSql cell, List<String> listed) {
    this.cell = cell;
    this.listed = listed;
    dialect = cell.dialect();
  }

  /** What {@link #label} gives for each level. */
  public List<String> labels(Levels levels) {
    return listed.stream().map(level -> label(level, levels)).toList();
  }

  private String label(String level, Levels levels) {
    String key = Levels.key(level);
    return cell.cells().format1() || levels.shared().contains(key) ? AS_WRITTEN + level : key;
  }

  /** The cell's key, or its own spelling where levels share that, and in format 1. */
  public String label(Levels levels) {
    if (cell.cells().format1()) {
      return "'%s' || %s".formatted(AS_WRITTEN, level());
    }
    String lossy =
        "%s OR %s AND %s OR CASE WHEN %s THEN abs(%s) >= %s END"
            .formatted(
                cell.typed(ColumnType.TIMESTAMP, ColumnType.INSTANT),
                cell.typed(ColumnType.EXACT, ColumnType.FLOAT, ColumnType.DOUBLE),
                dialect.among(KEY, confusable(levels)),
                cell.typed(ColumnType.DOUBLE),
                dialect.real(TEXT),
                DoubleSql.LARGE);
    String shared =
        levels.shared().isEmpty()
            ? ""
            : " WHEN %s THEN '%s' || %s"
                .formatted(dialect.among(KEY, levels.shared()), AS_WRITTEN, written(TEXT));
    String label =
        "CASE WHEN %s THEN %s%s ELSE %s END"
            .formatted(lossy, dialect.text(cell.error(LOSSY)), shared, KEY);
    return cell.unlessMissing(
        dialect.literal(label(Levels.MISSING, levels)), dialect.let(KEY, key(), label));
  }

  /** What {@link Cells#level} gives, or the level of a gap. */
  public String level() {
    return cell.unlessMissing(
        dialect.literal(Levels.MISSING),
        "CASE WHEN %s THEN %s ELSE %s END"
            .formatted(
                cell.typed(ColumnType.TIMESTAMP, ColumnType.INSTANT),
                dialect.text(cell.error(LOSSY)),
                dialect.let("rpdg_spelt", cell.spelt(), written("rpdg_spelt"))));
  }

  private String written(String text) {
    return dialect.rewrite(
        "CASE WHEN lower(%1$s) IN ('true', 'false') THEN lower(%1$s) ELSE %2$s END"
            .formatted(text, composed(text, listed)),
        "(-?\\d+)\\.0+",
        "$1");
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

  /** What {@link Levels#key} gives, with the same short cut for most words and identifiers. */
  private String key() {
    String narrow =
        "translate(%s, %s, %s)"
            .formatted(TEXT, dialect.literal(Levels.FULL_WIDTH), dialect.literal(Levels.ASCII));
    String folded = "rpdg_folded";
    String shortest =
        "CASE WHEN %s THEN %s ELSE coalesce(%s, %s) END"
            .formatted(
                dialect.matches(folded, Levels.WHOLE),
                dialect.rewrite(folded, Levels.WHOLE, "$1$2"),
                DoubleSql.spell(dialect, DoubleSql.parse(dialect, folded)),
                folded);
    List<String> accented =
        listed.stream().filter(TextSql::beyondAscii).map(Levels::folded).toList();
    return "CASE WHEN %s THEN lower(%s) ELSE %s END"
        .formatted(
            dialect.matches(TEXT, "[A-Za-z](?:[ -~]*[A-Za-z0-9])?|[1-9]\\d*"),
            TEXT,
            dialect.let(
                folded,
                dialect.rewrite(composed(lower(narrow), accented), "(?s)(.+)\\.", "$1"),
                shortest));
  }

  /** As in Java. DuckDB maps each letter alone, and PostgreSQL follows the collation. */
  private String lower(String text) {
    return switch (dialect) {
      case SPARK -> "lower(" + text + ")";
      case DUCKDB ->
          "lower(replace(%s, 'İ', 'i' || chr(775)))"
              .formatted(
                  dialect.replaceAll(text, "([\\p{Lu}\\p{Ll}]\\p{M}*)Σ(\\z|[^\\p{L}])", "$1ς$2"));
      case POSTGRES -> "(lower(" + text + " COLLATE \"und-x-icu\") COLLATE \"C\")";
    };
  }

  /**
   * An array that holds the cell's words, and each piece of up to so many letters of a script
   * without spaces.
   */
  public String words(int longest) {
    String text = "rpdg_words";
    boolean format1 = cell.cells().format1();
    String words = dialect.findAll(text, format1 ? Tokens.FORMAT_1.pattern() : Tokens.WORD);
    if (longest > 0 && !format1) {
      List<String> pieces =
          IntStream.rangeClosed(1, longest)
              .mapToObj(length -> "substr(rpdg_run, rpdg_at, " + length + ")")
              .toList();
      words +=
          " || "
              + dialect.flatMap(
                  dialect.findAll(text, Tokens.UNSPACED + "++"),
                  "rpdg_run",
                  dialect.flatMap(
                      dialect.upTo("length(rpdg_run)"), "rpdg_at", dialect.array(pieces)));
    }
    String lower =
        "CASE WHEN %s THEN %s ELSE %s END"
            .formatted(
                cell.typed(ColumnType.TEXT),
                composed(lower(TEXT), listed),
                dialect.text(cell.error("is free text, so it must be read as text")));
    return dialect.let(text, cell.unlessMissing("''", lower), words);
  }

  /**
   * Spark has no Unicode normalisation, so there each accented letter of some texts is joined by
   * name.
   */
  private String composed(String text, List<String> texts) {
    if (texts.stream().noneMatch(TextSql::beyondAscii)) {
      return text;
    } else if (dialect != SqlDialect.SPARK) {
      return dialect.say("", "nfc_normalize(%s)", "normalize(%s, NFC)", text);
    }
    List<String> pairs =
        texts.stream()
            .flatMapToInt(String::codePoints)
            .distinct()
            .mapToObj(Character::toString)
            .filter(letter -> !apart(letter).equals(letter))
            .sorted(Comparator.comparing(letter -> -apart(letter).length()))
            .map(letter -> letter + apart(letter))
            .toList();
    String joined =
        "aggregate(%s, rpdg_apart, (cell, pair) -> replace(cell, substr(pair, 2), substr(pair, 1, 1)))"
            .formatted(dialect.split(Sql.literal(String.join("|", pairs))));
    return pairs.isEmpty()
        ? text
        : dialect.let(
            "rpdg_apart",
            text,
            "CASE WHEN %s THEN rpdg_apart ELSE %s END"
                .formatted(dialect.matches("rpdg_apart", "[\\x00-\\u02FF]*"), joined));
  }

  private static boolean beyondAscii(String text) {
    return text.chars().anyMatch(c -> c > '~');
  }

  private static String apart(String letter) {
    return Normalizer.normalize(letter, Normalizer.Form.NFD);
  }
}
