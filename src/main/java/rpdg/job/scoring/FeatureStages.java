package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.Coefficients;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.SqlWriter;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.Sql;
import rpdg.terms.sql.SqlDialect;

/**
 * Makes a whole design's features from raw columns, by Spark's own stages. Those describe each
 * entry of a vector in its column's metadata, so a cross or a hash keeps only the features that
 * have coefficients, and the coefficients move with them.
 */
final class FeatureStages implements SqlWriter {
  final StageColumns columns = new StageColumns();

  /** The columns that hold the features, in order. */
  final List<String> features = new ArrayList<>();

  private final Design design;
  private final Cells rules;
  private final Coefficients given;

  /** For each feature that has coefficients, its place in the vector. */
  private final int[] places;

  /** By term, its first entry in {@link #features}. */
  private final int[] firstColumns;

  private final Set<String> numbers = new HashSet<>();
  private final Map<Integer, Indicators> indicators = new HashMap<>();
  private @Nullable String givenVector;
  private int width;

  /** The term that is being described, and its range among the features with coefficients. */
  private int term;

  private int from;
  private int to;

  /** A term of ones and zeros, as an array that holds the text of each feature that is 1. */
  private record Indicators(String array, IntFunction<String> text) {}

  FeatureStages(Design design, Coefficients given, Cells rules) {
    this.design = design;
    this.given = given;
    this.rules = rules;
    places = new int[given.columns().length];
    firstColumns = new int[design.terms().size()];
    for (term = 0; term < firstColumns.length; term++) {
      Slice own = design.slice(term);
      for (from = to; to < places.length && given.columns()[to] < own.end(); to++) {
        places[to] = width + given.columns()[to] - own.start();
      }
      firstColumns[term] = features.size();
      design.terms().get(term).sql(this);
    }
  }

  /** Those of the vector that the {@link #features} make. */
  Coefficients coefficients() {
    int[] order =
        IntStream.range(0, places.length)
            .boxed()
            .sorted(Comparator.comparingInt(at -> places[at]))
            .mapToInt(at -> at)
            .toArray();
    return new Coefficients(
        width,
        Arrays.stream(order).map(at -> places[at]).toArray(),
        Arrays.stream(given.values())
            .map(row -> Arrays.stream(order).mapToDouble(at -> row[at]).toArray())
            .toArray(double[][]::new),
        given.intercepts(),
        given.scale());
  }

  /** The raw column that is the feature vector as it stands, if there is one. */
  @Nullable String soleVector() {
    return features.size() == 1 ? givenVector : null;
  }

  @Override
  public SqlDialect dialect() {
    return SqlDialect.SPARK;
  }

  @Override
  public CellSql cell(Variable variable) {
    return new CellSql(dialect(), variable.column(), rules.spelt(variable.spelling()));
  }

  @Override
  public String read(String expression) {
    return columns.read(expression);
  }

  @Override
  public void numbers(List<String> expressions) {
    for (String expression : expressions) {
      numbers.add(columns.derive(expression));
      add(columns.derive(expression), 1);
    }
  }

  @Override
  public void level(String text, List<String> labels, boolean pool) {
    String column = columns.derive(text);
    add(columns.oneHot(column, labels, pool), design.slice(term).width());
    String index = "array(string(int(%s)))".formatted(StageColumns.index(column));
    indicators.put(term, new Indicators(index, Integer::toString));
  }

  @Override
  public void words(String array, List<String> words) {
    add(columns.ones(columns.derive(array), words), words.size());
    indicators.put(term, new Indicators(columns.derive(array), words::get));
  }

  @Override
  public void vector(String column) {
    givenVector = column;
    add(read(Sql.column(column)), design.slice(term).width());
  }

  @Override
  public void numbered(String array) {
    indicators.put(term, new Indicators(columns.derive(array), Integer::toString));
    List<String> kept = new ArrayList<>();
    for (int at = from; at < to; at++) {
      places[at] = width + kept.size();
      kept.add(Integer.toString(own(at)));
    }
    // Spark takes no empty vocabulary.
    List<String> texts = kept.isEmpty() ? List.of("") : kept;
    add(columns.ones(columns.derive(array), texts), texts.size());
  }

  /**
   * The sides that are indicators are looked up together, by their joined texts. That vector is
   * multiplied by the product of the sides that are one number, and by each other side's vector.
   */
  @Override
  public void products(CrossTerm cross) {
    if (from == to) {
      return;
    }
    Map<Integer, Indicators> joined = new LinkedHashMap<>();
    List<String> scalars = new ArrayList<>();
    Map<Integer, String> vectors = new LinkedHashMap<>();
    for (int side = 0; side < cross.sides().size(); side++) {
      int first = design.termOf(design.sides(term)[side].start());
      int end = first + cross.sides().get(side).terms().size();
      List<String> own = features.subList(firstColumns[first], firstColumns[end]);
      if (own.size() == 1 && indicators.containsKey(first)) {
        joined.put(side, indicators.get(first));
      } else if (own.size() == 1 && numbers.contains(own.get(0))) {
        scalars.add(own.get(0));
      } else {
        vectors.put(side, columns.assemble(own));
      }
    }
    List<String> keys = place(cross, joined, vectors.keySet());
    List<String> factors = new ArrayList<>();
    if (!joined.isEmpty()) {
      List<String> arrays = joined.values().stream().map(Indicators::array).toList();
      String texts =
          dialect()
              .combinations(arrays, parts -> "concat_ws(':', " + String.join(", ", parts) + ")");
      factors.add(columns.ones(columns.combine(texts), keys));
    }
    if (!scalars.isEmpty()) {
      factors.add(columns.combine(String.join(" * ", scalars)));
    }
    factors.addAll(vectors.values());
    add(
        columns.products(factors),
        vectors.keySet().stream()
            .map(side -> cross.sides().get(side).width())
            .reduce(keys.size(), Math::multiplyExact));
  }

  /** Places a cross's features, and returns the different joined texts that they have. */
  private List<String> place(
      CrossTerm cross, Map<Integer, Indicators> joined, Set<Integer> vectors) {
    Map<String, Integer> keys = new LinkedHashMap<>();
    for (int at = from; at < to; at++) {
      int[] parts = cross.parts(own(at));
      String key =
          joined.entrySet().stream()
              .map(side -> side.getValue().text.apply(parts[side.getKey()]))
              .collect(Collectors.joining(":"));
      int place = keys.computeIfAbsent(key, absent -> keys.size());
      for (int side : vectors) {
        place = place * cross.sides().get(side).width() + parts[side];
      }
      places[at] = width + place;
    }
    return List.copyOf(keys.keySet());
  }

  /** The number within its term of a feature that has coefficients. */
  private int own(int at) {
    return given.columns()[at] - design.slice(term).start();
  }

  private void add(String column, int entries) {
    features.add(column);
    width = Math.addExact(width, entries);
  }
}
