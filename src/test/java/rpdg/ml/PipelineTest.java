package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.classification.OneVsRest;
import org.apache.spark.ml.classification.OneVsRestModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.testing.LocalSpark;

/** The estimators inside Spark ML's own machinery. */
class PipelineTest {
  @TempDir Path folder;

  @Test
  void crossValidatorTunesOurParamsInAPipeline() {
    RpdgLogisticRegression estimator = new RpdgLogisticRegression().setRegParam(0.01);
    // The first bound forces every coefficient far below its true value.

    ParamMap[] grid =
        new ParamGridBuilder().addGrid(estimator.upperBound(), new double[] {-3, 10}).build();

    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(new Pipeline().setStages(new PipelineStage[] {estimator}))
            .setEstimatorParamMaps(grid)
            .setEvaluator(new MulticlassClassificationEvaluator().setMetricName("logLoss"))
            .setNumFolds(2)
            .setParallelism(2)
            .setSeed(1)
            .fit(Sample.forLoss("logistic").frame());

    var best = (LogisticRegressionModel) ((PipelineModel) tuned.bestModel()).stages()[0];
    assertThat(tuned.avgMetrics()[1]).isLessThan(tuned.avgMetrics()[0]);
    assertThat(((RpdgLogisticRegression) best.parent()).getUpperBound()).isEqualTo(10);
    assertThat(Fits.converged(best).coefficients().apply(0)).isPositive();
  }

  @Test
  void oneVsRestTakesOurClassifier() {
    OneVsRestModel model =
        new OneVsRest()
            .setClassifier(new RpdgLinearSVC().setLoss("squared-hinge").setRegParam(0.01))
            .setWeightCol("weight")
            .fit(Sample.forLoss("multinomial").frame());

    assertThat(model.models())
        .hasSize(3)
        .allMatch(each -> ((LinearSVCModel) each).getWeightCol().equals("weight"));
    assertThat(Fits.slopes(model.models()[0])[0]).isNegative();
    assertThat(Fits.slopes(model.models()[2])[0]).isPositive();
  }

  @Test
  void unfittedEstimatorsSaveAndLoadWithEveryParam() throws IOException {
    PipelineStage[] stages = {
      new RpdgLogisticRegression().setFamily("multinomial").setThresholds(new double[] {1, 2, 3}),
      new RpdgLinearRegression()
          .setLoss("huber")
          .setInitialModel(
              new LinearRegressionModel(
                  "old", Vectors.sparse(1000, new int[] {7}, new double[] {2}), 3, 4)),
      new RpdgLinearSVC().setLoss("squared-hinge"),
      new RpdgRegression().setQuantile(0.9).setWeightCol("w"),
      new RpdgGeneralizedLinearRegression().setFamily("poisson")
    };
    for (PipelineStage stage : stages) {
      ((RpdgEstimator<?, ?>) stage)
          .setMethod("pdg")
          .setElasticNetParam(0.3)
          .setSeed(1L << 40)
          .setOffsetCol("exposure")
          .setPenaltyFactors(new double[] {0, 2})
          .setLowerBounds(new int[] {1, 0}, new double[] {Double.NEGATIVE_INFINITY, 0});
    }
    LocalSpark.session();

    new Pipeline().setStages(stages).save(folder.resolve("all").toString());
    PipelineStage[] loaded = Pipeline.load(folder.resolve("all").toString()).getStages();

    for (int i = 0; i < stages.length; i++) {
      assertThat(loaded[i]).hasSameClassAs(stages[i]);
      assertThat(values(loaded[i])).isDeepEqualTo(values(stages[i]));
    }
    String single = folder.resolve("one").toString();
    ((RpdgRegression) stages[3]).save(single);
    assertThat(RpdgRegression.load(single).getQuantile()).isEqualTo(0.9);
    assertThatThrownBy(() -> RpdgLinearSVC.load(single)).hasMessageContaining("RpdgRegression");
  }

  private static Object[][] values(PipelineStage stage) {
    List<Object[]> values = new ArrayList<>();
    for (Param<?> param : stage.params()) {
      Object value = stage.isDefined(param) ? stage.getOrDefault(param) : "undefined";
      values.add(
          new Object[] {
            param.toString(), stage.isSet(param), Arrays.deepToString(new Object[] {value})
          });
    }
    return values.toArray(Object[][]::new);
  }

  @Test
  void fittedModelsPredictInAJvmWithoutThisLibrary() throws Exception {
    PipelineStage[] stages = {
      new VectorAssembler().setInputCols(new String[] {"a", "b"}).setOutputCol("features"),
      new RpdgLogisticRegression().setLabelCol("class").setRegParam(0.01),
      new RpdgLinearSVC().setRegParam(0.01).setPredictionCol("svc").setRawPredictionCol("margin"),
      new RpdgRegression().setLabelCol("class").setRegParam(0.01).setPredictionCol("median"),
      new RpdgGeneralizedLinearRegression()
          .setFamily("poisson")
          .setOffsetCol("b")
          .setPredictionCol("mean")
    };
    PipelineModel model =
        new Pipeline().setStages(stages).fit(StockScorer.table(LocalSpark.session()));
    model.save(folder.resolve("model").toString());

    Path log = folder.resolve("log");
    Process jvm =
        new ProcessBuilder(stockJvm())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(jvm.waitFor(5, TimeUnit.MINUTES)).isTrue();
    } finally {
      jvm.destroyForcibly();
    }

    assertThat(jvm.exitValue()).as(Files.readString(log)).isZero();
    assertThat(Files.readAllLines(folder.resolve("scores")))
        .hasSize(30)
        .isEqualTo(StockScorer.scores(model, LocalSpark.session()));
  }

  /** A command whose class path is this JVM's third-party jars and the scorer's one class. */
  private List<String> stockJvm() throws IOException {
    Path classes = folder.resolve("classes");
    try (InputStream in = StockScorer.class.getResourceAsStream("StockScorer.class")) {
      Files.copy(
          in, Files.createDirectories(classes.resolve("rpdg/ml")).resolve("StockScorer.class"));
    }
    String jars =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(entry -> entry.endsWith(".jar") && !entry.endsWith("spark-rpdg.jar"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("--add-"))
        .forEach(command::add);
    command.addAll(List.of("-XX:TieredStopAtLevel=1", "-cp", classes + File.pathSeparator + jars));
    command.addAll(List.of(StockScorer.class.getName(), folder.toString()));
    return command;
  }
}
