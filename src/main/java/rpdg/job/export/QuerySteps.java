package rpdg.job.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.job.export.WeightTable.WeightRow;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/**
 * A query under construction. Each expression gets a name, and is computed in the first step after
 * those of the names that it uses. Every step keeps the table's rows, each once.
 */
final class QuerySteps {
  private static final Pattern NAME = Pattern.compile("\\brpdg_\\d+\\b");

  /** Up to so many levels, a CASE is quicker to plan and to run than a join. */
  private static final int FEW_LEVELS = 50;

  /** PostgreSQL takes 1,664 expressions in a list, and as many references to what is outside it. */
  private static final int WIDEST_STEP = 1600;

  /** A column of the table that is scored, or of a table of weights. */
  private static final Pattern COLUMN = Pattern.compile("\\brpdg_(input|table\\d+)\\.");

  private record QueryStep(List<String> joins, List<String> columns) {}

  final SqlDialect dialect;
  private final Function<WeightTable, String> relations;
  private final List<QueryStep> steps = new ArrayList<>();
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, Integer> stepOfName = new LinkedHashMap<>();
  private int joined;

  /** Takes what gives the name of a table in the database, or a subquery with its rows. */
  QuerySteps(SqlDialect dialect, Function<WeightTable, String> relations) {
    this.dialect = dialect;
    this.relations = relations;
  }

  /** Names an expression in the table's own columns. */
  String read(String expression) {
    return name(expression, 0);
  }

  /** Names an expression in other names. */
  String derive(String expression) {
    return stepOfName.containsKey(expression) ? expression : name(expression, after(expression));
  }

  private int after(String expression) {
    return 1
        + NAME.matcher(expression)
            .results()
            .mapToInt(name -> stepOfName.getOrDefault(name.group(), 0))
            .max()
            .orElse(0);
  }

  private String name(String expression, int step) {
    return names.computeIfAbsent(
        expression,
        unnamed -> {
          String name = "rpdg_" + (stepOfName.size() + 1);
          stepOfName.put(name, step);
          step(step).columns.add(expression + " AS " + name);
          return name;
        });
  }

  private QueryStep step(int at) {
    while (steps.size() <= at) {
      steps.add(new QueryStep(new ArrayList<>(), new ArrayList<>()));
    }
    return steps.get(at);
  }

  /** An expression for each weight of a text, which has some others if the table lacks it. */
  List<String> lookUp(String text, WeightTable table, double[] otherwise) {
    String level = derive(text);
    if (table.held() && table.size() <= FEW_LEVELS) {
      List<WeightRow> rows = table.rows().get().toList();
      return IntStream.range(0, table.width())
          .mapToObj(at -> cases(level, rows, at, otherwise[at]))
          .toList();
    }
    String alias = "rpdg_table" + ++joined;
    String join =
        "LEFT JOIN %s AS %s ON %s.%s = %s"
            .formatted(relation(table), alias, alias, WeightTable.LEVEL, level);
    return join(join, after(level), alias, table, otherwise);
  }

  private String cases(String level, List<WeightRow> rows, int at, double otherwise) {
    String cases =
        rows.stream()
            .filter(row -> row.weights()[at] != otherwise)
            .map(
                row ->
                    " WHEN "
                        + dialect.literal(row.level())
                        + " THEN "
                        + Sql.number(row.weights()[at]))
            .collect(Collectors.joining());
    return dialect.real(
        cases.isEmpty()
            ? Sql.number(otherwise)
            : "CASE " + level + cases + " ELSE " + Sql.number(otherwise) + " END");
  }

  /**
   * The sum of each weight over an array of texts.
   *
   * @param factors an array with a factor for each text, unless they are all 1
   */
  List<String> sumOver(String texts, @Nullable String factors, WeightTable table) {
    String levels = derive(texts);
    String times = factors == null ? levels : derive(factors);
    String unnest =
        factors == null
            ? "unnest(%s) AS rpdg_level"
            : "unnest(%s) AS rpdg_level, unnest(%s) AS rpdg_times";
    String explode =
        factors == null
            ? "explode(%s) AS rpdg_level"
            : "inline(arrays_zip(%s, %s)) AS (rpdg_level, rpdg_times)";
    String sums =
        table.weights().stream()
            .map(
                weight ->
                    "sum(%s%s) AS %s"
                        .formatted(weight, factors == null ? "" : " * rpdg_times", weight))
            .collect(Collectors.joining(", "));
    String alias = "rpdg_table" + ++joined;
    String join =
        "LEFT JOIN LATERAL (SELECT %s FROM (SELECT %s) AS rpdg_entries JOIN %s AS rpdg_weights ON rpdg_weights.%s = rpdg_level) AS %s ON true"
            .formatted(
                sums,
                dialect.say(explode, unnest, unnest, levels, times),
                relation(table),
                WeightTable.LEVEL,
                alias);
    return join(join, after(levels + " " + times), alias, table, new double[table.width()]);
  }

