package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import rpdg.ml.fit.StockModels;
import rpdg.release.Fixtures;

/**
 * The same Params give the optimum that MLlib converges to. By default the cases cover every pair
 * of settings; {@code -Drpdg.fullGrid=true} runs every combination that MLlib accepts.
 */
class ParityTest {
  private static final boolean FULL_GRID = Boolean.getBoolean("rpdg.fullGrid");
  private static final double REG_PARAM = 0.05;

  record Case(
      String loss,
      String solver,
      double l1Share,
      boolean standardization,
      boolean intercept,
      boolean weights,
      boolean bounds,
      boolean sparse) {

    Set<String> pairs() {
      List<Object> values =
          List.of(loss + solver, l1Share, standardization, intercept, weights, bounds, sparse);
      Set<String> pairs = new HashSet<>();
      for (int i = 0; i < values.size(); i++) {
        for (int j = 0; j < i; j++) {
          pairs.add(i + "=" + values.get(i) + " " + j + "=" + values.get(j));
        }
      }
      return pairs;
    }
  }

  static List<Case> cases() {
    List<Case> grid = new ArrayList<>();
    for (String model : List.of("logistic", "multinomial", "squared", "squared l-bfgs", "huber")) {
      String loss = model.replace(" l-bfgs", "");
      boolean logistic = loss.equals("logistic") || loss.equals("multinomial");
      for (double l1Share : new double[] {0, 0.5, 1}) {
        for (int bits = 0; bits < 32; bits++) {
          boolean bounds = (bits & 8) > 0;
          if (bounds
              ? logistic && l1Share == 0
              : logistic || loss.equals("squared") || l1Share == 0) {
            String solver = model.equals(loss) ? "auto" : "l-bfgs";
            grid.add(
                new Case(
                    loss,
                    solver,
                    l1Share,
                    (bits & 1) > 0,
                    (bits & 2) > 0,
                    (bits & 4) > 0,
                    bounds,
                    bits >= 16));
          }
        }
      }
    }
    return FULL_GRID ? grid : coveringEveryPair(grid);
  }

