package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.problem.BadInputException;

class PathTest {
  @ParameterizedTest
  @MethodSource("rpdg.ml.Fits#losses")
  void startsAtTheLeastPenaltyThatZeroesEveryPenalisedCoefficient(String loss) {
    RpdgEstimator<?, ?> estimator =
        Fits.estimator(loss)
            .setElasticNetParam(0.5)
            .setWeightCol("weight")
            .setPenaltyFactors(new double[] {2, 1, 0, 1});

    List<? extends Model<?>> path = estimator.fitPath(Sample.forLoss(loss).frame(), 2, 0.9);

    path.forEach(Fits::converged);
    assertThat(regParam(path.get(1)))
        .isCloseTo(0.9 * regParam(path.get(0)), withinPercentage(1e-10));
    assertThat(penalisedSize(path.get(0))).isZero();
    assertThat(penalisedSize(path.get(1))).isPositive();
    assertThat(Fits.slopes(path.get(0))[2]).isNotZero();
  }

  private static double regParam(Model<?> model) {
    return (Double) model.getOrDefault(model.getParam("regParam"));
  }

  private static double penalisedSize(Model<?> model) {
    double[] slopes = Fits.slopes(model);
    Arrays.setAll(slopes, i -> i % Sample.WIDTH == 2 ? 0 : Math.abs(slopes[i]));
    return Arrays.stream(slopes).sum();
  }

  @Test
  void followsAGivenListInItsOrderAndStartsEachFitFromTheLast() {
    Sample sample = Sample.forLoss("logistic").unweighted();
    RpdgLogisticRegression estimator = new RpdgLogisticRegression().setElasticNetParam(1);

    List<LogisticRegressionModel> path =
        estimator.fitPath(sample.frame(), new double[] {0.01, 0.1, 0.03});

    assertThat(path)
        .extracting(LogisticRegressionModel::getRegParam)
        .containsExactly(0.01, 0.1, 0.03);
    double strongerModelsObjective =
        new Objective("logistic", 0.01, 1, true, false).of(path.get(2), sample);
    assertThat(FitSummary.of(path.get(0)).trace().get(0).objective())
        .isCloseTo(strongerModelsObjective, withinPercentage(1e-8));
    assertThat(FitSummary.of(path.get(0)).objective())
        .isCloseTo(
            FitSummary.of(estimator.setRegParam(0.01).fit(sample.frame())).objective(),
            withinPercentage(1e-4));
  }

  @ParameterizedTest
  @MethodSource("rpdg.ml.Fits#losses")
  void aFitFromItsOwnResultStartsAtThatResult(String loss) {
    restart(Fits.estimator(loss).setRegParam(0.02), Sample.forLoss(loss).frame());
  }

  private static <M extends Model<M>> void restart(
      RpdgEstimator<?, M> estimator, Dataset<Row> data) {
    M first = estimator.fit(data);
    FitSummary cold = FitSummary.of(first);

    FitSummary warm = FitSummary.of(Fits.converged(estimator.setInitialModel(first).fit(data)));

    assertThat(warm.trace().get(0).objective()).isCloseTo(cold.objective(), withinPercentage(1e-8));
    // A model does not hold the dual point that certified a kinked loss, so that is sought anew.
    if (!estimator.modelFactory().kinked()) {
      assertThat(warm.passes()).isLessThan(cold.passes());
    }
  }

  @Test
  void refusesAPathThatMakesNoSense() {
    Dataset<Row> data = Sample.forLoss("squared").frame();
    RpdgLinearRegression estimator = new RpdgLinearRegression();
    assertThatThrownBy(() -> estimator.fitPath(data, new double[] {1, -1}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("-1.0");
    assertThatThrownBy(() -> estimator.fitPath(data, 0, 0.1)).hasMessageContaining("at least 1");
    assertThatThrownBy(() -> estimator.fitPath(data, 5, 100))
        .hasMessageContaining("between 0 and 1");
  }
}
