package rpdg.job.export;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.apache.commons.collections4.ListUtils;
import rpdg.job.export.FeatureSql.LevelShape;
import rpdg.job.export.FeatureSql.NumberShape;
import rpdg.job.export.FeatureSql.SetShape;
import rpdg.problem.Coefficients;
import rpdg.terms.Design;
import rpdg.terms.Factor;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/**
 * A model's margins in SQL. Each feature is a product of numbers, of levels, and of members of sets
 * such as a text's words. The levels and members pick its coefficient, and the numbers multiply it.
 * So features of the same factors share a lookup, and a row costs the same however many levels
 * there are.
 */
final class MarginSql {

  /** Parsers take a long sum for a deep tree, so its parts are bracketed by so many. */
  private static final int LONGEST_SUM = 40;

  /** PostgreSQL limits the names in one expression, so a longer sum has parts with names. */
  private static final int LONGEST_PART = 240;

  /** The features that have levels of the same factors, and no members. */
  private record Lookup(String name, List<String> multipliers, Map<String, double[]> rows) {}

  /** The features that have levels and members of the same terms, and the same numbers. */
  private record Members(List<Integer> terms, String multiplier) {}

  private final QuerySteps query;
  private final SqlDialect dialect;
  private final FeatureSql features;
  private final Design design;
  private final int outputs;
  private final List<List<String>> summands;
  private final Map<List<Integer>, Lookup> lookups = new LinkedHashMap<>();

  /** All sets share one table, since Spark computes a query's input twice for each such join. */
  private final Map<Members, Integer> sets = new LinkedHashMap<>();

  private final Map<String, double[]> members = new LinkedHashMap<>();

  MarginSql(QuerySteps query, FeatureSql features, Coefficients coefficients) {
    this.query = query;
    this.features = features;
    dialect = query.dialect;
    design = features.design();
    outputs = coefficients.outputs();
    summands =
        Arrays.stream(coefficients.intercepts())
            .<List<String>>mapToObj(
                intercept -> new ArrayList<>(List.of(dialect.real(Sql.number(intercept)))))
            .toList();
    for (int at = 0; at < coefficients.columns().length; at++) {
      double[] weights = new double[outputs];
      boolean any = false;
      for (int output = 0; output < outputs; output++) {
        weights[output] = coefficients.values()[output][at];
        any |= weights[output] != 0;
      }
      if (any) {
        place(coefficients.columns()[at], weights);
      }
    }
    lookups.forEach(this::addLookup);
    addSets();
  }

  /** Adds the same to every margin. */
  void add(String term, String summand) {
    summands.forEach(each -> each.add(noted(term, summand)));
  }

  /** The name of each margin. A null in an array of numbers would make it null. */
  List<String> margins() {
    boolean arrays = design.variables().stream().anyMatch(Variable::multiple);
    String refusal = dialect.fail(dialect.literal("A column of arrays has a null entry."));
    return summands.stream()
        .map(
            all ->
                all.size() <= LONGEST_PART
                    ? all
                    : ListUtils.partition(all, LONGEST_PART).stream()
                        .map(some -> query.derive(sum(some)))
                        .toList())
        .map(MarginSql::sum)
        .map(sum -> query.derive(arrays ? "coalesce(" + sum + ", " + refusal + ")" : sum))
        .toList();
  }

  private void place(int feature, double[] weights) {
    List<Integer> keyed = new ArrayList<>();
    StringJoiner key = new StringJoiner(":");
    StringJoiner multiplier = new StringJoiner(" * ");
    boolean set = false;
    for (int part : design.multiplicands(feature)) {
      int term = design.termOf(part);
      int at = part - design.slice(term).start();
      if (features.shape(term) instanceof NumberShape) {
        multiplier.add(features.value(term, at));
        continue;
      }
      keyed.add(term);
      if (features.shape(term) instanceof SetShape own) {
        set = true;
        key.add(own.text().apply(at));
      } else {
        key.add(Integer.toString(at));
      }
    }
    if (set) {
      int number =
          sets.computeIfAbsent(new Members(keyed, multiplier.toString()), first -> sets.size());
      accumulate(members, number + ":" + key, 0, weights);
    } else if (keyed.isEmpty()) {
      addProducts(
          design.feature(feature), output -> Sql.number(weights[output]), multiplier.toString());
    } else {
      Lookup lookup =
          lookups.computeIfAbsent(
              keyed, first -> new Lookup(names(keyed), new ArrayList<>(), new LinkedHashMap<>()));
      if (!lookup.multipliers.contains(multiplier.toString())) {
        lookup.multipliers.add(multiplier.toString());
      }
      accumulate(
          lookup.rows,
          key.toString(),
          lookup.multipliers.indexOf(multiplier.toString()) * outputs,
          weights);
    }
  }

