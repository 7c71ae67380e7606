package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.ml.tuning.TrainValidationSplit;
import org.apache.spark.ml.tuning.TrainValidationSplitModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import rpdg.cli.Cli;
import rpdg.testing.LocalSpark;

class RpdgFormulaTest {
  private static final String CHURN = "churned ~ age + log(monthly_fee) + plan * autopay + joined";

  private final SparkSession spark = LocalSpark.session();
  @TempDir Path folder;

  private Dataset<Row> csv(String name, boolean typed) {
    return spark
        .read()
        .option("header", true)
        .option("inferSchema", typed)
        .csv("tests-data/" + name);
  }

  /** Each cell of a two-way table has its own mean, which least squares must then fit. */
  @Test
  void aSaturatedModelPredictsTheMeansOfItsCells() {
    Dataset<Row> quine = csv("quine.csv", true);
    RpdgFormulaModel model =
        new RpdgFormula().setFormula("Days ~ Eth * Sex").setLoss("squared").fit(quine);

    List<Row> cells =
        model.predict(quine).groupBy("Eth", "Sex", "prediction").avg("Days").collectAsList();
    assertThat(cells).hasSize(4);
    cells.forEach(cell -> assertThat(cell.getDouble(2)).isCloseTo(cell.getDouble(3), within(1e-8)));
    assertThat(model.summary()).containsEntry("converged", true).containsEntry("rows", 146);
  }

  @Test
  void aTableGivesTheCommandsModelAndTheCommandsPredictions() throws IOException {
    Path trained = folder.resolve("trained");
    Cli.run(
            "train",
            "--input tests-data/churn.csv --reg-param 0.01 --formula",
            CHURN,
            "--output",
            trained)
        .succeeded();
    Cli.run(
            "predict",
            "--input tests-data/churn-test.csv --model",
            trained,
            "--output",
            folder.resolve("p"))
        .succeeded();
    List<Map<String, String>> expected = Cli.table(folder.resolve("p"));

    for (boolean typed : new boolean[] {true, false}) {
      RpdgFormulaModel fitted =
          new RpdgFormula().setFormula(CHURN).setRegParam(0.01).fit(csv("churn.csv", typed));
      assertThat(fitted.coefficients("age")[0])
          .isCloseTo(Cli.coefficients(trained).get("age"), within(1e-9));
      for (RpdgFormulaModel model : List.of(fitted, RpdgFormulaModel.load(trained.toString()))) {
        Dataset<Row> scored = model.predict(csv("churn-test.csv", typed));
        assertThat(scored.columns()).containsExactlyElementsOf(expected.get(0).keySet());
        List<Row> rows = scored.collectAsList();
        for (int i = 0; i < expected.size(); i++) {
          assertThat(rows.get(i).<Double>getAs("probability_yes"))
              .isCloseTo(Double.valueOf(expected.get(i).get("probability_yes")), within(1e-9));
        }
      }
    }
  }

  @Test
  void aSavedModelIsAnOutputOfTrainAndReplacesNothingElse() throws IOException {
    RpdgFormulaModel model =
        new RpdgFormula()
            .setFormula(CHURN)
            .setParam("standardErrors", "robust")
            .fit(csv("churn.csv", true));
    Path saved = folder.resolve("saved");
    model.save(saved.toString());
    RpdgFormulaModel loaded = RpdgFormulaModel.load(saved.toString());
    loaded.write().overwrite().save(saved.toString());

    for (String file : List.of("summary.json", "inference.csv", "report.html")) {
      assertThat(saved.resolve(file)).hasContent(model.file(file).orElseThrow());
    }
    assertThat(PipelineModel.load(saved.resolve("model").toString()).stages()).isNotEmpty();
    Cli.run("evaluate", "--input tests-data/churn-test.csv --model", saved).succeeded();

    Files.writeString(saved.resolve("notes.txt"), "mine");
    assertThatThrownBy(() -> loaded.write().overwrite().save(saved.toString()))
        .hasMessageContaining("notes.txt");
    assertThat(saved.resolve("notes.txt")).hasContent("mine");
  }

  @Test
  void aTunerChoosesItsPenaltyAndAPipelineIsSavedWhole() throws IOException {
    RpdgFormula formula = new RpdgFormula().setFormula(CHURN).setElasticNetParam(1);
    ParamMap[] grid =
        new ParamGridBuilder().addGrid(formula.regParam(), new double[] {10, 0.001}).build();
    Dataset<Row> churn = csv("churn.csv", true);
    TrainValidationSplitModel tuned =
        new TrainValidationSplit()
            .setEstimator(new Pipeline().setStages(new PipelineStage[] {formula}))
            .setEstimatorParamMaps(grid)
            .setEvaluator(new BinaryClassificationEvaluator())
            .setSeed(1)
            .fit(churn);

    // So strong a lasso leaves a constant, which ranks no row above another.
    assertThat(tuned.validationMetrics()[0]).isEqualTo(0.5);
    assertThat(tuned.validationMetrics()[1]).isGreaterThan(0.6);
    String path = folder.resolve("tuned").toString();
    tuned.save(path);
    TrainValidationSplitModel loaded = TrainValidationSplitModel.load(path);
    assertThat(loaded.transform(churn).collectAsList())
        .isEqualTo(tuned.transform(churn).collectAsList());
    assertThat(loaded.transformSchema(churn.schema()).fieldNames())
        .isEqualTo(tuned.transform(churn).columns());
  }

  @Test
  void predictionIsLazyAndRefusesWhatItCannotRead() {
    RpdgFormulaModel model = new RpdgFormula().setFormula(CHURN).fit(csv("churn.csv", true));
    Dataset<Row> text = csv("churn-test.csv", false);

    assertThatThrownBy(() -> model.predict(text.withColumnRenamed("plan", "plans")))
        .hasMessageContaining("no column 'plan'")
        .hasMessageContaining("Did you mean 'plans'?");
    Map.of("age", "old", "joined", "01/02/2024", "monthly_fee", "1,234")
        .forEach(
            (column, cell) -> {
              Dataset<Row> lazy = model.predict(text.withColumn(column, functions.lit(cell)));
              assertThatThrownBy(lazy::collectAsList)
                  .rootCause()
                  .hasMessageContaining("'%s' holds '%s'", column, cell);
            });
    Dataset<Row> stream = spark.readStream().schema(text.schema()).csv(folder.toString());
    assertThat(model.predict(stream).isStreaming()).isTrue();
  }

  @Test
  void aFitLeavesNothingCached() {
    int before = spark.sparkContext().getPersistentRDDs().size();
    Dataset<Row> rows = csv("churn.csv", true).where("rand(1) < 0.9");
    new RpdgFormula().setFormula(CHURN).fit(rows);
    assertThatThrownBy(() -> new RpdgFormula().setFormula("churned ~ aeg").fit(rows))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'age'");
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isLessThanOrEqualTo(before);
  }

  @Test
  void paramsSayWhatTheirFlagsSay() {
    RpdgFormulaModel model =
        new RpdgFormula()
            .setParam("labelCol", "foodexp")
            .setLoss("squared")
            .setParam("fitIntercept", false)
            .setParam("numFolds", 0)
            .setParam("upperBound", List.of("income=0.25"))
            .fit(csv("engel.csv", true));

    assertThat(model.coefficients("income")).containsExactly(0.25);
    assertThat(model.coefficients("(intercept)")).containsExactly(0);
    assertThatThrownBy(() -> new RpdgFormula().setParam("numFold", 3))
        .hasMessageContaining("Did you mean 'numFolds'?");
  }
}
