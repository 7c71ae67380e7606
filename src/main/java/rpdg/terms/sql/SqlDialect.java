package rpdg.terms.sql;

import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.Words;

/**
 * What Spark SQL, DuckDB and PostgreSQL say differently. Most methods give the three spellings in
 * that order. Arrays count from 1, and users' text stays text.
 */
public enum SqlDialect {
  SPARK("Spark SQL"),
  DUCKDB("DuckDB"),
  POSTGRES("PostgreSQL");

  /** What a query calls the row that is scored. */
  public static final String INPUT = "rpdg_input";

  static final String LARGEST = Sql.number(Double.MAX_VALUE);

  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  private final String title;

  SqlDialect(String title) {
    this.title = title;
  }

  /** Fills in its own of three formats. */
  public String say(String spark, String duckdb, String postgres, Object... parts) {
    return (this == SPARK ? spark : this == DUCKDB ? duckdb : postgres).formatted(parts);
  }

  /** The refusal of something that it cannot say, which completes "Spark SQL cannot ...". */
  public BadInputException cannot(String what) {
    return new BadInputException(title + " cannot " + what + ".");
  }

  /** A name in which no character means anything. */
  public String identifier(String name) {
    // Spark replaces ${...} even within backticks.
    if (name.isEmpty() || name.contains(this == SPARK ? "${" : "\0")) {
      throw cannot("spell the name " + Words.quote(name));
    }
    return this == SPARK ? Sql.name(name) : '"' + name.replace("\"", "\"\"") + '"';
  }

  /** A column of the table that is scored. */
  public String column(String name) {
    return this == SPARK
        ? Sql.column(name)
        : (this == POSTGRES ? INPUT + "." : "") + identifier(name);
  }

  /** Text on one line, whose meaning does not depend on how the session treats backslashes. */
  public String literal(String text) {
    if (this == SPARK) {
      return Sql.literal(text);
    }
    String quoted = "'" + text.replace("'", "''") + "'";
    if (this == DUCKDB) {
      String joined = CONTROL.matcher(quoted).replaceAll(c -> "' || chr(" + code(c) + ") || '");
      return joined.equals(quoted) ? quoted : "(" + joined + ")";
    } else if (text.contains("\0")) {
      throw cannot("hold the text " + Words.quote(text) + ", which has a NUL character");
    }
    String escaped =
        CONTROL
            .matcher(quoted.replace("\\", "\\\\"))
            .replaceAll(c -> "\\\\u%04X".formatted(code(c)));
    return escaped.equals(quoted) ? quoted : "E" + escaped;
  }

  private static int code(MatchResult character) {
    return character.group().charAt(0);
  }

  public String text(String value) {
    return say("CAST(%s AS STRING)", "CAST(%s AS VARCHAR)", "CAST(%s AS TEXT)", value);
  }

  public String real(String value) {
    return say("CAST(%s AS DOUBLE)", "CAST(%s AS DOUBLE)", "CAST(%s AS FLOAT8)", value);
  }

  public String integer(String value) {
    return "CAST(" + value + " AS INT)";
  }

  /** Of whole numbers. Unlike {@code %}, it is never negative. */
  public String floorMod(String value, int divisor) {
    return "((" + value + ") % " + divisor + " + " + divisor + ") % " + divisor;
  }

  /** Computes a value once, for a body that uses it by name. */
  public String let(String name, String value, String body) {
    return say(
        "transform(array(%2$s), %1$s -> %3$s)[0]",
        "list_transform([%2$s], lambda %1$s: %3$s)[1]",
        // Without the offset, the planner would put the value back in each place.
        "(SELECT %3$s FROM (SELECT %2$s AS %1$s OFFSET 0) AS rpdg_let)",
        name,
        value,
        body);
  }

  /** Stands for a number, and fails the query with an expression's text if it is reached. */
  public String fail(String message) {
    // PostgreSQL has no such function, but quotes a text that is no number. Its planner would cast
    // a
    // constant even in a branch that no row takes, and random() keeps the text from being one.
    return say(
        "raise_error(%s)",
        "error(%s)", "CAST(CASE WHEN random() < 1 THEN %s END AS FLOAT8)", message);
  }

