package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.ml.fit.Trainer;
import rpdg.problem.BadInputException;
import rpdg.solver.SolverOptions;
import rpdg.spark.FoldRule;
import rpdg.testing.LocalSpark;

class ParamsTest {
  static Stream<RpdgEstimator<?, ?>> estimators() {
    return Stream.of("logistic", "squared", "hinge", "quantile", "poisson").map(Fits::estimator);
  }

  /** Else a chain that passes through one of MLlib's setters could not go on with ours. */
  @ParameterizedTest
  @MethodSource("estimators")
  void everyInheritedSetterIsRedeclaredToReturnOurClass(RpdgEstimator<?, ?> estimator)
      throws NoSuchMethodException {
    Class<?> parent = estimator.getClass().getSuperclass();
    for (Method setter : parent.getMethods()) {
      boolean plain = setter.getName().matches("set.+") && setter.getParameterCount() == 1;
      if (plain && estimator.hasParam(paramName(setter))) {
        Method ours = estimator.getClass().getMethod(setter.getName(), setter.getParameterTypes());
        assertThat(ours.getReturnType()).as(setter.getName()).isEqualTo(estimator.getClass());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void aCopyKeepsOurParamsAndTakesNewOnes(RpdgEstimator<?, ?> estimator) {
    estimator.setRegParam(1).setSeed(5).setLabelCol("y").setLowerBound(0);

    var copy = (RpdgEstimator<?, ?>) estimator.copy(new ParamMap().put(estimator.method(), "pdg"));

    assertThat(copy).hasSameClassAs(estimator);
    assertThat(copy.getSeed()).isEqualTo(5);
    assertThat(copy.getMethod()).isEqualTo("pdg");
    assertThat(estimator.getMethod()).isEqualTo("rpdg");
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void anEntryIsAParamEvenWithoutAccessors(RpdgEstimator<?, ?> estimator) {
    Param<?>[] made = estimator.withEntries(new Param<?>[0]);

    assertThat(made)
        .extracting(Param::name)
        .contains("regParam", "numFolds", "initialCoefficients");
    assertThat(estimator.params()).contains(made).doesNotHaveDuplicates();
  }

  @Test
  void aParamRefusesWhatIsOutOfItsDomainButTakesItsDefault() {
    RpdgLinearSVC estimator = new RpdgLinearSVC().setNumFolds(FoldRule.MOST).setNumFolds(0);

    assertThatThrownBy(() -> estimator.setNumFolds(FoldRule.MOST + 1))
        .hasMessage("numFolds must be from 2 to 100, not 101");
    assertThatThrownBy(() -> estimator.set("numFolds", 1)).hasMessageContaining("invalid value 1");
    assertThatThrownBy(() -> estimator.set("loss", "quantile"))
        .hasMessageContaining("invalid value");
    assertThat(estimator.getNumFolds()).isZero();
  }

  private static String paramName(Method setter) {
    String name = setter.getName().substring(3);
    return Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }

  @ParameterizedTest
  @MethodSource("estimators")
  void theManualNamesEveryParam(RpdgEstimator<?, ?> estimator) throws IOException {
    assertThat(
            Files.readString(Path.of("docs/mllib.md"))
                + Files.readString(Path.of("docs/options.md")))
        .contains(
            Arrays.stream(estimator.params())
                .map(Param::name)
                .map(name -> "`" + name + "`")
                .toList());
  }

  @ParameterizedTest
  @CsvSource({"hinge,1e-4", "quantile,1e-4", "squared-hinge,1e-6", "logistic,1e-6"})
  void theSolverGetsTheParamsAndTheLossesOwnTolerance(String loss, double tolerance) {
    RpdgEstimator<?, ?> estimator =
        Fits.estimator(loss)
            .setMethod("pdg")
            .setSampling("lipschitz")
            .setSchedule("paper")
            .setMaxIter(7)
            .setSeed(9);
    try (Trainer<?> trainer =
        estimator.setPartitionsPerStep(2).trainer(Sample.forLoss(loss).frame())) {
      assertThat(trainer.options())
          .extracting(
              "method",
              "sampling",
              "schedule",
              "tolerance",
              "maxPasses",
              "seed",
              "partitionsPerStep")
          .containsExactly(
              SolverOptions.Method.PDG,
              SolverOptions.Sampling.LIPSCHITZ,
              SolverOptions.ScheduleKind.PAPER,
              tolerance,
              7.0,
              9L,
              2);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "pdg,adaptive,uniform",
    "rpdg,adaptive,lipschitz",
    "pdg,paper,uniform",
    "rpdg,paper,lipschitz"
  })
  void everyMethodFindsTheSameOptimum(String method, String schedule, String sampling) {
    Dataset<Row> data = Sample.forLoss("logistic").frame();
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression().setRegParam(0.5).setFitIntercept(false);
    double optimum = FitSummary.of(estimator.fit(data)).objective();

    estimator.setMethod(method).setSchedule(schedule).setSampling(sampling);

    FitSummary summary = FitSummary.of(Fits.converged(estimator.fit(data)));
    assertThat(summary.objective()).isCloseTo(optimum, within(1e-6 * optimum));
  }

  /** For x = 0..3 and y = 2x, the ridge slope is 2 / (1 + v / (1.25 sd(y))) with v = var(x). */
  @ParameterizedTest
  @CsvSource({"auto,1.25", "normal,1.25", "l-bfgs,1.6666666666666667"})
  void solverChoosesBetweenMllibsTwoRidgeObjectives(String solver, double variance) {
    Dataset<Row> data = Sample.of(new double[][] {{0}, {1}, {2}, {3}}, 0, 2, 4, 6).frame();

    var model = new RpdgLinearRegression().setSolver(solver).setRegParam(1).setTol(1e-13).fit(data);

    double slope = 2 / (1 + variance / (1.25 * 2 * Math.sqrt(variance)));
    assertThat(model.coefficients().apply(0)).isCloseTo(slope, within(1e-6));
  }

  /** MLlib refuses this pair when it fits, and its model does when it predicts. */
  @Test
  void mllibsBoundsGoWithAnL1Term() {
    Dataset<Row> data = Sample.forLoss("logistic").frame();
    RpdgLogisticRegression lasso =
        new RpdgLogisticRegression().setRegParam(0.01).setElasticNetParam(1);
    double optimum =
        FitSummary.of(lasso.copy(ParamMap.empty()).setLowerBound(0).fit(data)).objective();

    var model = lasso.setLowerBoundsOnCoefficients(Matrices.zeros(1, Sample.WIDTH)).fit(data);

    assertThat(FitSummary.of(model).objective()).isCloseTo(optimum, within(1e-6 * optimum));
    assertThat(model.transform(data).count()).isEqualTo(data.count());
  }

  @Test
  void theModelGetsTheColumnsAndThresholds() {
    Dataset<Row> data =
        Sample.forLoss("logistic").frame().selectExpr("features as x", "int(label) as y");
    RpdgLogisticRegression estimator =
        new RpdgLogisticRegression()
            .setFeaturesCol("x")
            .setLabelCol("y")
            .setThreshold(1)
            .setProbabilityCol("p")
            .setPredictionCol("guess");

    LogisticRegressionModel model = estimator.fit(data);

    assertThat(model.parent()).isSameAs(estimator);
    assertThat(model.transform(data).columns())
        .containsExactly("x", "y", "rawPrediction", "p", "guess");
    assertThat(model.transform(data).filter("guess = 1").count()).isZero();
  }

  static Stream<Arguments> refusals() {
    double[] one = {1};
    return Stream.of(
        refusal("penaltyFactors has 1 values, but needs 4", e -> e.setPenaltyFactors(one)),
        refusal(
            "penalty factor of feature 2", e -> e.setPenaltyFactors(new double[] {1, 1, -1, 1})),
        refusal("upper bound 0.0 of every coefficient", e -> e.setLowerBound(1).setUpperBound(0)),
        refusal("of feature 3", e -> e.setUpperBound(0).setLowerBounds(new int[] {3}, one)),
        refusal("NaN", e -> e.setUpperBounds(new int[] {3}, new double[] {Double.NaN})),
        refusal("lists feature 4, but", e -> e.setUpperBounds(new int[] {4}, one)),
        refusal("feature 1 twice", e -> e.setLowerBounds(new int[] {1, 1}, new double[2])),
        refusal("lowerBoundValues has 1 values", e -> e.setLowerBounds(new int[2], one)),
        refusal(
            "lowerBoundsOnCoefficients is 2 x 4",
            e -> e.setLowerBoundsOnCoefficients(Matrices.zeros(2, 4))),
        refusal(
            "upperBoundsOnIntercepts has 2 values",
            e -> e.setUpperBoundsOnIntercepts(Vectors.zeros(2))),
        refusal("3 thresholds", e -> e.setThresholds(new double[] {1, 1, 1})),
        refusal("need an initial model", e -> e.setShrinkToInitialModel(true)),
        refusal(
            "is 1 x 3, but the model's coefficients are 1 x 4",
            e -> e.setInitialCoefficients(Matrices.zeros(1, 3))),
        refusal("is 3 x 4", e -> e.setInitialCoefficients(Matrices.zeros(3, 4))),
        refusal("need the schedule paper", e -> e.setPaperIterate("mean")),
        refusal("paperSteps has 1 values", e -> e.setSchedule("paper").setPaperSteps(one)),
        refusal("regParam must be finite", e -> e.setRegParam(Double.POSITIVE_INFINITY)));
  }

  private static Arguments refusal(String message, Consumer<RpdgLogisticRegression> setting) {
    return arguments(message, setting);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refusals")
  void refusesParamsThatDoNotSuitTheDataAndLeavesNoCache(
      String message, Consumer<RpdgLogisticRegression> setting) {
    RpdgLogisticRegression estimator = new RpdgLogisticRegression();
    setting.accept(estimator);
    int cached = LocalSpark.session().sparkContext().getPersistentRDDs().size();

    assertThatThrownBy(() -> estimator.fit(Sample.forLoss("logistic").frame()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
    assertThat(LocalSpark.session().sparkContext().getPersistentRDDs().size())
        .isLessThanOrEqualTo(cached);
  }
}
