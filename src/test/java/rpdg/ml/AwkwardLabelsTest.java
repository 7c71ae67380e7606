package rpdg.ml;

import static org.apache.spark.sql.functions.col;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.problem.BadInputException;

/** Labels and weights that trip other trainers. */
class AwkwardLabelsTest {
  private static Dataset<Row> allLabelled(double label) {
    Sample sample = Sample.forLoss("squared");
    Arrays.fill(sample.label(), label);
    return sample.frame();
  }

  private static Dataset<Row> declaring(int classes, Dataset<Row> data) {
    var metadata = NominalAttribute.defaultAttr().withNumValues(classes).toMetadata();
    return data.withColumn("label", col("label").as("label", metadata));
  }

  @ParameterizedTest
  @CsvSource({"auto,0", "auto,1", "auto,2", "multinomial,0", "multinomial,1"})
  void oneClassGivesMllibsInfiniteInterceptAndAWarning(String family, double label) {
    LogisticRegressionModel theirs =
        new LogisticRegression().setFamily(family).fit(allLabelled(label));

    LogisticRegressionModel ours =
        new RpdgLogisticRegression().setFamily(family).fit(allLabelled(label));

    assertThat(ours.interceptVector()).isEqualTo(theirs.interceptVector());
    assertThat(Fits.slopes(ours)).containsExactly(Fits.slopes(theirs));
    assertThat(ours.numClasses()).isEqualTo(theirs.numClasses());
    assertThat(ours.predict(Vectors.zeros(4))).isEqualTo(label);
    assertThat(FitSummary.of(ours).warnings()).singleElement().asString().contains("Every label");
  }