  private static List<Case> coveringEveryPair(List<Case> grid) {
    Collections.shuffle(grid, new Random(1));
    Set<String> open = new HashSet<>();
    grid.forEach(each -> open.addAll(each.pairs()));
    List<Case> chosen = new ArrayList<>();
    while (!open.isEmpty()) {
      Case best =
          Collections.max(
              grid,
              Comparator.comparingLong(
                  each -> each.pairs().stream().filter(open::contains).count()));
      open.removeAll(best.pairs());
      chosen.add(best);
    }
    return chosen;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void findsMllibsOptimum(Case c) throws Exception {
    Sample sample = c.weights() ? Sample.forLoss(c.loss()) : Sample.forLoss(c.loss()).unweighted();
    boolean normal = c.loss().equals("squared") && c.solver().equals("auto");
    Objective objective =
        new Objective(c.loss(), REG_PARAM, c.l1Share(), c.standardization(), normal);
    Estimator<?> mllib = configure(mllib(c.loss()), c);
    mllib.set("tol", 1e-13).set("maxIter", 300);
    Model<?> theirs = fitOnALargeStack(mllib, Sample.frame(sample.rows(c.sparse()), 1));
    RpdgEstimator<?, ?> estimator = configure(Fits.estimator(c.loss()), c);
    Dataset<Row> data = Sample.frame(sample.rows(c.sparse()), 2);

    Model<?> ours = Fits.converged(estimator.fit(data));

    double value = objective.of(ours, sample);
    assertThat(ours).hasSameClassAs(theirs);
    assertThat(value)
        .isLessThanOrEqualTo(objective.of(theirs, sample) * (1 + Fits.tolerance(c.loss())));
    assertThat(FitSummary.of(ours).objective()).isCloseTo(value, withinPercentage(1e-8));
    Model<?> tight = estimator.setTol(1e-11).fit(data);
    assertThat(Fits.slopes(tight)).containsExactly(Fits.slopes(theirs), within(1e-4));
    assertThat(Fits.intercepts(tight)).containsExactly(Fits.intercepts(theirs), within(1e-4));
    assertThat(StockModels.coefficients(tight).scale())
        .isCloseTo(StockModels.coefficients(theirs).scale(), within(1e-4));
  }

  /** MLlib does not converge on the hinge loss, so these are from tests-data/small_optima.py. */
  @ParameterizedTest
  @CsvSource({
    "false, false, false, true,  0.6382805867",
    "false, false, true,  false, 0.6399480742",
    "false, true,  false, false, 0.6100991320",
    "false, true,  true,  true,  0.6363283545",
    "true,  false, false, false, 0.6440494281",
    "true,  false, true,  true,  0.6501025516",
    "true,  true,  false, true,  0.6180886975",
    "true,  true,  true,  false, 0.6469590125"
  })
  void findsTheHingeOptimumOfAQuadraticProgram(
      boolean standardization, boolean intercept, boolean weights, boolean sparse, double optimum) {
    Sample sample = weights ? storedSample() : storedSample().unweighted();
    Case c = new Case("hinge", "auto", 0, standardization, intercept, weights, false, sparse);
    Objective objective = new Objective("hinge", REG_PARAM, 0, standardization, false);

    LinearSVCModel ours =
        configure(new RpdgLinearSVC(), c).fit(Sample.frame(sample.rows(sparse), 2));

    FitSummary fit = FitSummary.of(Fits.converged(ours));
    double value = objective.of(ours, sample);
    assertThat(value).isBetween(optimum - 1e-9, optimum * (1 + 1e-4));
    assertThat(fit.objective()).isCloseTo(value, withinPercentage(1e-8));
    assertThat(value - fit.gap().orElseThrow()).isLessThanOrEqualTo(optimum + 1e-9);
  }

  /** Small values become 0, so that sparse rows have gaps. */
  private static Sample storedSample() {
    List<Row> rows =
        Fixtures.rows().selectExpr("a", "b", "c", "d", "double(flag)", "weight").collectAsList();
    double[][] x =
        rows.stream()
            .map(row -> IntStream.range(0, 4).mapToDouble(row::getDouble))
            .map(values -> values.map(value -> Math.abs(value) < 0.5 ? 0 : value).toArray())
            .toArray(double[][]::new);
    return new Sample(
        x,
        rows.stream().mapToDouble(row -> row.getDouble(4)).toArray(),
        rows.stream().mapToDouble(row -> row.getDouble(5)).toArray(),
        new double[x.length]);
  }

  /** MLlib's bounded optimiser crashes the JVM on a default stack where OpenBLAS is installed. */
  private static Model<?> fitOnALargeStack(Estimator<?> mllib, Dataset<Row> data) throws Exception {
    FutureTask<Model<?>> fit = new FutureTask<>(() -> mllib.fit(data));
    new Thread(null, fit, "mllib", 64L << 20).start();
    return fit.get();
  }

  private static Estimator<?> mllib(String loss) {
    return switch (loss) {
      case "squared" -> new LinearRegression();
      case "huber" -> new LinearRegression().setLoss("huber");
      default -> new LogisticRegression();
    };
  }

  private static <P extends Params> P configure(P params, Case c) {
    params.set("regParam", REG_PARAM).set("standardization", c.standardization());
    params.set("fitIntercept", c.intercept());
    if (c.l1Share() > 0) {
      params.set("elasticNetParam", c.l1Share());
    }
    if (c.weights()) {
      params.set("weightCol", "weight");
    }
    if (params instanceof LinearRegression regression) {
      regression.setSolver(c.solver());
    }
    if (c.bounds()) {
      bound((LogisticRegression) params, c.loss().equals("multinomial") ? 3 : 1, c.intercept());
    }
    return params;
  }

  /** Bounds that differ by class and feature, several of which bind. */
  private static void bound(LogisticRegression params, int classes, boolean intercept) {
    int size = classes * Sample.WIDTH;
    params.setLowerBoundsOnCoefficients(
        Matrices.dense(classes, Sample.WIDTH, new Random(1).doubles(size, -0.4, 0.05).toArray()));
    params.setUpperBoundsOnCoefficients(
        Matrices.dense(classes, Sample.WIDTH, new Random(2).doubles(size, 0.1, 0.6).toArray()));
    if (intercept) {
      double[] lower = classes == 1 ? new double[] {-1} : new double[] {0.5, -1, -1};
      double[] upper = classes == 1 ? new double[] {0.2} : new double[] {1, 0.1, 0.2};
      params.setLowerBoundsOnIntercepts(Vectors.dense(lower));
      params.setUpperBoundsOnIntercepts(Vectors.dense(upper));
    }
  }
}
