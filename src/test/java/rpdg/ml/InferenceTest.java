package rpdg.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.when;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.spark.TaskContext;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import rpdg.testing.LocalSpark;

/** What R has no answer to. Expected values come from the sandwich formulas. */
class InferenceTest {
  private static final int CLUSTERS = 30;

  private static Inference of(Model<?> model) {
    return FitSummary.of(model).inference().orElseThrow();
  }

  private static double[] errors(Model<?> model) {
    Inference found = of(model);
    return IntStream.rangeClosed(0, found.numFeatures())
        .mapToDouble(j -> found.estimate(j).stdError())
        .toArray();
  }

  /** Row i is in cluster i modulo their number, so each cluster spans both partitions. */
  private static Dataset<Row> clustered(Sample sample) {
    return sample
        .frame()
        .withColumn("cluster", monotonically_increasing_id().mod(1L << 33).mod(CLUSTERS));
  }

  private static RpdgGeneralizedLinearRegression poisson(String kind) {
    var estimator =
        new RpdgGeneralizedLinearRegression().setFamily("poisson").setWeightCol("weight");
    return kind.equals("clustered")
        ? estimator.setClusterCol("cluster")
        : estimator.setStandardErrors(kind);
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "robust", "clustered"})
  void aRidgeGivesTheSandwich(String kind) {
    Sample sample = Sample.forLoss("poisson");
    var model = poisson(kind).setRegParam(0.4).setStandardization(false).fit(clustered(sample));
    double weight = Arrays.stream(sample.weight()).sum();
    RealMatrix information = MatrixUtils.createRealMatrix(5, 5);
    RealVector[] scores = new RealVector[Sample.ROWS];
    RealVector total = MatrixUtils.createRealVector(new double[5]);
    for (int i = 0; i < Sample.ROWS; i++) {
      RealVector x = MatrixUtils.createRealVector(sample.x()[i]).append(1);
      double mean =
          Math.exp(
              x.dotProduct(
                  MatrixUtils.createRealVector(Fits.slopes(model)).append(model.intercept())));
      information = information.add(x.outerProduct(x).scalarMultiply(sample.weight()[i] * mean));
      scores[i] = x.mapMultiply(sample.weight()[i] * (mean - sample.label()[i]));
      total = total.add(scores[i]);
    }
    double ridge = 0.4 * weight;
    RealMatrix bread =
        MatrixUtils.inverse(
            information.add(
                MatrixUtils.createRealDiagonalMatrix(
                    new double[] {ridge, ridge, ridge, ridge, 0})));
    double parameters = bread.multiply(information).getTrace();
    int units = kind.equals("clustered") ? CLUSTERS : Sample.ROWS;
    RealMatrix squares = MatrixUtils.createRealMatrix(5, 5);
    for (int unit = 0; unit < units; unit++) {
      RealVector sum = total.mapMultiply(0);
      for (int i = unit; i < Sample.ROWS; i += units) {
        sum = sum.add(scores[i]).subtract(total.mapMultiply(sample.weight()[i] / weight));
      }
      squares = squares.add(sum.outerProduct(sum));
    }
    RealMatrix meat =
        kind.equals("model")
            ? information
            : squares.scalarMultiply(units / (units - (units == CLUSTERS ? 1 : parameters)));
    RealMatrix expected = bread.multiply(meat).multiply(bread);

    assertThat(of(model).parameters()).isCloseTo(parameters, within(1e-10));
    for (int j = 0; j < 5; j++) {
      int row = j;
      assertThat(IntStream.range(0, 5).mapToDouble(k -> of(model).covariance(row, k)).toArray())
          .containsExactly(expected.getRow(j), within(1e-12));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "robust", "clustered"})
  void theUnitOfWeightsMattersOnlyToTheModelsErrors(String kind) {
    Dataset<Row> data = clustered(Sample.forLoss("poisson"));
    double[] plain = errors(poisson(kind).fit(data));
    double[] heavy =
        errors(poisson(kind).fit(data.withColumn("weight", col("weight").multiply(1e12))));

    double ratio = kind.equals("model") ? 1e6 : 1;
    assertThat(Arrays.stream(heavy).map(error -> ratio * error).toArray())
        .containsExactly(plain, within(1e-8));
  }

  /** The slope of an end time, given the start, is that of the duration. */
  @Test
  void columnsThatNearlyAgreeKeepTheirDigits() {
    Random random = new Random(3);
    Sample apart = Sample.forLoss("poisson");
    Sample near = Sample.forLoss("poisson");
    for (int i = 0; i < Sample.ROWS; i++) {
      near.x()[i][0] = apart.x()[i][0] = 1.7e9 + random.nextInt(100_000_000);
      apart.x()[i][1] = random.nextInt(4);
      near.x()[i][1] = near.x()[i][0] + apart.x()[i][1];
      near.x()[i][2] *= 1e-30;
    }
    double[] expected = errors(poisson("clustered").fit(clustered(apart)));
    double[] found = errors(poisson("clustered").fit(clustered(near)));

    assertThat(found[1]).isCloseTo(expected[1], withinPercentage(1e-5));
    assertThat(found[2]).isCloseTo(1e30 * expected[2], withinPercentage(1e-5));
  }

  /** No double can prove 1e-12 here. The error of a slope is that of the same rows less 1e6. */
  @Test
  void aFitThatRoundingStopsStillHasErrors() {
    Random random = new Random(5);
    Sample low = Sample.forLoss("squared");
    Sample high = Sample.forLoss("squared");
    for (int i = 0; i < Sample.ROWS; i++) {
      high.label()[i] = 1e6 + low.x()[i][0] + 1e-5 * random.nextGaussian();
      low.label()[i] = high.label()[i] - 1e6;
    }
    var estimator = new RpdgLinearRegression().setStandardErrors("robust");

    assertThat(errors(estimator.fit(high.frame()))[0])
        .isCloseTo(errors(estimator.fit(low.frame()))[0], withinPercentage(1e-2));
    assertThat(FitSummary.of(estimator.setTol(1e-12).fit(high.frame())).stopReason())
        .isEqualTo("stalled");
  }

  @Test
  void warnsOfAToleranceThatIsWiderThanTheErrors() {
    Dataset<Row> data = Sample.forLoss("poisson").frame();

    assertThat(FitSummary.of(poisson("model").setRegParam(0.1).setTol(0.5).fit(data)).warnings())
        .singleElement()
        .asString()
        .contains("standard errors from the optimum");
    assertThat(FitSummary.of(poisson("model").setRegParam(0.1).fit(data)).warnings()).isEmpty();
  }

  @Test
  void aBoundThatIsNotReachedChangesNoError() {
    Dataset<Row> data = Sample.forLoss("poisson").frame();

    assertThat(errors(poisson("robust").setLowerBound(-5).fit(data)))
        .containsExactly(errors(poisson("robust").fit(data)), within(1e-7));
  }

  /**
   * Least squares under bounds that are all reached leaves a mean, whose error is s over root n.
   */
  @Test
  void aModelWhoseSlopesAreAllAtBoundsHasTheErrorOfAMean() {
    Dataset<Row> data = Sample.of(new double[][] {{0}, {1}, {2}, {3}}, 6, 5, 1, 0).frame();
    var estimator = new RpdgLinearRegression().setStandardErrors("model").setUpperBound(-3);

    var model = estimator.fit(data);

    // The labels less the slope's part are 6, 8, 7 and 9.
    assertThat(of(model).estimate(0).status()).isEqualTo("bounded");
    assertThat(of(model).intercept().stdError()).isCloseTo(Math.sqrt(5.0 / 3 / 4), within(1e-9));
    assertThat(FitSummary.of(model).warnings())
        .singleElement()
        .asString()
        .contains("no standard error for feature 0", "has reached its bound");
  }

  @ParameterizedTest
  @ValueSource(strings = {"model", "robust", "clustered"})
  void aModelWithNothingFreeIsKept(String kind) {
    var estimator = poisson(kind).setFitIntercept(false).setLowerBound(1);
    Sample sample = Sample.forLoss("poisson");
    Arrays.fill(sample.label(), 1);

    var model = estimator.fit(clustered(sample));

    assertThat(Fits.slopes(model)).containsOnly(1);
    assertThat(errors(model)).containsOnly(Double.NaN);
  }

  @Test
  void refusesClustersThatAreMissingOrAlone() {
    Dataset<Row> data = clustered(Sample.forLoss("poisson"));

    assertThatThrownBy(
            () ->
                poisson("clustered")
                    .fit(data.withColumn("cluster", when(col("cluster").notEqual(6), lit("a")))))
        .hasMessageContaining("Row 7: its value in the cluster column is missing");
    assertThatThrownBy(() -> poisson("clustered").fit(data.withColumn("cluster", lit("a"))))
        .hasMessageContaining("all rows are in one cluster");
  }

  @Test
  void refusesRowsThatChangeBeforeTheirClustersAreRead() {
    var rows =
        Sample.parallelize(Sample.forLoss("poisson").rows(false), 2)
            .map(
                row ->
                    RowFactory.create(
                        row.get(0),
                        row.get(1),
                        1 + 1e-3 * TaskContext.get().stageId(),
                        row.get(3)));
    Dataset<Row> data =
        LocalSpark.session()
            .createDataFrame(rows, Sample.SCHEMA)
            .withColumn("cluster", col("offset"));

    assertThatThrownBy(() -> poisson("clustered").fit(data))
        .hasMessageContaining("The rows changed");
  }
}
