package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.problem.BadInputException;

class GlmTest {
  @ParameterizedTest
  @CsvSource({
    "poisson,poisson",
    "gamma,gamma",
    "tweedie,tweedie",
    "binomial,logistic",
    "gaussian,squared"
  })
  void matchesMllibWithoutAPenalty(String family, String labels) {
    Dataset<Row> data = Sample.frame(Sample.forLoss(labels).rows(false), 1);
    GeneralizedLinearRegressionModel theirs =
        configure(new GeneralizedLinearRegression(), family).fit(data);

    GeneralizedLinearRegressionModel ours =
        configure(new RpdgGeneralizedLinearRegression(), family).setTol(1e-12).fit(data);

    assertThat(Fits.slopes(ours)).containsExactly(Fits.slopes(theirs), within(1e-5));
    assertThat(ours.intercept()).isCloseTo(theirs.intercept(), within(1e-5));
    assertThat(ours.summary().deviance())
        .isCloseTo(theirs.summary().deviance(), withinPercentage(1e-7));
    double totalWeight = Arrays.stream(Sample.forLoss(labels).weight()).sum();
    assertThat(FitSummary.of(ours).objective() * 2 * totalWeight)
        .isCloseTo(theirs.summary().deviance(), withinPercentage(1e-7));
    assertThat(ours.summary().tValues()).containsExactly(theirs.summary().tValues(), within(1e-3));
  }

  private static GeneralizedLinearRegression configure(
      GeneralizedLinearRegression glm, String family) {
    glm.setFamily(family).setWeightCol("weight").setOffsetCol("offset");
    return switch (family) {
      case "gamma" -> glm.setLink("log");
      case "tweedie" -> glm.setVariancePower(1.5).setLinkPower(0);
      default -> glm;
    };
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "gamma", "tweedie"})
  void recoversFromAStartThatOverflows(String loss) {
    Dataset<Row> data = Sample.forLoss(loss).frame();
    RpdgEstimator<?, ?> estimator = Fits.estimator(loss).setRegParam(0.01);
    double optimum = FitSummary.of(estimator.fit(data)).objective();

    estimator.setInitialCoefficients(Matrices.dense(1, 4, new double[] {500, -500, 500, -500}));

    assertThat(FitSummary.of(Fits.converged(estimator.fit(data))).objective())
        .isCloseTo(optimum, withinPercentage(1e-4));
  }

  /** With one indicator, the fitted means are the two groups' mean labels. */
  @ParameterizedTest
  @ValueSource(strings = {"poisson", "gamma", "tweedie"})
  void fitsMeansNineOrdersApart(String loss) {
    double[][] x = new double[200][1];
    double[] labels = new double[200];
    Arrays.setAll(labels, i -> (1 + 2 * (i % 2)) * (i < 2 ? 1e9 : 1));
    x[0][0] = 1;
    x[1][0] = 1;

    var model =
        Fits.converged(Fits.estimator(loss).setTol(1e-13).fit(Sample.of(x, labels).frame()));

    assertThat(Fits.intercepts(model)[0] + Fits.slopes(model)[0])
        .isCloseTo(Math.log(2e9), within(1e-3));
    assertThat(Fits.intercepts(model)[0]).isCloseTo(Math.log(2), within(1e-3));
  }

  /** Each row has its own feature, so a lasso moves each mean from its label towards 1. */
  @Test
  void fitsAPoissonLassoWiderThanMllibAllows() {
    int width = 5000;
    List<Row> rows = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      rows.add(
          RowFactory.create(
              Vectors.sparse(width, new int[] {j}, new double[] {1}), j % 5 + 0.0, 1.0, 0.0));
    }
    GeneralizedLinearRegressionModel model =
        new RpdgGeneralizedLinearRegression()
            .setFamily("poisson")
            .setFitIntercept(false)
            .setStandardization(false)
            .setElasticNetParam(1)
            .setRegParam(0.5 / width)
            .setTol(1e-10)
            .fit(Sample.frame(rows, 2));

    double[] means = {0.5, 1, 1.5, 2.5, 3.5};
    double[] expected = new double[width];
    Arrays.setAll(expected, j -> Math.log(means[j % 5]));
    assertThat(Fits.slopes(Fits.converged(model))).containsExactly(expected, within(1e-3));
  }

  @Test
  void refusesAnotherLinkEvenAsMllibsDefault() {
    Dataset<Row> data = Sample.forLoss("gamma").frame();
    assertThatThrownBy(() -> new RpdgGeneralizedLinearRegression().setFamily("gamma").fit(data))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("inverse", "setLink(\"log\")");
    assertThatThrownBy(
            () ->
                new RpdgGeneralizedLinearRegression()
                    .setFamily("tweedie")
                    .setVariancePower(1.5)
                    .fit(data))
        .hasMessageContaining("setLinkPower(0)");
    assertThatThrownBy(
            () ->
                new RpdgGeneralizedLinearRegression()
                    .setFamily("tweedie")
                    .setVariancePower(3)
                    .fit(data))
        .hasMessageContaining("from 1 to 2");
  }
}
