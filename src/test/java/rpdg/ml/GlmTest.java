package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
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
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.problem.BadInputException;
import rpdg.testing.Families;
import rpdg.testing.Rows;

class GlmTest {
  /** Each pair once, but for one on which MLlib fails. FamiliesTest holds them all to R. */
  static Stream<Families.ByR> pairs() {
    return Families.all()
        .filter(r -> r.setting().equals("weighted") && !r.label().equals("event"))
        .filter(r -> !r.family().equals("negative-binomial") && !r.link().equals("-2"));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void matchesMllibWithoutAPenalty(Families.ByR pair) {
    Dataset<Row> data = frame(pair);
    GeneralizedLinearRegressionModel theirs =
        configure(new GeneralizedLinearRegression(), pair).setTol(1e-9).setMaxIter(100).fit(data);
    GeneralizedLinearRegressionModel ours =
        Fits.converged(configure(new RpdgGeneralizedLinearRegression(), pair).fit(data));

    assertThat(Fits.slopes(ours)).containsExactly(Fits.slopes(theirs), within(1e-6));
    assertThat(ours.intercept()).isCloseTo(theirs.intercept(), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"gamma,inverse", "binomial,probit", "gaussian,log"})
  void hasMllibsSummary(String family, String link) {
    Families.ByR pair =
        pairs()
            .filter(r -> r.family().equals(family) && r.link().equals(link))
            .findAny()
            .orElseThrow();
    Dataset<Row> data = frame(pair);
    var theirs =
        configure(new GeneralizedLinearRegression(), pair).setTol(1e-9).fit(data).summary();
    var ours = configure(new RpdgGeneralizedLinearRegression(), pair).fit(data).summary();

    assertThat(ours.deviance()).isCloseTo(theirs.deviance(), withinPercentage(1e-7));
    assertThat(ours.tValues()).containsExactly(theirs.tValues(), within(1e-4));
  }

  private static Dataset<Row> frame(Families.ByR pair) {
    Rows rows = pair.rows();
    return Sample.frame(
        new Sample(rows.x(), rows.y(), rows.weights(), rows.offsets()).rows(false), 1);
  }

  /** A family's default link is left unset. */
  private static GeneralizedLinearRegression configure(
      GeneralizedLinearRegression glm, Families.ByR pair) {
    glm.setFamily(pair.family()).setWeightCol("weight").setOffsetCol("offset");
    if (pair.family().equals("tweedie")) {
      double power = Double.parseDouble(pair.link());
      glm.setVariancePower(pair.shape());
      return power == 1 - pair.shape() ? glm : glm.setLinkPower(power);
    }
    Set<String> defaults =
        Set.of("gaussian identity", "binomial logit", "poisson log", "gamma inverse");
    return defaults.contains(pair.family() + " " + pair.link()) ? glm : glm.setLink(pair.link());
  }

  @Test
  void fitsTheNegativeBinomialOfMass() {
    List<Families.ByR> fits =
        Families.all()
            .filter(r -> r.family().equals("negative-binomial") && r.setting().equals("weighted"))
            .toList();
    assertThat(fits).hasSize(2);
    for (Families.ByR r : fits) {
      GeneralizedLinearRegression estimator =
          new RpdgGeneralizedLinearRegression().setTheta(r.shape());
      GeneralizedLinearRegressionModel model = configure(estimator, r).fit(frame(r));

      assertThat(FitSummary.of(model).theta().orElseThrow())
          .isCloseTo(r.shape() > 0 ? r.shape() : r.theta(), within(1e-6));
      assertThat(model.predict(Vectors.dense(1, 0, 0)))
          .isCloseTo(Math.exp(r.coefficients()[0] + r.coefficients()[1]), within(1e-5));
    }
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
  void refusesParamsThatContradictEachOther() {
    Dataset<Row> data = Sample.forLoss("poisson").frame();
    RpdgGeneralizedLinearRegression glm = new RpdgGeneralizedLinearRegression();

    assertThatThrownBy(() -> glm.setFamily("poisson").setLink("probit").fit(data))
        .hasMessageContainingAll("poisson", "probit");
    assertThatThrownBy(() -> glm.setFamily("negative-binomial").setLink("sqrt").fit(data))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("log link");
    assertThatThrownBy(() -> glm.setFamily("poisson").setTheta(2).fit(data))
        .hasMessageContaining("theta needs");
  }
}
