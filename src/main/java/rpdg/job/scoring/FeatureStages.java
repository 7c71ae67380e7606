package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.CountVectorizerModel;
import org.apache.spark.ml.feature.Interaction;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.util.Identifiable;
import org.jspecify.annotations.Nullable;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.SqlWriter;
import rpdg.terms.Term;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Variable;
import rpdg.terms.sql.CellSql;
import rpdg.terms.sql.Sql;

/** Spark's own stages that make a design's feature vector from raw columns. */
final class FeatureStages implements SqlWriter {
  private static final String PREFIX = "rpdg_";

  /** The column in which a row's own columns wait, out of the way of any stage's. */
  static final String INPUT = PREFIX + "input";

  static final String OFFSET = PREFIX + "offset";
  private static final String INDEX = "_index";
  private static final String ONE_HOT = "_onehot";

  private final Cells rules;

  /** The name of each expression in the raw columns, and of each in the results of those. */
  private final Map<String, String> cells = new LinkedHashMap<>();

  private final Map<String, String> derived = new LinkedHashMap<>();
  private final Map<String, String[]> levels = new LinkedHashMap<>();

  /** The categories of each index whose last one adds nothing, and of each whose last is a pool. */
  private final Map<String, Integer> closed = new LinkedHashMap<>();

  private final Map<String, Integer> pooled = new LinkedHashMap<>();
  private final List<Transformer> vectors = new ArrayList<>();

  /** The columns that hold the features, in order, and those of each group of terms. */
  private final List<String> features = new ArrayList<>();

  private final Map<String, List<String>> byGroup = new HashMap<>();
  private @Nullable String givenVector;
  private final String output;
  private int named;

  /**
   * Makes the stages.
   *
   * @param offset the expression of the column {@link #OFFSET}, or null
   * @param offsetIsFeature whether that is the last entry of the vector
   */
  FeatureStages(Design design, Cells rules, @Nullable String offset, boolean offsetIsFeature) {
    this.rules = rules;
    for (Term term : design.terms()) {
      int first = features.size();
      term.sql(this);
      if (!(term instanceof CrossTerm)) {
        byGroup
            .computeIfAbsent(term.name(), name -> new ArrayList<>())
            .addAll(features.subList(first, features.size()));
      }
    }
    if (offset != null) {
      cells.put(offset, OFFSET);
    }
    if (offsetIsFeature) {
      features.add(OFFSET);
    }
    output = soleVector() != null ? features.get(0) : assemble(features, PREFIX + "features");
  }

  /** The column of the feature vector. */
  String output() {
    return output;
  }

  /** The raw column that is the feature vector as it stands, if there is one. */
  @Nullable String soleVector() {
    return features.size() == 1 ? givenVector : null;
  }

  List<Transformer> stages() {
    List<Transformer> stages = new ArrayList<>();
    stages.add(select("struct(*) AS " + INPUT, cells));
    if (!derived.isEmpty()) {
      stages.add(select("*", derived));
    }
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

  private static Transformer select(String first, Map<String, String> names) {
    return select(
        first,
        names.entrySet().stream().map(each -> each.getKey() + " AS " + each.getValue()).toList());
  }

  static Transformer select(String first, List<String> others) {
    return new SQLTransformer()
        .setStatement("SELECT " + first + ", " + String.join(", ", others) + " FROM __THIS__");
  }

  @Override
  public CellSql cell(Variable variable) {
    return new CellSql(variable.column(), rules.spelt(variable.spelling()));
  }

  @Override
  public String read(String expression) {
    return cells.computeIfAbsent(expression, unnamed -> fresh());
  }

  @Override
  public void numbers(List<String> expressions) {
    expressions.forEach(expression -> features.add(column(expression)));
  }

  @Override
  public void level(String text, List<String> labels, boolean pool) {
    String column = column(text);
    levels.put(column, labels.toArray(String[]::new));
    (pool ? pooled : closed).put(column, labels.size() + 1);
    features.add(column + ONE_HOT);
  }

  @Override
  public void words(String array, List<String> words) {
    String column = column(array);
    vectors.add(
        new CountVectorizerModel(uid("words"), words.toArray(String[]::new))
            .setBinary(true)
            .setInputCol(column)
            .setOutputCol(column + ONE_HOT));
    features.add(column + ONE_HOT);
  }

  @Override
  public void vector(String column) {
    givenVector = column;
    features.add(read(Sql.column(column)));
  }

  @Override
  public void products(List<String> groups) {
    String[] sides =
        groups.stream()
            .map(group -> assemble(Objects.requireNonNull(byGroup.get(group)), fresh()))
            .toArray(String[]::new);
    String name = fresh();
    vectors.add(new Interaction().setInputCols(sides).setOutputCol(name));
    features.add(name);
  }

  /** The column that holds an expression, which may be no more than a name. */
  private String column(String expression) {
    return expression.matches(PREFIX + "\\d+")
        ? expression
        : derived.computeIfAbsent(expression, unnamed -> fresh());
  }

  private String assemble(List<String> columns, String name) {
    vectors.add(
        new VectorAssembler().setInputCols(columns.toArray(String[]::new)).setOutputCol(name));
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
