package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.feature.OneHotEncoderModel;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.ml.feature.StringIndexerModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.Identifiable;
import rpdg.job.features.Feature;
import rpdg.job.features.Feature.Kind;
import rpdg.job.features.Preparation;
import rpdg.job.input.Cells;
import rpdg.job.input.Sql;

/** A preparation and its model as Spark's own stages, which load and predict without this jar. */
public final class StockPipeline {
  private static final String PREFIX = "rpdg_";
  private static final String FEATURES = PREFIX + "features";
  private static final String OFFSET = PREFIX + "offset";

  private final Preparation preparation;
  private final List<String> expressions = new ArrayList<>();
  private final List<String> assembled = new ArrayList<>();
  private final List<String> texts = new ArrayList<>();
  private final List<String[]> levels = new ArrayList<>();

  private StockPipeline(Preparation preparation) {
    this.preparation = preparation;
  }

  /** Builds the pipeline around a copy of the model. */
  public static PipelineModel of(Preparation preparation, Model<?> model) {
    return new StockPipeline(preparation).around(model.copy(ParamMap.empty()));
  }

  /** Whether the stock model adds the offset when it predicts. */
  public static boolean addsOffset(Model<?> model) {
    return model.hasParam("offsetCol");
  }

  private PipelineModel around(Model<?> model) {
    preparation.features().forEach(this::add);
    String offset = preparation.offset();
    if (offset != null && addsOffset(model)) {
      String value = number(Sql.column(offset));
      expressions.add((preparation.exposure() ? "ln(" + value + ")" : value) + " AS " + OFFSET);
      model.set(model.getParam("offsetCol"), OFFSET);
    }
    List<Transformer> stages = new ArrayList<>();
    if (!expressions.isEmpty()) {
      String statement = "SELECT *, " + String.join(", ", expressions) + " FROM __THIS__";
      stages.add(new SQLTransformer().setStatement(statement));
    }
    if (!texts.isEmpty()) {
      stages.addAll(oneHot());
    }
    Feature first = preparation.features().get(0);
    boolean ready =
        assembled.size() == 1 && (first.kind() == Kind.VECTOR || first.kind() == Kind.INDEXED);
    if (!ready) {
      stages.add(
          new VectorAssembler()
              .setInputCols(assembled.toArray(String[]::new))
              .setOutputCol(FEATURES));
    }
    model.set(model.getParam("featuresCol"), ready ? assembled.get(0) : FEATURES);
    stages.add(model);
    List<String> classes = preparation.label().classes();
    if (IntStream.range(0, classes.size())
        .anyMatch(k -> !Cells.level(classes.get(k)).equals(Integer.toString(k)))) {
      stages.add(
          new IndexToString()
              .setInputCol("prediction")
              .setOutputCol("predictedLabel")
              .setLabels(classes.toArray(String[]::new)));
    }
    return new PipelineModel(uid("pipeline"), stages.toArray(Transformer[]::new));
  }

  private void add(Feature feature) {
    String column = Sql.column(feature.column());
    CellSql cell = new CellSql(preparation, feature);
    switch (feature.kind()) {
      case NUMBER -> assembled.add(select(cell.number()));
      case DATE -> assembled.add(select(cell.days()));
      case TEXT -> {
        texts.add(select(cell.level()));
        levels.add(feature.levels().toArray(String[]::new));
        assembled.add(texts.get(texts.size() - 1) + "_onehot");
      }
      case ARRAY -> {
        for (int i = 0; i < feature.width(); i++) {
          assembled.add(select(number(column + "[" + i + "]")));
        }
      }
      case VECTOR, INDEXED ->
          assembled.add(feature.column().matches("\\w+") ? feature.column() : select(column));
    }
  }

  private static String number(String column) {
    return "CAST(" + column + " AS DOUBLE)";
  }

  private String select(String expression) {
    String name = PREFIX + expressions.size();
    expressions.add(expression + " AS " + name);
    return name;
  }

  /** An unseen level gets the last index, which the encoder drops, so it adds nothing. */
  private List<Transformer> oneHot() {
    int[] sizes = levels.stream().mapToInt(known -> known.length + 1).toArray();
    return List.of(
        new StringIndexerModel(uid("levels"), levels.toArray(String[][]::new))
            .setInputCols(suffixed(""))
            .setOutputCols(suffixed("_index"))
            .setHandleInvalid("keep"),
        new OneHotEncoderModel(uid("oneHot"), sizes)
            .setInputCols(suffixed("_index"))
            .setOutputCols(suffixed("_onehot"))
            .setDropLast(true));
  }

  private String[] suffixed(String suffix) {
    return texts.stream().map(name -> name + suffix).toArray(String[]::new);
  }

  private static String uid(String prefix) {
    return Identifiable.randomUID(prefix);
  }
}
