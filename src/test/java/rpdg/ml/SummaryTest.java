package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.StringWriter;
import java.util.Arrays;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.logging.log4j.core.layout.PatternLayout;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.ml.regression.LinearRegressionTrainingSummary;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.testing.LocalSpark;

/** MLlib's training summaries, and our own. */
class SummaryTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theRegressionSummaryIsMllibsWithItsStandardErrors(boolean intercept) {
    Dataset<Row> data = Sample.forLoss("squared").frame();
    LinearRegressionTrainingSummary theirs =
        new LinearRegression()
            .setWeightCol("weight")
            .setFitIntercept(intercept)
            .fit(data)
            .summary();

    LinearRegressionTrainingSummary ours =
        new RpdgLinearRegression()
            .setWeightCol("weight")
            .setFitIntercept(intercept)
            .setTol(1e-12)
            .fit(data)
            .summary();

    assertThat(ours.rootMeanSquaredError()).isCloseTo(theirs.rootMeanSquaredError(), within(1e-9));
    assertThat(ours.r2adj()).isCloseTo(theirs.r2adj(), within(1e-9));
    assertThat(ours.pValues()).containsExactly(theirs.pValues(), within(1e-5));
    assertThat(ours.tValues()).containsExactly(theirs.tValues(), within(1e-4));
  }

  @Test
  void aPenalisedOrSingularFitHasNoStandardErrors() {
    Sample twins = Sample.forLoss("squared");
    LinearRegressionModel lasso =
        new RpdgLinearRegression().setRegParam(0.1).setElasticNetParam(1).fit(twins.frame());
    for (double[] row : twins.x()) {
      row[3] = row[0];
    }
    LinearRegressionModel singular = new RpdgLinearRegression().fit(twins.frame());

    assertThatThrownBy(lasso.summary()::tValues).isInstanceOf(UnsupportedOperationException.class);
    assertThatThrownBy(singular.summary()::tValues)
        .isInstanceOf(UnsupportedOperationException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "multinomial"})
  void theLogisticSummaryDescribesTheModelAsItWasFitted(String loss) {
    Sample sample = Sample.forLoss(loss);
    LogisticRegressionModel model =
        new RpdgLogisticRegression().setRegParam(0.01).setWeightCol("weight").fit(sample.frame());
    double right = 0;
    double total = 0;
    for (int i = 0; i < Sample.ROWS; i++) {
      right +=
          model.predict(Vectors.dense(sample.x()[i])) == sample.label()[i] ? sample.weight()[i] : 0;
      total += sample.weight()[i];
    }

    model.setFeaturesCol("changed");

    assertThat(model.summary().accuracy()).isCloseTo(right / total, within(1e-12));
    assertThat(model.summary().objectiveHistory()).endsWith(FitSummary.of(model).objective());
    assertThat(model.summary().totalIterations())
        .isEqualTo(FitSummary.of(model).trace().size() - 1);
    if (loss.equals("logistic")) {
      assertThat(model.binarySummary().areaUnderROC())
          .isCloseTo(shareOfPairsInOrder(model, sample), within(1e-12));
    }
  }

  private static double shareOfPairsInOrder(LogisticRegressionModel model, Sample sample) {
    double inOrder = 0;
    double total = 0;
    double[] margins =
        Arrays.stream(sample.x())
            .mapToDouble(row -> model.coefficients().dot(Vectors.dense(row)))
            .toArray();
    for (int i = 0; i < Sample.ROWS; i++) {
      for (int j = 0; j < Sample.ROWS; j++) {
        double weight =
            sample.weight()[i] * sample.label()[i] * sample.weight()[j] * (1 - sample.label()[j]);
        inOrder += weight * (1 + Math.signum(margins[i] - margins[j])) / 2;
        total += weight;
      }
    }
    return inOrder / total;
  }

  @Test
  void theSupportVectorSummaryScoresTheTrainingRows() {
    Sample sample = Sample.of(new double[][] {{-2}, {-1}, {1}, {2}, {3}}, 0, 0, 1, 1, 1);

    LinearSVCModel model =
        new RpdgLinearSVC().setRegParam(0.01).setThreshold(1.5).fit(sample.frame());

    assertThat(model.summary().areaUnderROC()).isEqualTo(1);
    assertThat(model.summary().accuracy()).isEqualTo(0.8);
  }

  @Test
  void aWholePathReadsTheSourceOnceUntilASummaryIsAskedFor() {
    LongAccumulator read = LocalSpark.session().sparkContext().longAccumulator();
    var rows =
        Sample.parallelize(Sample.forLoss("squared").rows(false), 2)
            .map(
                row -> {
                  read.add(1);
                  return row;
                });
    Dataset<Row> data = LocalSpark.session().createDataFrame(rows, Sample.SCHEMA);

    LinearRegressionModel model =
        new RpdgLinearRegression().setElasticNetParam(1).fitPath(data, 3, 0.1).get(2);

    assertThat(model.hasSummary()).isTrue();
    assertThat(FitSummary.of(model.copy(ParamMap.empty())).converged()).isTrue();
    assertThat(SerializationUtils.roundtrip(model).hasSummary()).isFalse();
    assertThat(read.value()).isEqualTo(Sample.ROWS);
    assertThat(model.summary()).isSameAs(model.summary());
    assertThat(read.value()).isEqualTo(2 * Sample.ROWS);
  }

  @Test
  void tooSmallABudgetIsReportedAndLogged() {
    StringWriter log = new StringWriter();
    Appender appender =
        WriterAppender.createAppender(
            PatternLayout.newBuilder().withPattern("%p %m%n").build(),
            null,
            log,
            "test",
            false,
            true);
    appender.start();
    Logger logger = (Logger) LogManager.getLogger(RpdgLogisticRegression.class);
    Level before = logger.getLevel();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    FitSummary summary;
    try {
      summary =
          FitSummary.of(
              new RpdgLogisticRegression()
                  .setRegParam(1e-3)
                  .setMaxIter(2)
                  .fit(Sample.forLoss("logistic").frame()));
    } finally {
      logger.removeAppender(appender);
      logger.setLevel(before);
    }

    assertThat(summary.converged()).isFalse();
    assertThat(summary.stopReason()).isEqualTo("max-passes");
    assertThat(summary.gap().orElseThrow()).isGreaterThan(1e-6 * summary.objective());
    assertThat(summary.warnings())
        .singleElement()
        .asString()
        .contains("did not converge", "maxIter");
    assertThat(log.toString()).contains("WARN", summary.warnings().get(0));
  }

  @Test
  void anotherModelHasNoFitSummary() {
    assertThatThrownBy(() -> FitSummary.of(new LinearSVCModel("other", Vectors.zeros(1), 0)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("other");
  }
}