  @Test
  void oneClassOfTwoDeclaredIsTheOnePredicted() {
    LogisticRegressionModel model = new RpdgLogisticRegression().fit(declaring(2, allLabelled(0)));

    assertThat(model.numClasses()).isEqualTo(2);
    assertThat(model.predict(Vectors.zeros(4))).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "hinge"})
  void oneClassWithoutAnInterceptIsFittedWithAWarning(String loss) {
    Model<?> model =
        Fits.estimator(loss).setFitIntercept(false).setRegParam(0.1).fit(allLabelled(1));

    assertThat(Fits.slopes(Fits.converged(model))).isNotEqualTo(new double[4]);
    assertThat(FitSummary.of(model).warnings()).anyMatch(text -> text.contains("Every label is 1"));
  }

  @Test
  void theSupportVectorClassifierTreatsOneClassAsMllibDoes() {
    RpdgLinearSVC estimator = new RpdgLinearSVC().setRegParam(0.1);

    assertThat(Fits.converged(estimator.fit(allLabelled(1))).predict(Vectors.zeros(4)))
        .isEqualTo(1);
    assertThatThrownBy(() -> estimator.fit(allLabelled(0))).hasMessageContaining("needs 2 classes");
  }

  @Test
  void theNumberOfClassesComesFromTheMetadata() {
    Sample sample = Sample.forLoss("multinomial");
    RpdgLogisticRegression estimator = new RpdgLogisticRegression().setRegParam(0.01);

    LogisticRegressionModel model = Fits.converged(estimator.fit(declaring(4, sample.frame())));

    assertThat(model.numClasses()).isEqualTo(4);
    assertThat(model.predictProbability(Vectors.zeros(4)).apply(3)).isLessThan(1e-5);
    assertThat(FitSummary.of(model).objective())
        .isCloseTo(
            FitSummary.of(estimator.fit(sample.frame())).objective(), withinPercentage(1e-4));
    assertThatThrownBy(() -> estimator.fit(declaring(2, sample.frame())))
        .hasMessageContaining("holds the label 2, but its metadata lists 2 classes");
  }

  @Test
  void labelsOneAndTwoAreThreeClassesAsInMllib() {
    Sample sample = Sample.forLoss("logistic");
    Arrays.setAll(sample.label(), i -> sample.label()[i] + 1);

    LogisticRegressionModel model =
        new RpdgLogisticRegression().setRegParam(0.01).fit(sample.frame());

    assertThat(Fits.converged(model).numClasses()).isEqualTo(3);
    assertThat(FitSummary.of(model).warnings())
        .anyMatch(text -> text.contains("No row has the label 0"));
    assertThatThrownBy(() -> new RpdgLogisticRegression().setFamily("binomial").fit(sample.frame()))
        .hasMessageContaining("0 or 1");
  }

  @Test
  void anUnpenalisedMultinomialModelIsCentred() {
    Dataset<Row> data = Sample.forLoss("multinomial").frame();
    LogisticRegressionModel theirs = new LogisticRegression().setTol(1e-12).fit(data);

    LogisticRegressionModel ours = new RpdgLogisticRegression().setTol(1e-11).fit(data);

    assertThat(Fits.slopes(ours)).containsExactly(Fits.slopes(theirs), within(1e-4));
    assertThat(Fits.intercepts(ours)).containsExactly(Fits.intercepts(theirs), within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({
    "logistic,-1",
    "logistic,0.5",
    "hinge,-1",
    "hinge,2",
    "poisson,-1",
    "gamma,0",
    "squared,NaN"
  })
  void aLabelOutsideTheLossesRangeIsRefusedAndShown(String loss, String label) {
    Sample sample = Sample.forLoss(loss);
    sample.label()[5] = Double.parseDouble(label);

    assertThatThrownBy(() -> Fits.estimator(loss).fit(sample.frame()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("label", label);
  }

  @ParameterizedTest
  @ValueSource(strings = {"if(label > 0, 'yes', 'no')", "label > 0"})
  void textAndBooleanLabelsAreRefusedAsInMllib(String label) {
    Dataset<Row> data =
        Sample.forLoss("logistic").frame().selectExpr("features", label + " as label");

    assertThatThrownBy(() -> new RpdgLogisticRegression().fit(data))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("numeric");
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "huber", "quantile"})
  void aConstantLabelBecomesTheIntercept(String loss) {
    var model =
        (LinearRegressionModel)
            Fits.estimator(loss).setRegParam(0.1).setWeightCol("weight").fit(allLabelled(0.1));

    assertThat(model.intercept()).isEqualTo(0.1);
    assertThat(model.coefficients().numNonzeros()).isZero();
    assertThat(FitSummary.of(model).warnings())
        .singleElement()
        .asString()
        .contains("Every label is 0.1");
  }

  @Test
  void aConstantLabelWithoutAnInterceptIsFitted() {
    Dataset<Row> data = Sample.of(new double[][] {{1}, {2}}, 5, 5).frame();

    LinearRegressionModel model =
        new RpdgLinearRegression().setFitIntercept(false).setTol(1e-13).fit(data);

    assertThat(model.coefficients().apply(0)).isCloseTo(3, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "multinomial"})
  void separableClassesGiveAFiniteModelAndSuggestAPenalty(String loss) {
    Sample sample = Sample.forLoss(loss);
    for (int i = 0; i < Sample.ROWS; i++) {
      sample.x()[i][3] = sample.label()[i] + sample.offset()[i] / 2;
    }

    LogisticRegressionModel model = new RpdgLogisticRegression().fit(sample.frame());

    assertThat(FitSummary.of(model).stopReason()).isEqualTo("separable");
    assertThat(FitSummary.of(model).warnings()).anyMatch(text -> text.contains("penalty"));
    assertThat(Arrays.stream(Fits.slopes(model)).allMatch(Double::isFinite)).isTrue();
    assertThat(model.summary().accuracy()).isEqualTo(1);
  }

  @Test
  void rowsOfWeightZeroAreAsIfAbsent() {
    Sample sample = Sample.forLoss("logistic");
    List<Row> kept = sample.rows(false).subList(1, Sample.ROWS);
    sample.weight()[0] = 0;
    sample.label()[0] = 7;
    sample.x()[0][1] = 1e9;
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression().setWeightCol("weight").setRegParam(0.01).setTol(1e-11);

    assertThat(Fits.slopes(estimator.fit(sample.frame())))
        .containsExactly(Fits.slopes(estimator.fit(Sample.frame(kept, 2))), within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1})
  void weightsThatAreAllZeroOrNegativeAreRefused(double weight) {
    Sample sample = Sample.forLoss("squared");
    Arrays.fill(sample.weight(), weight);

    assertThatThrownBy(() -> new RpdgLinearRegression().setWeightCol("weight").fit(sample.frame()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("weight");
  }
}
