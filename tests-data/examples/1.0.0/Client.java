import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.regression.LinearRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.cli.Main;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.ml.RpdgRegression;
import rpdg.ml.param.BoundParams;
import rpdg.ml.param.LinearParams;
import rpdg.ml.param.ObjectiveParams;
import rpdg.ml.param.PaperParams;
import rpdg.ml.param.SolverParams;
import rpdg.ml.param.StartParams;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.api.Component;
import rpdg.solver.api.FiniteSum;
import rpdg.solver.api.MaxComponent;
import rpdg.solver.api.Observer;
import rpdg.solver.api.Solution;
import rpdg.solver.api.Solver;
import rpdg.solver.api.WorstCase;
import rpdg.spark.api.RddSum;

/**
 * A user's program, written for release 1.0.0. The estimators' optima are from small_optima.py, and
 * the solver's are in closed form.
 */
public final class Client {
  private static final String ROWS = "tests-data/format-1/release-1.0.0/rows.csv";
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private Client() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b", "c"})
            .setOutputCol("x")
            .transform(spark.read().option("header", true).option("inferSchema", true).csv(ROWS));
    estimators(rows);
    paths(rows);
    supertypes(new RpdgRegression());
    solvers(JavaSparkContext.fromSparkContext(spark.sparkContext()));
    geometries();
    command(spark, args[0]);
  }

  private static void estimators(Dataset<Row> rows) {
    double[] initial = {0.8032405321086553, -0.5768582327462831, 2.2626821821199803};
    RpdgLogisticRegression logistic =
        new RpdgLogisticRegression()
            .setSeed(7)
            .setFeaturesCol("x")
            .setLabelCol("flag")
            .setWeightCol("weight")
            .setInitialCoefficients(Matrices.dense(1, 3, initial))
            .setInitialIntercepts(new double[] {0})
            .setShrinkToInitialModel(true)
            .setFamily("binomial")
            .setThreshold(0.4)
            .setProbabilityCol("chance")
            .setRegParam(0.02)
            .setLowerBoundsOnCoefficients(Matrices.dense(1, 3, new double[] {0, -0.3, -1}))
            .setUpperBoundsOnCoefficients(Matrices.dense(1, 3, new double[] {0.5, 1, 2}));
    reaches(logistic.fit(rows), 0.5153054505);
    RpdgLinearRegression huber =
        new RpdgLinearRegression()
            .setPenaltyFactors(new double[] {0, 1, 2.5})
            .setFeaturesCol("x")
            .setLabelCol("amount")
            .setLowerBound(-0.25)
            .setUpperBound(1.25)
            .setLoss("huber")
            .setEpsilon(1.5)
            .setInitialScale(2)
            .setRegParam(0.01)
            .setStandardization(false)
            .setSampling("lipschitz")
            .setPartitions(4)
            .setPartitionsPerStep(2);
    reaches(huber.fit(rows), 1.6322630204);
    RpdgLinearSVC svc =
        new RpdgLinearSVC()
            .setSchedule("paper")
            .setFeaturesCol("x")
            .setLabelCol("flag")
            .setLoss("squared-hinge")
            .setPaperIterate("last")
            .setRegParam(0.1)
            .setFitIntercept(false)
            .setMethod("pdg");
    reaches(svc.fit(rows), 0.6725273205);
    RpdgGeneralizedLinearRegression glm =
        new RpdgGeneralizedLinearRegression()
            .setElasticNetParam(1)
            .setFeaturesCol("x")
            .setLabelCol("count")
            .setWeightCol("weight")
            .setOffsetCol("exposure")
            .setFamily("tweedie")
            .setVariancePower(1.3)
            .setLinkPower(0)
            .setLowerBounds(new int[] {1}, new double[] {-0.1})
            .setRegParam(0.01)
            .setUpperBounds(new int[] {0}, new double[] {0.2})
            .setMaxIter(1000);
    reaches(glm.fit(rows), 0.6650158701);
    RpdgRegression quantile =
        new RpdgRegression()
            .setRegParam(0.01)
            .setFeaturesCol("x")
            .setLabelCol("amount")
            .setLoss("quantile")
            .setWeightCol("weight")
            .setQuantile(0.8)
            .setTol(1e-6);
    LinearRegressionModel first = quantile.fit(rows);
    reaches(first, 0.3967399390);
    reaches(quantile.setInitialModel(first).copy(ParamMap.empty()).fit(rows), 0.3967399390);
  }

  private static void paths(Dataset<Row> rows) {
    RpdgEstimator<RpdgLogisticRegression, LogisticRegressionModel> lasso =
        new RpdgLogisticRegression().setFeaturesCol("x").setLabelCol("flag").setElasticNetParam(1);
    List<LogisticRegressionModel> given = lasso.fitPath(rows, new double[] {0.01, 0.1});
    reaches(given.get(0), 0.5046473225);
    List<LogisticRegressionModel> path = lasso.fitPath(rows, 3, 0.01);
    check(path.size() == 3 && path.get(0).coefficients().numNonzeros() == 0, "a path from 0");
    reaches(lasso.setInitialModel(path.get(2)).setRegParam(0.01).fit(rows), 0.5046473225);
  }

  private static void reaches(Model<?> model, double optimum) {
    FitSummary fit = FitSummary.of(model);
    check(fit.converged() && fit.stopReason().equals("gap") && fit.warnings().isEmpty(), fit);
    check(Math.abs(fit.objective() - optimum) <= 1e-6 * optimum + 1e-9, fit + " for " + optimum);
    check(fit.gap().orElseThrow() <= 1e-6 * fit.objective(), fit);
    FitSummary.Stage last = fit.trace().get(fit.trace().size() - 1);
    check(last.passes() <= fit.passes() && last.jobs() > 0 && last.sampledSteps() >= 0, last);
    check(last.seconds() >= 0 && last.objective() > 0 && last.gap().isPresent(), last);
  }

  /** A call through a supertype links to that type, and not to the estimator. */
  private static <E> void supertypes(LinearParams<E> linear) {
    BoundParams<E> bounds = linear;
    ObjectiveParams<E> objective = linear;
    PaperParams<E> paper = linear;
    SolverParams<E> solver = linear;
    StartParams<E> start = linear;
    check(bounds.setLowerBound(-1) == linear && bounds.getLowerBound() == -1, "lowerBound");
    check(objective.setRegParam(2) == linear && objective.getRegParam() == 2, "regParam");
    check(
        paper.setPaperSteps(new double[3]) == linear && paper.getPaperSteps().length == 3, "steps");
    check(solver.setSeed(4) == linear && linear.isSet(solver.seed()), "seed");
    check(start.setInitialScale(5) == linear && start.getInitialScale() == 5, "initialScale");
  }

  /** (x - centre)^2 / 2. */
  private record Square(double centre) implements Component {
    @Override
    public double value(double[] x) {
      return (x[0] - centre) * (x[0] - centre) / 2;
    }

    @Override
    public double[] gradient(double[] x) {
      return new double[] {x[0] - centre};
    }

    @Override
    public OptionalDouble lipschitz() {
      return OptionalDouble.of(1);
    }
  }

  /** |x - centre|, the greatest y (x - centre) over y in [-1, 1]. */
  private record Distance(double centre) implements MaxComponent {
    @Override
    public double value(double[] x, double smoothing) {
      double y = gradient(x, smoothing)[0];
      return y * (x[0] - centre) - smoothing * y * y / 2;
    }

    @Override
    public double[] gradient(double[] x, double smoothing) {
      double r = x[0] - centre;
      return new double[] {Math.abs(r) >= smoothing ? Math.signum(r) : r / smoothing};
    }

    @Override
    public double normSquared() {
      return 1;
    }

    @Override
    public double dualReach() {
      return 0.5;
    }
  }

  /** The line, with h(x) = |x|. */
  private static final class Shrinkage implements Geometry {
    @Override
    public double[] minimise(double[] slope, double weight) {
      return new double[] {-Math.signum(slope[0]) * Math.max(0, Math.abs(slope[0]) - 1) / weight};
    }

    @Override
    public double h(double[] x) {
      return Math.abs(x[0]);
    }
  }

  private static void solvers(JavaSparkContext spark) {
    // (x - 1)^2 / 2 + (x - 6)^2 / 2 + |x| + x^2 / 2 is least at x = 2, where it is 12.5.
    List<Square> squares = List.of(new Square(1), new Square(6));
    FiniteSum sum = FiniteSum.of(squares).withLipschitz(2);
    Solver own = Solver.rpdg(new double[] {0.5, 0.5}, 4, 4, 0.95);
    for (Solver solver : List.of(Solver.pdg(), Solver.rpdg(), Solver.lipschitzRpdg(), own)) {
      Solution found = solver.withAccuracy(1e-9).minimise(sum, new Shrinkage(), 1, new double[1]);
      check(found.stop() == Solution.Stop.GAP && found.gap().orElseThrow() <= 1e-9, found.stop());
      check(Math.abs(found.objective() - 12.5) <= 1e-9, found.objective());
      check(Math.abs(found.point()[0] - 2) <= 1e-4, found.point()[0]);
    }

    List<String> plans = new ArrayList<>();
    List<Double> iterates = new ArrayList<>();
    Observer observer =
        new Observer() {
          @Override
          public void planned(String plan) {
            plans.add(plan);
          }

          @Override
          public void iterated(long iteration, double[] last, double[] mean) {
            iterates.add(last[0]);
          }
        };
    Solver brief = Solver.rpdg().withSeed(3).withMaxIterations(5);
    Solution local = brief.withObserver(observer).minimise(sum, new Shrinkage(), 1, new double[1]);
    check(local.stop() == Solution.Stop.MAX_ITERATIONS && local.iterations() == 5, local.stop());
    check(local.iterationBound() > 5 && local.componentReads() >= 5, local.iterationBound());
    check(
        plans.size() == 1 && iterates.get(iterates.size() - 1) == local.lastIterate()[0], iterates);
    Solution remote =
        brief.minimise(RddSum.of(spark.parallelize(squares)), new Shrinkage(), 1, new double[1]);
    check(Arrays.equals(remote.ergodicMean(), local.ergodicMean()), "the same bits on Spark");

    // |x - 3| + x^2 / 2 is least at x = 1, where it is 2.5.
    FiniteSum kinked = FiniteSum.of(List.of(new Distance(3)));
    Solution smoothed =
        Solver.rpdg().withAccuracy(1e-3).minimise(kinked, Geometry.space(1), 1, new double[1]);
    check(Math.abs(smoothed.objective() - 2.5) <= 1e-3, smoothed.objective());

    WorstCase hard = new WorstCase(2, 5, 10, 1);
    int n = hard.dimension();
    Solution found =
        Solver.pdg()
            .withAccuracy(1e-12)
            .minimise(FiniteSum.of(hard.components()), Geometry.space(n), hard.mu(), new double[n]);
    check(Math.abs(found.point()[0] - hard.solution()[0]) <= 1e-5, "the worst case's solution");
    check(hard.lowerBound(2) < hard.lowerBound(1), "the worst case's bound");
  }

  private static void geometries() {
    double[] zero = {0, 0};
    double[] far = {INFINITY, INFINITY};
    double[] slope = {-3, -3};
    near(Geometry.box(zero, new double[] {2, 2}).minimise(slope, 1), 2);
    near(Geometry.box(zero, far, new double[] {1, 1}).minimise(slope, 2), 1);
    near(Geometry.ball(zero, Math.sqrt(2)).minimise(slope, 1), 1);
    near(Geometry.simplex().minimise(slope, 1), 0.5);
    near(Geometry.entropicSimplex().minimise(slope, 1), 0.5);
    near(Geometry.space(2).inMetric(new double[][] {{2, 1}, {1, 2}}).minimise(slope, 1), 1);
  }

  private static void near(double[] point, double each) {
    check(Math.hypot(point[0] - each, point[1] - each) <= 1e-9, Arrays.toString(point));
  }

  private static void command(SparkSession spark, String output) {
    StringWriter text = new StringWriter();
    PrintWriter both = new PrintWriter(text);
    int code =
        Main.run(
            spark,
            both,
            both,
            "train",
            "--input",
            "tests-data/sparse.libsvm",
            "--reg-param",
            "0.01",
            "--output",
            output);
    check(code == 0 && Files.exists(Path.of(output, "summary.json")), text);
  }

  private static void check(boolean holds, Object what) {
    if (!holds) {
      throw new AssertionError(what);
    }
  }
}
