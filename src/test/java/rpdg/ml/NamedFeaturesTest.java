package rpdg.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.apache.spark.ml.attribute.NominalAttribute;
import org.apache.spark.ml.feature.RFormula;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import rpdg.problem.BadInputException;
import rpdg.testing.LocalSpark;

/** The estimators take and give the names in the metadata. A fit by indices is what is expected. */
class NamedFeaturesTest {
  private static final Dataset<Row> TABLE =
      LocalSpark.session()
          .range(0, 60, 1, 1)
          .selectExpr(
              "sin(id) AS age",
              "cos(3 * id) AS slot_size",
              "elt(int(id % 6) + 1, '9:30', '9:30', '9:30', 'noon', 'noon', 'late') AS slot",
              "2 * sin(id) + id % 6 + sin(id * id) AS y");

  /** The features are age, slot_9:30, slot_noon, slot_size, and the three levels times age. */
  private static final Dataset<Row> CODED = coded();

  private static Dataset<Row> coded() {
    RFormula formula = new RFormula().setFormula("y ~ age + slot + slot_size + slot:age");
    return formula.fit(TABLE).transform(TABLE).localCheckpoint();
  }

  private static Dataset<Row> assembled(String dose) {
    return new VectorAssembler()
        .setInputCols(new String[] {"age", "dose"})
        .setOutputCol("features")
        .setHandleInvalid("keep")
        .transform(TABLE.withColumn("dose", expr(dose)).withColumnRenamed("y", "label"));
  }

  private static RpdgLinearRegression ridge() {
    return new RpdgLinearRegression().setRegParam(0.1);
  }

  @Test
  void boundsFactorsAndBaselinesGoByName() {
    var byIndex =
        ridge()
            .setLowerBounds(new int[] {3, 4, 5, 6}, new double[] {1, 0.75, 0.75, 0.75})
            .setUpperBounds(new int[] {1, 2}, new double[] {-4, -4})
            .setPenaltyFactors(new double[] {0, 2, 2, 2, 2, 2, 2})
            .setBaselines(new int[] {2});
    var byName =
        ridge()
            .setLowerBounds(new int[] {3, 4}, new double[] {1, -9})
            .setNamedLowerBounds("slot : age=0.75")
            .setNamedUpperBounds("slot=-4")
            .setNamedPenaltyFactors("age=0", "2")
            .setNamedBaselines("slot=noon");

    var model = byName.fit(CODED);

    assertThat(Fits.slopes(model)).isEqualTo(Fits.slopes(byIndex.fit(CODED)));
    assertThat(model.coefficients().apply(1)).isCloseTo(-4, within(1e-12));
  }

  @Test
  void inferenceHasTheNamesAndTestsByThem() {
    Inference found =
        FitSummary.of(ridge().setStandardErrors("model").fit(CODED)).inference().orElseThrow();

    assertThat(found.name(2)).isEqualTo("slot_noon");
    assertThat(found.name(found.numFeatures())).isEqualTo("(intercept)");
    assertThat(found.estimate("slot=9:30")).isEqualTo(found.estimate(1));
    assertThat(found.jointTest("slot", "(intercept)")).isEqualTo(found.jointTest(1, 2, 7));
    assertThatThrownBy(() -> found.estimate("slot")).hasMessageContaining("has 2 features");
    assertThatThrownBy(() -> found.jointTest("agr")).hasMessageContaining("Did you mean 'age'?");
  }

  @Test
  void warningsAndRefusalsNameTheFeatures() {
    assertThat(FitSummary.of(new RpdgLinearRegression().fit(assembled("2 * age"))).warnings())
        .anyMatch(text -> text.contains("between features age and dose in every row"));
    assertThatThrownBy(() -> ridge().fit(assembled("double('NaN')")))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("Row 1: feature dose is NaN");
    assertThatThrownBy(() -> ridge().setNumFolds(2).fit(assembled("1e-170 * age")))
        .hasMessageStartingWith("The values of feature dose span");
    assertThatThrownBy(() -> ridge().setUpperBound(0).setNamedLowerBounds("age=1").fit(CODED))
        .hasMessageEndingWith("of feature age");
  }

  @Test
  void warningsNameTheClasses() {
    var classes = NominalAttribute.defaultAttr().withValues(new String[] {"low", "mid", "high"});
    Dataset<Row> data =
        Sample.forLoss("logistic").frame().withMetadata("label", classes.toMetadata());

    assertThat(FitSummary.of(new RpdgLogisticRegression().setRegParam(1).fit(data)).warnings())
        .contains("No row has the label 'high', though the model has 3 classes.");
  }

  @Test
  void anUnknownNameIsRefusedBeforeAnyRowIsRead() {
    Dataset<Row> unreadable = assembled("double(raise_error('read'))");

    assertThatThrownBy(() -> ridge().setNamedLowerBounds("doze=0").fit(unreadable))
        .hasMessageStartingWith(
            "There is no feature 'doze' for namedLowerBounds. Did you mean 'dose'?");
    assertThatThrownBy(
            () -> ridge().setNamedBaselines("age").fit(Sample.forLoss("squared").frame()))
        .hasMessageContaining("has no names in its metadata");
  }

  /** MLlib finds it by a fit with the same Params, on a column that has no features or names. */
  @Test
  void theNullDevianceDoesNotNeedTheNames() {
    Dataset<Row> data = assembled("age * age").withColumn("base", expr("age"));
    var estimator = new RpdgGeneralizedLinearRegression().setOffsetCol("base");
    double expected = data.selectExpr("60 * var_pop(label - base)").first().getDouble(0);

    assertThat(estimator.setNamedLowerBounds("dose=0").fit(data).summary().nullDeviance())
        .isCloseTo(expected, within(1e-6 * expected));
  }
}
