import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.ml.FitListener;
import rpdg.ml.FitSummary;
import rpdg.ml.Inference;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.ml.param.CheckpointParams;
import rpdg.ml.param.FoldParams;
import rpdg.ml.param.InferenceParams;

/**
 * A user's program with what release 1.1.0 added. The lasso's optimum is from small_optima.py, and
 * the other values are in closed form.
 */
public final class Client {
  private static final String ROWS = "tests-data/format-1/release-1.0.0/rows.csv";
  private static final double LASSO = 0.5046473225;

  private Client() {}

  public static void main(String[] args) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    Dataset<Row> table = spark.read().option("header", true).option("inferSchema", true).csv(ROWS);
    Dataset<Row> rows = assemble(table, "a", "b", "c");
    folds(rows);
    checkpoints(rows, Path.of(args[0], "state").toString());
    reaches(lasso().setRegParam(0.01).setFeatureGroups(new int[] {0, 1, 2}).fit(rows));
    errors(assemble(table, "a"));
    negativeBinomial(assemble(table, "flag"));
  }

  private static Dataset<Row> assemble(Dataset<Row> table, String... columns) {
    return new VectorAssembler().setInputCols(columns).setOutputCol("features").transform(table);
  }

  private static RpdgLogisticRegression lasso() {
    return new RpdgLogisticRegression().setLabelCol("flag").setElasticNetParam(1);
  }

  private static void folds(Dataset<Row> rows) {
    FoldParams<RpdgLogisticRegression> params = lasso();
    Model<?> model =
        params.setNumFolds(3).setRegParams(new double[] {1, 0.01}).setSelect("one-se").fit(rows);
    reaches(model);
    List<FitSummary.TriedPenalty> tried = FitSummary.of(model).candidates();
    FitSummary.TriedPenalty weak = tried.get(1);
    check(weak.chosen() && weak.regParam() == 0.01 && weak.stdError() > 0, tried);
    check(tried.get(0).nonZero() == 0 && tried.get(0).error() > weak.error(), tried);
  }

  private static void checkpoints(Dataset<Row> rows, String folder) {
    CheckpointParams<RpdgLogisticRegression> params = lasso().setRegParam(0.01);
    RpdgLogisticRegression lasso = params.setCheckpointDir(folder).setCheckpointEvery(1);
    check(!FitSummary.of(lasso.setTimeBudget(0).fit(rows)).converged(), "out of time");

    List<FitSummary.Stage> stages = new CopyOnWriteArrayList<>();
    FitListener listener = (regParam, stage) -> stages.add(stage);
    Model<?> model = lasso.setTimeBudget(600).setListener(listener).fit(rows);
    reaches(model);
    FitSummary fit = FitSummary.of(model);
    check(fit.resumed() && fit.sampledShare() == 0 && !stages.isEmpty(), fit);
  }

  /** A line's slope has the variance (1 - r^2) / (n - 2) times that of y over that of x. */
  private static void errors(Dataset<Row> rows) {
    InferenceParams<RpdgLinearRegression> params = new RpdgLinearRegression().setLabelCol("amount");
    Inference found =
        FitSummary.of(params.setStandardErrors("model").fit(rows)).inference().orElseThrow();
    Row moments = rows.selectExpr("corr(a, amount)", "stddev(amount) / stddev(a)").first();
    double r = moments.getDouble(0);
    double ratio = moments.getDouble(1);

    Inference.Estimate slope = found.estimate(0);
    near(slope.coefficient(), r * ratio);
    near(slope.stdError(), Math.sqrt((1 - r * r) / (rows.count() - 2)) * ratio);
    near(found.covariance(0, 0), slope.stdError() * slope.stdError());
    near(found.jointTest(0).statistic(), slope.statistic() * slope.statistic());
    near(found.degreesOfFreedom(), rows.count() - 2);
    near(found.bic() - found.aic(), 3 * (Math.log(rows.count()) - 2));
  }

  /** With one indicator, each group's fitted mean is its own, whatever theta is. */
  private static void negativeBinomial(Dataset<Row> rows) {
    var model =
        new RpdgGeneralizedLinearRegression()
            .setLabelCol("count")
            .setFamily("poisson")
            .setNegativeBinomial(true)
            .setTheta(2)
            .setTol(1e-12)
            .fit(rows);
    double mean = rows.where("flag = 0").selectExpr("avg(count)").first().getDouble(0);
    near(Math.exp(model.intercept()), mean);
    near(FitSummary.of(model).theta().orElseThrow(), 2);
  }

  private static void reaches(Model<?> model) {
    FitSummary fit = FitSummary.of(model);
    check(fit.converged(), fit);
    near(fit.objective(), LASSO);
  }

  private static void near(double found, double expected) {
    check(Math.abs(found - expected) <= 1e-5 * Math.abs(expected), found + " for " + expected);
  }

  private static void check(boolean holds, Object what) {
    if (!holds) {
      throw new AssertionError(what);
    }
  }
}
