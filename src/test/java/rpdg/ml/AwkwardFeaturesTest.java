package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.SparseMatrix;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.problem.BadInputException;

/** Columns and layouts that trip other trainers. */
class AwkwardFeaturesTest {
  private static Sample changed(String loss, Consumer<double[]> change) {
    Sample sample = Sample.forLoss(loss).unweighted();
    Arrays.stream(sample.x()).forEach(change);
    return sample;
  }

  private static Model<?> fit(String loss, Consumer<double[]> change) {
    return Fits.converged(Fits.estimator(loss).fit(changed(loss, change).frame()));
  }

  private static double objective(Model<?> model) {
    return FitSummary.of(model).objective();
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "squared"})
  void columnsEqualToNineDigitsGiveTheOptimumWithoutAPenalty(String loss) {
    Consumer<double[]> twin = row -> row[3] = row[0] * (1 + 1e-9);

    Model<?> model = fit(loss, twin);

    assertThat(Objective.unpenalised(loss).of(model, changed(loss, twin)))
        .isCloseTo(objective(fit(loss, row -> row[3] = 0)), withinPercentage(1e-4));
    assertThat(Arrays.stream(Fits.slopes(model)).map(Math::abs).max().orElseThrow())
        .isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "multinomial", "squared"})
  void oneHotColumnsWithAnInterceptGiveTheOptimumWithoutAPenalty(String loss) {
    Consumer<double[]> indicator = row -> row[2] = row[2] > 0 ? 1 : 0;

    Model<?> model = fit(loss, indicator.andThen(row -> row[3] = 1 - row[2]));

    assertThat(objective(model))
        .isCloseTo(
            objective(fit(loss, indicator.andThen(row -> row[3] = 0))), withinPercentage(1e-4));
    assertThat(Arrays.stream(Fits.slopes(model)).map(Math::abs).max().orElseThrow())
        .isLessThan(100);
  }

  @Test
  void columnsOfWildlyDifferentSizesCostNoMorePasses() {
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression().setStandardization(false).setRegParam(1e-12);
    FitSummary plain = FitSummary.of(estimator.fit(Sample.forLoss("logistic").frame()));
    Sample scaled =
        changed(
            "logistic",
            row -> {
              row[0] *= 1e6;
              row[1] *= 1e-3;
              row[3] = row[3] > 3 ? 1e-4 : 0;
            });

    FitSummary summary = FitSummary.of(Fits.converged(estimator.fit(scaled.frame())));

    assertThat(summary.passes()).isLessThanOrEqualTo(2 * plain.passes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "multinomial", "squared", "huber", "poisson"})
  void aLargeConstantInAColumnMovesOnlyTheIntercept(String loss) {
    RpdgEstimator<?, ?> estimator = Fits.estimator(loss).setRegParam(0.01).setTol(1e-9);
    Model<?> plain = estimator.fit(Sample.forLoss(loss).frame());

    Model<?> shifted = Fits.converged(estimator.fit(changed(loss, row -> row[0] += 1e7).frame()));

    assertThat(Fits.slopes(shifted)).containsExactly(Fits.slopes(plain), within(1e-3));
    assertThat(Fits.intercepts(shifted)[0] + 1e7 * Fits.slopes(shifted)[0])
        .isCloseTo(Fits.intercepts(plain)[0], within(1e-3));
  }

  @Test
  void aConstantColumnGetsZeroOrTheNearestBound() {
    Sample sample = Sample.forLoss("logistic");
    Arrays.stream(sample.x()).forEach(row -> row[3] = 0.1);
    Dataset<Row> data = sample.frame();
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression()
            .setWeightCol("weight")
            .setRegParam(0.01)
            .setInitialCoefficients(Matrices.dense(1, 4, new double[] {0, 0, 0, 5}));

    LogisticRegressionModel free = estimator.fit(data);
    LogisticRegressionModel noIntercept = estimator.setFitIntercept(false).fit(data);
    LogisticRegressionModel bounded =
        estimator.setFitIntercept(true).setLowerBounds(new int[] {3}, new double[] {2}).fit(data);

    assertThat(free.coefficients().apply(3)).isZero();
    assertThat(FitSummary.of(free).warnings()).isEmpty();
    assertThat(noIntercept.coefficients().apply(3)).isZero();
    assertThat(FitSummary.of(noIntercept).warnings()).anyMatch(text -> text.contains("constant"));
    assertThat(bounded.coefficients().apply(3)).isEqualTo(2);
    assertThat(bounded.intercept() + 2 * 0.1).isCloseTo(free.intercept(), within(5e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY})
  void aFeatureThatIsNotFiniteIsRefusedWithItsPlace(double value) {
    Sample sample = Sample.forLoss("squared");
    sample.x()[17][3] = value;

    assertThatThrownBy(() -> new RpdgLinearRegression().fit(sample.frame()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(String.valueOf(value))
        .hasMessageFindingMatch("(?i)row 18\\b");
  }

  @Test
  void theLayoutDoesNotMoveTheOptimum() {
    RpdgLogisticRegression estimator = new RpdgLogisticRegression().setRegParam(0.01);
    List<Row> rows = Sample.forLoss("logistic").rows(false);
    double optimum = objective(estimator.fit(Sample.frame(rows, 1)));
    rows.sort(Comparator.comparingDouble(row -> row.getDouble(1)));
    Dataset<Row> uneven =
        Sample.frame(rows.subList(0, 3), 8).union(Sample.frame(rows.subList(3, Sample.ROWS), 1));
    List<Row> three = List.of(rows.get(0), rows.get(1), rows.get(Sample.ROWS - 1));

    assertThat(objective(estimator.fit(Sample.frame(rows, 8))))
        .isCloseTo(optimum, withinPercentage(1e-4));
    assertThat(objective(estimator.fit(uneven))).isCloseTo(optimum, withinPercentage(1e-4));
    assertThat(objective(estimator.fit(Sample.frame(three, 8))))
        .isCloseTo(objective(estimator.fit(Sample.frame(three, 1))), withinPercentage(1e-4));
    assertThatThrownBy(() -> estimator.fit(Sample.frame(List.of(), 2)))
        .hasMessageContaining("No rows");
  }

  @Test
  void theSameFitTwiceGivesTheSameBits() {
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression().setRegParam(1e-3).setElasticNetParam(0.5).setPartitions(8);
    Dataset<Row> data = Sample.forLoss("multinomial").frame();

    assertThat(Fits.slopes(estimator.fit(data))).containsExactly(Fits.slopes(estimator.fit(data)));
  }

  @Test
  void aModelTwentyMillionWideStaysSparseWithBoundsAndAStart() {
    int width = 20_000_001;
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < 200; i++) {
      var features =
          Vectors.sparse(width, new int[] {i % 7, width - 1}, new double[] {1, i % 3 + i % 2});
      rows.add(RowFactory.create(features, (double) (i % 3), 1.0, 0.0));
    }
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression()
            .setRegParam(0.1)
            .setLowerBound(-5)
            .setUpperBounds(new int[] {width - 1}, new double[] {0.25});

    LogisticRegressionModel model = Fits.converged(estimator.fit(Sample.frame(rows, 200)));
    LogisticRegressionModel again = estimator.setInitialModel(model).fit(Sample.frame(rows, 2));

    assertThat(again.coefficientMatrix()).isInstanceOf(SparseMatrix.class);
    assertThat(again.coefficientMatrix().numActives()).isLessThanOrEqualTo(3 * 8);
    assertThat(again.numFeatures()).isEqualTo(width);
    assertThat(again.coefficientMatrix().apply(2, width - 1)).isEqualTo(0.25);
    assertThat(again.predict(rows.get(0).getAs(0))).isZero();
  }
}