  /** A number, which fails the query unless it is finite. */
  public String finite(String number, String message) {
    return let(
        "rpdg_number",
        number,
        "CASE WHEN abs(rpdg_number) <= %s THEN rpdg_number ELSE %s END"
            .formatted(LARGEST, fail(message)));
  }

  public String array(List<String> elements) {
    return say("array(%s)", "[%s]", "ARRAY[%s]", String.join(", ", elements));
  }

  public String element(String array, Object position) {
    return say("element_at(%s, CAST(%s AS INT))", "(%s)[%s]", "(%s)[%s]", array, position);
  }

  public String length(String array) {
    return say("size(%s)", "len(%s)", "cardinality(%s)", array);
  }

  /** The whole numbers from 1 to some that is at least 1. */
  public String upTo(String last) {
    return say(
        "sequence(1, %s)", "generate_series(1, %s)", "ARRAY(SELECT generate_series(1, %s))", last);
  }

  public String distinct(String array) {
    return say(
        "array_distinct(%s)", "list_distinct(%s)", "ARRAY(SELECT DISTINCT unnest(%s))", array);
  }

  /** An array of an expression in each element of another, which goes by a name. */
  public String map(String array, String name, String body) {
    return say(
        "transform(%1$s, %2$s -> %3$s)",
        "list_transform(%1$s, lambda %2$s: %3$s)",
        "ARRAY(SELECT %3$s FROM unnest(%1$s) AS %2$s)",
        array,
        name,
        body);
  }

  /** The same for an expression that gives arrays, which are joined. */
  String flatMap(String array, String name, String body) {
    return this == POSTGRES
        ? map(array, name, "unnest(" + body + ")")
        : "flatten(" + map(array, name, body) + ")";
  }

  /** An array of some expression in each choice of one element from each of some arrays. */
  public String combinations(List<String> arrays, Function<List<String>, String> body) {
    List<String> elements =
        IntStream.range(0, arrays.size()).mapToObj(at -> "rpdg_of" + at).toList();
    int last = arrays.size() - 1;
    String sql = map(arrays.get(last), elements.get(last), body.apply(elements));
    for (int at = last - 1; at >= 0; at--) {
      sql = flatMap(arrays.get(at), elements.get(at), sql);
    }
    return sql;
  }

  /** The parts of a text between vertical bars. */
  String split(String text) {
    return say("split(%s, '[|]')", "string_split(%s, '|')", "string_to_array(%s, '|')", text);
  }

  /** Whether a text is one of some. */
  public String among(String text, Collection<String> texts) {
    return texts.isEmpty()
        ? "false"
        : texts.stream().map(this::literal).collect(Collectors.joining(", ", text + " IN (", ")"));
  }

  /** Whether the whole of a text matches one of Java's patterns. */
  public String matches(String text, String pattern) {
    return say(
        "(%s RLIKE %s)",
        "regexp_matches(%s, %s)", "(%s ~ %s)", text, PatternSql.whole(this, pattern).sql());
  }

  /** Replaces a text that matches as a whole, and leaves any other as it is. */
  public String rewrite(String text, String pattern, String replacement) {
    PatternSql whole = PatternSql.whole(this, pattern);
    return "regexp_replace(%s, %s, %s)"
        .formatted(text, whole.sql(), whole.replacement(replacement));
  }

  String replaceAll(String text, String pattern, String replacement) {
    PatternSql own = new PatternSql(this, pattern);
    return "regexp_replace(%s, %s, %s%s)"
        .formatted(text, own.sql(), own.replacement(replacement), this == SPARK ? "" : ", 'g'");
  }

  /** An array of the matches of a pattern that has no groups. */
  String findAll(String text, String pattern) {
    return say(
        "regexp_extract_all(%s, %s, 0)",
        "regexp_extract_all(%s, %s)",
        "ARRAY(SELECT rpdg_match[1] FROM regexp_matches(%s, %s, 'g') AS rpdg_match)",
        text,
        new PatternSql(this, pattern).sql());
  }
}
