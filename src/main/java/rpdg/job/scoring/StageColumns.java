package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.CountVectorizerModel;
import org.apache.spark.ml.feature.Interaction;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.util.Identifiable;

/** Columns that Spark's own stages compute. Each method adds one, and returns its name. */
final class StageColumns {
  private static final String PREFIX = "rpdg_";

  /** The column in which a row's own columns wait, out of the way of any stage's. */
  static final String INPUT = PREFIX + "input";

  private static final String INDEX = "_index";
  private static final String ONE_HOT = "_onehot";

  /** The name of each expression in the raw columns, in their results, and in all before. */
  private final Map<String, String> cells = new LinkedHashMap<>();

  private final Map<String, String> derived = new LinkedHashMap<>();
  private final Map<String, String> combined = new LinkedHashMap<>();
  private final Map<String, String[]> levels = new LinkedHashMap<>();

  /** The categories of each index whose last one adds nothing, and of each whose last is a pool. */
  private final Map<String, Integer> closed = new LinkedHashMap<>();

  private final Map<String, Integer> pooled = new LinkedHashMap<>();
  private final List<Transformer> vectors = new ArrayList<>();
  private int named;

  /** An expression in the table's own columns. */
  String read(String expression) {
    return cells.computeIfAbsent(expression, unnamed -> fresh());
  }

  /** An expression in what was {@link #read}, which may be no more than a name. */
  String derive(String expression) {
    return name(expression, derived);
  }

  /** An expression in what was read, derived or {@link #index indexed}. */
  String combine(String expression) {
    return name(expression, combined);
  }

  private String name(String expression, Map<String, String> names) {
    return expression.matches(PREFIX + "\\d+")
        ? expression
        : names.computeIfAbsent(expression, unnamed -> fresh());
  }

  /** A 1 for the label that a text is. Any other gets the last index, and a 1 only in a pool. */
  String oneHot(String text, List<String> labels, boolean pool) {
    levels.put(text, labels.toArray(String[]::new));
    (pool ? pooled : closed).put(text, labels.size() + 1);
    return text + ONE_HOT;
  }

  /** The index of the label of a text that has been given to {@link #oneHot}. */
  static String index(String text) {
    return text + INDEX;
  }

  /** A 1 for each of some texts that an array holds. */
  String ones(String array, List<String> texts) {
    String name = fresh();
    vectors.add(
        new CountVectorizerModel(uid("words"), texts.toArray(String[]::new))
            .setBinary(true)
            .setInputCol(array)
            .setOutputCol(name));
    return name;
  }

  /** All products of an entry from each of some different columns. The last varies fastest. */
  String products(List<String> columns) {
    if (columns.size() == 1) {
      return columns.get(0);
    }
    String name = fresh();
    vectors.add(new Interaction().setInputCols(columns.toArray(String[]::new)).setOutputCol(name));
    return name;
  }

  String assemble(List<String> columns) {
    String name = fresh();
    vectors.add(
        new VectorAssembler().setInputCols(columns.toArray(String[]::new)).setOutputCol(name));
    return name;
  }

  List<Transformer> stages() {
    List<Transformer> stages = new ArrayList<>(select("struct(*) AS " + INPUT, cells));
    stages.addAll(select("*", derived));
    if (!levels.isEmpty()) {
      stages.add(
          new StringIndexerModel(uid("levels"), levels.values().toArray(String[][]::new))
              .setInputCols(suffixed(levels, ""))
              .setOutputCols(suffixed(levels, INDEX))
              .setHandleInvalid("keep"));
    }
    stages.addAll(oneHot(closed, true));
    stages.addAll(oneHot(pooled, false));
    stages.addAll(select("*", combined));
    stages.addAll(vectors);
    return stages;
  }

  private static List<Transformer> select(String first, Map<String, String> names) {
    List<String> others =
        names.entrySet().stream().map(each -> each.getKey() + " AS " + each.getValue()).toList();
    return others.isEmpty() ? List.of() : List.of(select(first, others));
  }

  static Transformer select(String first, List<String> others) {
    return new SQLTransformer()
        .setStatement("SELECT " + first + ", " + String.join(", ", others) + " FROM __THIS__");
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

  private String fresh() {
    return PREFIX + named++;
  }

  private static String[] suffixed(Map<String, ?> columns, String suffix) {
    return columns.keySet().stream().map(name -> name + suffix).toArray(String[]::new);
  }

  private static String uid(String prefix) {
    return Identifiable.randomUID(prefix);
  }
}
