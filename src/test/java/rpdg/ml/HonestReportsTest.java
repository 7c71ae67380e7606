package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.junit.jupiter.api.Test;

/** What an estimator says about a fit: its cost, its tolerance and its standard errors. */
class HonestReportsTest {
  @Test
  void theSearchForAPathsFirstPenaltyIsCountedAndKeepsToTheBudget() {
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression()
            .setElasticNetParam(1)
            .setPenaltyFactors(new double[] {0, 0, 0, 1});
    var data = Sample.forLoss("logistic").frame();
    var first = estimator.fitPath(data, 1, 0.1).get(0);
    double alone = FitSummary.of(estimator.setRegParam(first.getRegParam()).fit(data)).passes();
    FitSummary cut = FitSummary.of(estimator.setMaxIter(6).fitPath(data, 1, 0.1).get(0));

    assertThat(FitSummary.of(first).passes()).isGreaterThan(2 * alone);
    assertThat(cut.passes()).isBetween(4.0, 6.0);
    assertThat(cut.stopReason()).isEqualTo("max-passes");
  }

  @Test
  void getTolIsTheToleranceInForce() {
    RpdgLinearSVC estimator = new RpdgLinearSVC();
    ParamMap squared = new ParamMap().put(estimator.loss(), "squared-hinge");

    assertThat(estimator.copy(squared).getTol()).isEqualTo(1e-6);
    assertThat(estimator.setLoss("squared-hinge").getTol()).isEqualTo(1e-6);
    assertThat(estimator.setLoss("hinge").getTol()).isEqualTo(1e-4);
    assertThat(estimator.setTol(0.1).setLoss("squared-hinge").getTol()).isEqualTo(0.1);
  }

  /** The residuals are 1, -1, -1 and 1, and the squares of x about its mean add up to 500. */
  @Test
  void aColumnFarFromZeroHasStandardErrors() {
    double[][] x = {{2e9}, {2e9 + 10}, {2e9 + 20}, {2e9 + 30}};
    LinearRegressionModel model = new RpdgLinearRegression().fit(Sample.of(x, 1, 0, 1, 4).frame());
    double[] errors = model.summary().coefficientStandardErrors();

    assertThat(errors[0]).isCloseTo(Math.sqrt(2.0 / 500), withinPercentage(1e-4));
    assertThat(errors[1]).isCloseTo((2e9 + 15) * errors[0], withinPercentage(1e-4));
  }

  /** The variance of the logarithm of a group's mean is 1 over the group's total count. */
  @Test
  void aRowOfWeightZeroCannotSpoilStandardErrors() {
    Sample sample = Sample.of(new double[][] {{0}, {0}, {1}, {1}, {1e6}}, 2, 7, 11, 5, 1);
    sample.weight()[4] = 0;
    var model =
        new RpdgGeneralizedLinearRegression()
            .setFamily("poisson")
            .setWeightCol("weight")
            .fit(sample.frame());

    assertThat(model.summary().coefficientStandardErrors())
        .containsExactly(new double[] {5.0 / 12, 1.0 / 3}, within(1e-6));
  }
}