  private String relation(WeightTable table) {
    table.requireFit(dialect);
    return relations.apply(table);
  }

  private List<String> join(
      String join, int step, String alias, WeightTable table, double[] otherwise) {
    step(step).joins.add(join);
    List<String> weights = table.weights();
    return IntStream.range(0, table.width())
        .mapToObj(
            at ->
                name(
                    "coalesce(%s.%s, %s)"
                        .formatted(alias, weights.get(at), Sql.number(otherwise[at])),
                    step))
        .toList();
  }

  /** The length of its expressions, without the rows of any tables. */
  int length() {
    return names.keySet().stream().mapToInt(String::length).sum();
  }

  /**
   * The whole query.
   *
   * @param renamed new names for some of the table's columns, which PostgreSQL cannot have
   * @param added what follows the table's columns
   */
  String select(String table, Map<String, String> renamed, List<String> added) {
    List<String> columns = new ArrayList<>(List.of(inputColumns(renamed)));
    columns.addAll(added);
    return "SELECT %s\nFROM %s"
        .formatted(
            String.join(",\n  ", columns),
            dialect == SqlDialect.POSTGRES ? lateral(table) : nested(table));
  }

  private String inputColumns(Map<String, String> renamed) {
    String input = SqlDialect.INPUT + ".";
    List<String> old = renamed.keySet().stream().map(dialect::identifier).toList();
    List<String> pairs =
        renamed.entrySet().stream()
            .map(
                each ->
                    dialect.identifier(each.getKey())
                        + " AS "
                        + dialect.identifier(each.getValue()))
            .toList();
    if (dialect == SqlDialect.DUCKDB) {
      return "* EXCLUDE (%s)".formatted(String.join(", ", stepOfName.keySet()))
          + (old.isEmpty() ? "" : " RENAME (%s)".formatted(String.join(", ", pairs)));
    }
    return input
        + (old.isEmpty()
            ? "*"
            : "* EXCEPT (%s), %s%s"
                .formatted(String.join(", ", old), input, String.join(", " + input, pairs)));
  }

  /** Spark 3 cannot leave columns out of a star, so there the table's own wait in a struct. */
  private String nested(String table) {
    String from = table + " AS rpdg_step0";
    for (int at = 0; at < steps.size(); at++) {
      QueryStep step = steps.get(at);
      String kept =
          at == 0 && dialect == SqlDialect.SPARK
              ? "struct(*) AS " + SqlDialect.INPUT
              : "rpdg_step" + at + ".*";
      from =
          "(\nSELECT %s%s\nFROM %s%s\n) AS rpdg_step%s"
              .formatted(kept, each(",\n  ", step.columns), from, each("\n", step.joins), at + 1);
    }
    return from;
  }

  /**
   * PostgreSQL cannot leave columns out either, so its steps stand beside the table. Their offsets
   * keep it from computing a name anew at each use, and still let a filter reach the table.
   *
   * <p>It may cache a step's results under a key that has a column for each mention of something
   * outside the step, and a curve mentions its value hundreds of times. So a step fetches each name
   * once, and is split where its key would still be too wide.
   */
  private String lateral(String table) {
    StringBuilder from = new StringBuilder(table + " AS " + SqlDialect.INPUT);
    int count = 0;
    for (int at = 0; at < steps.size(); at++) {
      from.append(each("\n", steps.get(at).joins));
      for (List<String> some : split(at)) {
        Set<String> used = new LinkedHashSet<>();
        for (String column : some) {
          used.addAll(earlier(column, at));
        }
        String source =
            used.isEmpty()
                ? ""
                : "FROM (SELECT %s OFFSET 0) AS rpdg_used\n".formatted(String.join(", ", used));
        from.append(
            "\nCROSS JOIN LATERAL (SELECT\n  %s\n%sOFFSET 0) AS rpdg_step%s"
                .formatted(String.join(",\n  ", some), source, ++count));
      }
    }
    return from.toString();
  }

  /** A step's columns, in as few lists as PostgreSQL takes. */
  private List<List<String>> split(int step) {
    List<List<String>> lists = new ArrayList<>();
    long width = 0;
    for (String column : steps.get(step).columns) {
      long own =
          Math.max(1, earlier(column, step).size() + COLUMN.matcher(column).results().count());
      if (lists.isEmpty() || width + own > WIDEST_STEP) {
        lists.add(new ArrayList<>());
        width = 0;
      }
      lists.get(lists.size() - 1).add(column);
      width += own;
    }
    return lists;
  }

  /** The names from before a step that a text mentions. */
  private List<String> earlier(String text, int step) {
    return NAME.matcher(text)
        .results()
        .map(MatchResult::group)
        .filter(name -> stepOfName.getOrDefault(name, step) < step)
        .distinct()
        .toList();
  }

  private static String each(String before, List<String> parts) {
    return parts.stream().map(part -> before + part).collect(Collectors.joining());
  }
}
