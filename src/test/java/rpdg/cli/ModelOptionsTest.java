package rpdg.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import rpdg.job.FitRequest;
import rpdg.job.features.InputTest;
import rpdg.job.features.PreparedData;
import rpdg.job.input.SparkHandle;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.Trainer;
import rpdg.problem.Coefficients;

/** Each option reaches the estimator: two groups of rows, for which every optimum is known. */
class ModelOptionsTest extends InputTest {
  private static final String GROUPS =
      """
      x,w,o,y,class
      0,1,0,1,no
      0,1,0,2,no
      0,2,0,6,yes
      1,1,1,4,no
      1,1,1,5,yes
      1,1,1,15,yes
      """;

  private FitRequest request(String options) throws IOException {
    String all = "--features x " + options + " --input " + csv(GROUPS);
    return Cli.request(all.split(" "));
  }

  /**
   * The groups' means are 3 and 8, and their odds 1/2 and 2. The variance of x is 1/4 and its
   * covariance with y 5/4, so a lasso's slope is 5 - 4 * penalty * scale.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          class |                                                               | 1.386294 | -0.693147
          class | --positive-label no --method pdg                              | -1.386294| 0.693147
          class | --loss hinge                                                  | 2        | -1
          class | --loss squared-hinge                                          | 0.666667 | -0.333333
          y     | --loss squared --weight w                                     | 4.25     | 3.75
          y     | --loss squared --offset o                                     | 4        | 3
          y     | --loss squared --no-intercept                                 | 8        | 0
          y     | --loss squared --reg-param 1 --elastic-net-param 1            | 3        | 4
          y     | --loss squared --reg-param 1 --elastic-net-param 1 --no-standardization | 1 | 5
          y     | --loss squared --reg-param 1 --elastic-net-param 1 --penalty-factor X=0.5 | 4 | 3.5
          y     | --loss squared --upper-bound 9 --upper-bound x=2              | 2        | 4.5
          y     | --loss squared --lower-bound 7                                | 7        | 2
          y     | --loss huber --epsilon 50                                     | 5        | 3
          y     | --loss quantile --quantile 0.9                                | 9        | 6
          y     | --loss poisson --offset o                                     | -0.019171| 1.098612
          y     | --loss gamma                                                  | 0.980829 | 1.098612
          y     | --loss tweedie --variance-power 1.2                           | 0.980829 | 1.098612
          """)
  void theOptimumIsFound(String label, String options, double slope, double intercept)
      throws IOException {
    FitRequest request =
        request(
            "--tol 1e-10 --partitions 2 --label " + label + (options == null ? "" : " " + options));

    try (PreparedData data = request.load(SparkHandle.of(spark));
        Trainer<?> trainer =
            request.estimator(data.preparation()).trainer(data.source(data.rows()))) {
      Coefficients found = trainer.fit().fit().coefficients();
      assertThat(found.get(0, 0)).isCloseTo(slope, within(1e-3));
      assertThat(found.intercepts()[0]).isCloseTo(intercept, within(1e-3));
    }
  }

  @Test
  void optionsThatLeaveTheOptimumAloneAreSet() throws IOException {
    FitRequest request =
        request(
            "--label y --loss tweedie --variance-power 1.2 --schedule paper --paper-steps 1,2,0.5"
                + " --paper-iterate mean --partitions-per-step 3 --seed 9 --max-passes 7");
    RpdgEstimator<?, ?> estimator =
        request.estimator(request.load(SparkHandle.of(spark)).preparation());

    assertThat(estimator.getOrDefault(estimator.getParam("variancePower"))).isEqualTo(1.2);
    assertThat(estimator.getSchedule()).isEqualTo("paper");
    assertThat(estimator.getPaperSteps()).containsExactly(1, 2, 0.5);
    assertThat(estimator.getPaperIterate()).isEqualTo("mean");
    assertThat(estimator.getPartitionsPerStep()).isEqualTo(3);
    assertThat(estimator.getSeed()).isEqualTo(9);
    assertThat(estimator.getMaxIter()).isEqualTo(7);
  }

  @Test
  void aBoundMayNameALevelOrAllOfAColumnsLevels() throws IOException {
    FitRequest request =
        request(
            "--label y --loss squared --features class --lower-bound class=-1 --upper-bound class=yes=2");
    RpdgEstimator<?, ?> estimator =
        request.estimator(request.load(SparkHandle.of(spark)).preparation());

    assertThat(estimator.getLowerBoundFeatures()).containsExactly(1, 2);
    assertThat(estimator.getUpperBoundFeatures()).containsExactly(2);
    FitRequest mistyped = request("--label y --loss squared --lower-bound xx=0");
    assertThat(
            refusal(() -> mistyped.estimator(mistyped.load(SparkHandle.of(spark)).preparation())))
        .contains("no feature 'xx' for --lower-bound", "Did you mean 'x'?");
  }
}
