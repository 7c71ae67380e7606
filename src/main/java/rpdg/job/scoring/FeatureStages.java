package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.CountVectorizerModel;
import org.apache.spark.ml.feature.Interaction;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.util.Identifiable;
import rpdg.job.features.Feature;
import rpdg.job.features.Feature.Kind;
import rpdg.job.features.Preparation;
import rpdg.job.input.Sql;

/** Spark's own stages that make a preparation's feature vector from raw columns. */
final class FeatureStages {
  static final String PREFIX = "rpdg_";

  private static final String INDEX = "_index";
  private static final String ONE_HOT = "_onehot";

  private final Preparation preparation;
  private final List<String> cells = new ArrayList<>();

  /** Expressions in the results of {@link #cells}, which would else be repeated many times. */
  private final List<String> terms = new ArrayList<>();

  private final Map<String, String[]> levels = new LinkedHashMap<>();

  /** The categories of each index whose last one adds nothing, and of each whose last is a pool. */
  private final Map<String, Integer> closed = new LinkedHashMap<>();

  private final Map<String, Integer> pooled = new LinkedHashMap<>();
  private final List<Transformer> vectors = new ArrayList<>();
  private final Map<String, List<String>> byColumn = new LinkedHashMap<>();
  private final String output;
  private int named;

  FeatureStages(Preparation preparation) {
    this.preparation = preparation;
    for (Feature feature : preparation.features()) {
      byColumn.computeIfAbsent(feature.column(), column -> new ArrayList<>()).addAll(add(feature));
    }
    List<String> all = new ArrayList<>(byColumn.values().stream().flatMap(List::stream).toList());
    preparation
        .interactions()
        .forEach(each -> all.add(product(each.left().column(), each.right().column())));
    Kind first = preparation.features().get(0).kind();
    boolean ready = all.size() == 1 && (first == Kind.VECTOR || first == Kind.INDEXED);
    output = ready ? all.get(0) : assemble(all, PREFIX + "features");
  }

  /** The column of the feature vector. */
  String output() {
    return output;
  }

  /** Adds a column to those that the first stage makes. */
  void select(String expression, String name) {
    cells.add(expression + " AS " + name);
  }

  List<Transformer> stages() {
    List<Transformer> stages = new ArrayList<>();
    Stream.of(cells, terms)
        .filter(expressions -> !expressions.isEmpty())
        .map(expressions -> "SELECT *, " + String.join(", ", expressions) + " FROM __THIS__")
        .forEach(statement -> stages.add(new SQLTransformer().setStatement(statement)));
    if (!levels.isEmpty()) {
      // A level that is not listed gets the last index.
      stages.add(
          new StringIndexerModel(uid("levels"), levels.values().toArray(String[][]::new))
              .setInputCols(suffixed(levels, ""))
              .setOutputCols(suffixed(levels, INDEX))
              .setHandleInvalid("keep"));
    }
    stages.addAll(oneHot(closed, true));
    stages.addAll(oneHot(pooled, false));
    stages.addAll(vectors);
    return stages;
  }

  /** Returns the columns that hold the features. */
  private List<String> add(Feature feature) {
    String column = Sql.column(feature.column());
    CellSql cell = new CellSql(preparation, feature);
    return switch (feature.kind()) {
      case NUMBER, DATE -> {
        String value = name(cells, cell.number());
        yield feature.knots().isEmpty()
            ? List.of(value)
            : TermSql.spline(feature, value).stream().map(each -> name(terms, each)).toList();
      }
      case TEXT -> {
        String level = name(cells, cell.level());
        int listed = feature.width() - (feature.pooled() ? 1 : 0);
        levels.put(level, feature.levels().subList(0, listed).toArray(String[]::new));
        (feature.pooled() ? pooled : closed).put(level, listed + 1);
        yield List.of(level + ONE_HOT);
      }
      case MONTH, WEEKDAY, HOUR -> {
        String value = name(cells, cell.numberOrNull());
        terms.add(TermSql.level(feature, value) + " AS " + value + INDEX);
        closed.put(value, feature.width() + 1);
        yield List.of(value + ONE_HOT);
      }
      case WORDS -> {
        String words = name(cells, cell.words());
        vectors.add(
            new CountVectorizerModel(uid("words"), feature.levels().toArray(String[]::new))
                .setBinary(true)
                .setInputCol(words)
                .setOutputCol(words + ONE_HOT));
        yield List.of(words + ONE_HOT);
      }
      case ARRAY ->
          Stream.iterate(0, i -> i < feature.width(), i -> i + 1)
              .map(i -> name(cells, "CAST(" + column + "[" + i + "] AS DOUBLE)"))
              .toList();
      case VECTOR, INDEXED ->
          List.of(feature.column().matches("\\w+") ? feature.column() : name(cells, column));
    };
  }

  private String product(String left, String right) {
    String[] sides =
        Stream.of(left, right)
            .map(column -> assemble(Objects.requireNonNull(byColumn.get(column)), fresh()))
            .toArray(String[]::new);
    String name = fresh();
    vectors.add(new Interaction().setInputCols(sides).setOutputCol(name));
    return name;
  }

  private String assemble(List<String> columns, String name) {
    vectors.add(
        new VectorAssembler().setInputCols(columns.toArray(String[]::new)).setOutputCol(name));
    return name;
  }

  private String name(List<String> expressions, String expression) {
    String name = fresh();
    expressions.add(expression + " AS " + name);
    return name;
  }

  private String fresh() {
    return PREFIX + named++;
  }

  private static List<Transformer> oneHot(Map<String, Integer> categories, boolean dropLast) {
    int[] sizes = categories.values().stream().mapToInt(Integer::intValue).toArray();
    return sizes.length == 0
        ? List.of()
        : List.of(
            new OneHotEncoderModel(uid("oneHot"), sizes)
                .setInputCols(suffixed(categories, INDEX))
                .setOutputCols(suffixed(categories, ONE_HOT))
                .setDropLast(dropLast));
  }

  private static String[] suffixed(Map<String, ?> columns, String suffix) {
    return columns.keySet().stream().map(name -> name + suffix).toArray(String[]::new);
  }

  private static String uid(String prefix) {
    return Identifiable.randomUID(prefix);
  }
}
