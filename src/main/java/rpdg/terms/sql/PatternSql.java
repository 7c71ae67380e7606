package rpdg.terms.sql;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * One of the Java patterns by which cells are read, for a dialect's own engine. DuckDB's has no
 * lookaround and no intersections, and PostgreSQL's no Unicode properties. So a class that an
 * engine lacks is spelt out as the ranges that Java finds in it. Possessive quantifiers become
 * greedy, so a pattern may use them only for speed.
 */
final class PatternSql {
  private static final Pattern FLAGS = Pattern.compile("(?:\\(\\?[is]\\))?");

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<set>\\\\[pP]\\{\\w+}|\\\\[dh]|\\[(?:\\\\.|[^\\\\\\[\\]]|\\[[^\\]]*])+])"
              + "|\\(\\?<(?<name>[a-z]+)>|\\((?:\\?:|\\?[is]\\)|\\?)?|[*+?]\\+|\\\\.");

  private static final Map<String, List<int[]>> RANGES = new ConcurrentHashMap<>();

  private final SqlDialect dialect;
  private final String pattern;

  /** The name of each group that captures; empty if it has none. */
  private final List<String> groups = new ArrayList<>();

  PatternSql(SqlDialect dialect, String java) {
    this.dialect = dialect;
    pattern =
        dialect == SqlDialect.SPARK
            ? java
            : TOKEN.matcher(java).replaceAll(token -> Matcher.quoteReplacement(translated(token)));
  }

  /** One that must match the whole of a text. PostgreSQL takes flags only at the very start. */
  static PatternSql whole(SqlDialect dialect, String java) {
    String rest = FLAGS.matcher(java).replaceFirst("");
    String flags = java.substring(0, java.length() - rest.length());
    return new PatternSql(dialect, flags + "\\A(?:" + rest + ")\\z");
  }

  String sql() {
    return dialect.literal(pattern);
  }

  /** Takes one that refers to groups as Java's do. */
  String replacement(String java) {
    return dialect.literal(
        dialect == SqlDialect.SPARK
            ? java
            : Pattern.compile("\\$(?:(\\d)|\\{(\\w+)})")
                .matcher(java)
                .replaceAll(
                    group ->
                        "\\\\"
                            + (group.group(1) != null
                                ? group.group(1)
                                : String.valueOf(groups.indexOf(group.group(2)) + 1))));
  }

  private String translated(MatchResult token) {
    String text = token.group();
    if (token.group(1) != null) {
      return set(text.startsWith("[") ? text : "[" + text + "]");
    } else if (token.group(2) != null || text.equals("(")) {
      groups.add(Objects.requireNonNullElse(token.group(2), ""));
      return "(";
    } else if (text.equals("(?") || text.matches("\\\\[\\w&&[^Az]]")) {
      throw new IllegalArgumentException("Only Java can read " + text + " in a pattern");
    } else if (text.equals("\\z") && dialect == SqlDialect.POSTGRES) {
      return "\\Z";
    }
    return text.matches("[*+?]\\+") ? text.substring(0, 1) : text;
  }

  private String set(String java) {
    String set = java.replace("\\d", "0-9");
    boolean duckdb = dialect == SqlDialect.DUCKDB;
    if (!Pattern.compile(duckdb ? "&&|\\\\h|\\{Is" : "&&|\\\\\\w").matcher(set).find()) {
      return set.replaceAll("\\\\u(\\w{4})", "\\\\x{$1}");
    }
    IntFunction<String> point =
        code -> (duckdb ? "\\x{%X}" : code > 0xFFFF ? "\\U%08X" : "\\u%04X").formatted(code);
    return RANGES.computeIfAbsent(set, PatternSql::ranges).stream()
        .map(
            range ->
                point.apply(range[0]) + (range[1] > range[0] ? "-" + point.apply(range[1]) : ""))
        .collect(Collectors.joining("", "[", "]"));
  }

  /** The first and the last code point of each run in a class. No engine's text holds a NUL. */
  private static List<int[]> ranges(String set) {
    StringBuilder all = new StringBuilder();
    for (int code = 1; code <= Character.MAX_CODE_POINT; code++) {
      if (code < Character.MIN_SURROGATE || code > Character.MAX_SURROGATE) {
        all.appendCodePoint(code);
      }
    }
    return Pattern.compile(set + "+")
        .matcher(all.toString())
        .results()
        .map(run -> new int[] {all.codePointAt(run.start()), all.codePointBefore(run.end())})
        .toList();
  }
}