  /** Two terms may have the same feature, and their coefficients then add up. */
  private static void accumulate(
      Map<String, double[]> rows, String key, int from, double[] weights) {
    double[] row = rows.getOrDefault(key, new double[0]);
    row = Arrays.copyOf(row, Math.max(row.length, from + weights.length));
    for (int output = 0; output < weights.length; output++) {
      row[from + output] += weights[output];
    }
    rows.put(key, row);
  }

  /** One factor's table lists its labels, and that of several their positions. */
  private void addLookup(List<Integer> factors, Lookup lookup) {
    int width = lookup.multipliers.size() * outputs;
    double[] none = new double[width];
    List<String> weights;
    if (factors.size() == 1) {
      LevelShape level = (LevelShape) features.shape(factors.get(0));
      IntFunction<double[]> row =
          at -> Arrays.copyOf(lookup.rows.getOrDefault(Integer.toString(at), none), width);
      double[] pool = row.apply(level.labels().size());
      Map<String, double[]> rows = new LinkedHashMap<>();
      for (int at = 0; at < level.labels().size(); at++) {
        rows.put(level.labels().get(at), row.apply(at));
      }
      rows.values().removeIf(own -> Arrays.equals(own, pool));
      weights = query.lookUp(level.text(), WeightTable.of(lookup.name, width, rows), pool);
    } else {
      String key = joined(factors.stream().map(features::position).toList());
      weights = query.lookUp(key, WeightTable.of(lookup.name, width, lookup.rows), none);
    }
    for (int at = 0; at < lookup.multipliers.size(); at++) {
      int from = at * outputs;
      addProducts(lookup.name, output -> weights.get(from + output), lookup.multipliers.get(at));
    }
  }

  private void addSets() {
    if (sets.isEmpty()) {
      return;
    }
    List<String> texts = new ArrayList<>();
    List<String> factors = new ArrayList<>();
    boolean ones = true;
    for (Members set : sets.keySet()) {
      String own = query.derive(texts(texts.size(), set.terms));
      // A vector is never crossed, so its values need no multiplier.
      String values =
          features.shape(set.terms.get(0)) instanceof SetShape first ? first.values() : null;
      ones &= values == null && set.multiplier.isEmpty();
      texts.add(own);
      factors.add(
          values != null
              ? values
              : dialect.map(
                  own,
                  "rpdg_member",
                  dialect.real(set.multiplier.isEmpty() ? "1" : set.multiplier)));
    }
    String name =
        sets.keySet().stream()
            .map(set -> names(set.terms))
            .distinct()
            .collect(Collectors.joining(", "));
    List<String> sums =
        query.sumOver(
            String.join(" || ", texts),
            ones ? null : String.join(" || ", factors),
            WeightTable.of(name, outputs, members));
    addProducts(name, sums::get, "");
  }

  /** An array of the keys that a row has in some terms, each after the number of their set. */
  private String texts(int number, List<Integer> terms) {
    List<String> arrays =
        terms.stream()
            .map(
                term ->
                    features.shape(term) instanceof SetShape set
                        ? set.texts()
                        : dialect.array(List.of(features.position(term))))
            .toList();
    return dialect.combinations(arrays, parts -> "'" + number + ":' || " + joined(parts));
  }

  private static String joined(List<String> texts) {
    return String.join(" || ':' || ", texts);
  }

  private String names(List<Integer> terms) {
    return terms.stream()
        .map(design.terms()::get)
        .map(term -> term instanceof Factor factor ? factor.factor() : term.name())
        .collect(Collectors.joining(":"));
  }

  private void addProducts(String term, IntFunction<String> weight, String multiplier) {
    for (int output = 0; output < outputs; output++) {
      summands
          .get(output)
          .add(
              noted(term, weight.apply(output) + (multiplier.isEmpty() ? "" : " * " + multiplier)));
    }
  }

  /** The comment keeps only characters that no dialect and no client could take for anything. */
  private static String noted(String term, String summand) {
    return "/* " + term.replaceAll("[^\\p{L}\\p{N} _.,:=()\\[\\]]", "_") + " */ " + summand;
  }

  static String sum(List<String> parts) {
    return parts.size() <= LONGEST_SUM
        ? String.join("\n    + ", parts)
        : sum(
            ListUtils.partition(parts, LONGEST_SUM).stream()
                .map(some -> "(" + sum(some) + ")")
                .toList());
  }
}
