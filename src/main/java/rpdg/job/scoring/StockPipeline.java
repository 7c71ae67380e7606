package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.IndexToString;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.package$;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.Preparation;
import rpdg.ml.fit.StockModels;
import rpdg.problem.Coefficients;
import rpdg.terms.Design;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Variable;

/** A trained model as Spark's own stages, which load and predict without this jar. */
public final class StockPipeline {
  private static final String PREDICTION = "prediction";
  private static final String LABEL = "predictedLabel";
  private static final String PROBABILITY = "probability";

  private final Preparation preparation;
  private final List<Transformer> stages = new ArrayList<>();

  private StockPipeline(Preparation preparation) {
    this.preparation = preparation;
  }

  /**
   * Builds the pipeline around a model that has the kind and the Params of MLlib's {@code like}.
   */
  public static PipelineModel of(TrainedModel trained, Model<?> like) {
    UnseenLevels opened = trained.unseen();
    return new StockPipeline(trained.preparation())
        .around(like, opened.design(), opened.coefficients());
  }

  private PipelineModel around(Model<?> like, Design design, Coefficients opened) {
    FeatureStages features = new FeatureStages(design, opened, preparation.cells(List.of()));
    Coefficients coefficients = features.coefficients();
    String offset = offset(features);
    // Only MLlib's generalised linear model takes an offset. To the others it is a last feature.
    boolean offsetIsFeature = offset != null && !(like instanceof GeneralizedLinearRegressionModel);
    Model<?> model = stock(like, offsetIsFeature ? withOne(coefficients) : coefficients);
    if (offset != null && offsetIsFeature) {
      features.features.add(offset);
    } else if (offset != null) {
      model.set(model.getParam("offsetCol"), offset);
    }
    String vector = offset == null ? features.soleVector() : null;
    if (vector != null && vector.matches("\\w+") && !outputs(model).contains(vector)) {
      addModel(model, vector);
    } else {
      String assembled =
          features.soleVector() != null
              ? features.features.get(0)
              : features.columns.assemble(features.features);
      stages.addAll(features.columns.stages());
      addModel(model, assembled);
      stages.add(restoreInput(outputs(model)));
    }
    return new PipelineModel(
        Identifiable.randomUID("pipeline"), stages.toArray(Transformer[]::new));
  }

  /** The column of the offset, if there is one. */
  private @Nullable String offset(FeatureStages features) {
    return preparation.offsetSql(features).map(features.columns::derive).orElse(null);
  }

  /** With one more feature, whose coefficient is 1. */
  private static Coefficients withOne(Coefficients all) {
    double[][] values =
        Stream.of(all.values()).map(row -> ArrayUtils.add(row, 1)).toArray(double[][]::new);
    return new Coefficients(
        all.width() + 1,
        ArrayUtils.add(all.columns(), all.width()),
        values,
        all.intercepts(),
        all.scale());
  }

  private static Model<?> stock(Model<?> like, Coefficients all) {
    Vector first = StockModels.vector(all);
    double intercept = all.intercepts()[0];
    Model<?> model;
    if (like instanceof LogisticRegressionModel classes) {
      model =
          new LogisticRegressionModel(
              like.uid(),
              StockModels.matrix(all),
              Vectors.dense(all.intercepts()),
              classes.numClasses(),
              all.outputs() > 1);
    } else if (like instanceof LinearSVCModel) {
      model = new LinearSVCModel(like.uid(), first, intercept);
    } else if (like instanceof LinearRegressionModel line) {
      model = new LinearRegressionModel(like.uid(), first, intercept, line.scale());
    } else {
      model = new GeneralizedLinearRegressionModel(like.uid(), first, intercept);
    }
    for (Param<?> param : model.params()) {
      if (like.isSet(like.getParam(param.name()))) {
        model.set(model.getParam(param.name()), like.getOrDefault(like.getParam(param.name())));
      }
    }
    return model;
  }

  private void addModel(Model<?> model, String features) {
    model.set(model.getParam("featuresCol"), features);
    stages.add(model);
    List<String> classes = preparation.label().classes();
    if (!classes.isEmpty() && model instanceof GeneralizedLinearRegressionModel means) {
      means.setPredictionCol(PROBABILITY);
      stages.add(
          StageColumns.select("*", List.of("CAST(probability > 0.5 AS DOUBLE) AS prediction")));
    }
    if (labelled()) {
      stages.add(
          new IndexToString()
              .setInputCol(PREDICTION)
              .setOutputCol(LABEL)
              .setLabels(classes.toArray(String[]::new)));
    }
  }

  /** Whether the classes are other than their indices. */
  private boolean labelled() {
    List<String> classes = preparation.label().classes();
    return IntStream.range(0, classes.size())
        .anyMatch(k -> !Cells.level(classes.get(k)).equals(Integer.toString(k)));
  }

  private List<String> outputs(Model<?> model) {
    List<String> outputs = new ArrayList<>();
    if (model.hasParam("rawPredictionCol")) {
      outputs.add("rawPrediction");
    }
    if (!preparation.label().classes().isEmpty() && !(model instanceof LinearSVCModel)) {
      outputs.add(PROBABILITY);
    }
    outputs.add(PREDICTION);
    if (labelled()) {
      outputs.add(LABEL);
    }
    return outputs;
  }

  /**
   * Leaves the input's columns and the outputs. A feature that has an output's name is renamed as
   * in {@code predict}. Spark 3 cannot leave one column out of a star, so there the output gives
   * way.
   */
  private Transformer restoreInput(List<String> outputs) {
    Map<String, String> taken = new LinkedHashMap<>();
    preparation.variables(false).stream()
        .map(Variable::column)
        .forEach(
            column ->
                outputs.stream()
                    .filter(column::equalsIgnoreCase)
                    .forEach(output -> taken.put(output, column)));
    String input = StageColumns.INPUT + ".*";
    if (taken.isEmpty() || package$.MODULE$.SPARK_VERSION().startsWith("3.")) {
      return StageColumns.select(
          input,
          outputs.stream()
              .map(name -> taken.containsKey(name) ? name + " AS " + name + "_" : name)
              .toList());
    }
    Stream<String> renamed =
        taken.values().stream()
            .map(column -> "%s.%s AS input_%s".formatted(StageColumns.INPUT, column, column));
    return StageColumns.select(
        "%s EXCEPT (%s)".formatted(input, String.join(", ", taken.values())),
        Stream.concat(renamed, outputs.stream()).toList());
  }
}
