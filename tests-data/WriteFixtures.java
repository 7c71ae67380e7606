import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import rpdg.cli.Main;
import rpdg.ml.RpdgFormula;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.ml.RpdgRegression;

/** Fills a release's folder, which holds the .conf files, with what it stores. */
public final class WriteFixtures {
  private static final String ROWS = "tests-data/format-1/release-1.0.0/rows.csv";

  /** The stage at which a fit is stopped, where it is not the second. */
  private static final Map<String, Integer> STAGES =
      Map.of(
          "absorbed", 1, "hinge", 5, "quantile", 5, "paper-rpdg", 5, "squared", 1, "warm-start", 1);

  private final SparkSession spark;
  private final Path release;

  private WriteFixtures(SparkSession spark, Path release) {
    this.spark = spark;
    this.release = release;
  }

  public static void main(String[] args) throws IOException {
    SparkSession spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    spark.sparkContext().setLogLevel("ERROR");
    WriteFixtures fixtures = new WriteFixtures(spark, Path.of(args[0]));
    fixtures.outputs();
    fixtures.checkpoints();
    if (Files.exists(fixtures.release.resolve("registry.conf"))) {
      fixtures.registry();
    }
    fixtures.estimators();
    spark.stop();
  }

  private void outputs() throws IOException {
    for (Path conf : list(release.resolve("outputs"), ".conf")) {
      run(0, "train --config %s --output %s", conf, conf.toString().replace(".conf", ""));
    }
    if (Files.exists(release.resolve("outputs/logistic.conf"))) {
      run(0, "compare --config %1$s/outputs/logistic.conf --output %1$s/compare", release);
    }
  }

  /** With no time, each run gains one stage. The last checkpoint of each fit is kept. */
  private void checkpoints() throws IOException {
    for (Path folder : list(release.resolve("checkpoints"), "")) {
      String name = folder.getFileName().toString();
      int lastFit = name.equals("path") || name.equals("folds") ? 1 : 0;
      String wanted = "fit-%04d-stage-%06d.ckpt".formatted(lastFit, STAGES.getOrDefault(name, 2));
      String train = "train --config %1$s/fit.conf --checkpoint %1$s --time-budget 0";
      while (!Files.exists(folder.resolve(wanted))) {
        run(3, train + " --output out/stopped --overwrite", folder);
      }
      Files.copy(Path.of("out/stopped/trace.csv"), folder.resolve("trace.csv"));
      List<Path> files = list(folder, ".ckpt");
      for (int i = 1; i < files.size(); i++) {
        if (fitOf(files.get(i - 1)).equals(fitOf(files.get(i)))) {
          Files.delete(files.get(i - 1));
        }
      }
    }
  }

  private static String fitOf(Path checkpoint) {
    return checkpoint.getFileName().toString().replaceFirst("-stage.*", "");
  }

  private void registry() {
    String retrain = "retrain --config %1$s/registry.conf --registry %1$s/registry ";
    run(0, retrain + "--run-id first --reg-param 0.1", release);
    run(0, retrain + "--run-id second --reg-param 0.03", release);
    run(0, retrain + "--run-id third --reg-param 0.01", release);
    run(4, retrain + "--run-id worse --reg-param 10", release);
    run(0, "rollback --registry %s/registry", release);
    // A run that is out of time, started from the current version.
    run(
        3,
        retrain
            + "--run-id stopped --reg-param 0.001 --tol 1e-9 --time-budget 0"
            + " --checkpoint %1$s/registry-checkpoint",
        release);
  }

  private void estimators() throws IOException {
    VectorAssembler assembler =
        new VectorAssembler().setInputCols(new String[] {"a", "b", "c"}).setOutputCol("x");
    Dataset<Row> rows =
        assembler.transform(
            spark.read().option("header", true).option("inferSchema", true).csv(ROWS));
    String folder = release.resolve("estimators") + "/";
    new RpdgLogisticRegression()
        .setFeaturesCol("x")
        .setLabelCol("flag")
        .setWeightCol("weight")
        .setPredictionCol("guess")
        .setProbabilityCol("chance")
        .setRawPredictionCol("raw")
        .setFamily("binomial")
        .setThreshold(0.4)
        .setRegParam(0.02)
        .setElasticNetParam(0.25)
        .setLowerBoundsOnCoefficients(Matrices.dense(1, 3, new double[] {0, -0.3, -1}))
        .setUpperBoundsOnCoefficients(Matrices.dense(1, 3, new double[] {0.5, 1, 2}))
        .setLowerBoundsOnIntercepts(Vectors.dense(new double[] {-1}))
        .setUpperBoundsOnIntercepts(Vectors.dense(new double[] {1}))
        .setInitialModel(
            new RpdgLogisticRegression().setFeaturesCol("x").setLabelCol("flag").fit(rows))
        .setShrinkToInitialModel(true)
        .setAggregationDepth(3)
        .setMaxBlockSizeInMB(2)
        .setMaxIter(900)
        .setTol(1e-8)
        .setSeed(7)
        .save(folder + "logistic");
    new RpdgLinearRegression()
        .setFeaturesCol("x")
        .setLabelCol("amount")
        .setLoss("huber")
        .setEpsilon(1.5)
        .setSolver("l-bfgs")
        .setRegParam(0.01)
        .setStandardization(false)
        .setPenaltyFactors(new double[] {0, 1, 2.5})
        .setLowerBound(-0.25)
        .setUpperBound(1.25)
        .setInitialCoefficients(Matrices.dense(1, 3, new double[] {1, -0.25, 1}))
        .setInitialIntercepts(new double[] {4})
        .setInitialScale(2)
        .setSampling("lipschitz")
        .setPartitions(4)
        .setPartitionsPerStep(2)
        .save(folder + "linear");
    new RpdgLinearSVC()
        .setFeaturesCol("x")
        .setLabelCol("flag")
        .setLoss("squared-hinge")
        .setThreshold(0.1)
        .setRegParam(0.1)
        .setFitIntercept(false)
        .setSchedule("paper")
        .setPaperIterate("last")
        .setPaperSteps(new double[] {30, 6, 0.99})
        .setPartitions(2)
        .setPartitionsPerStep(1)
        .save(folder + "svc");
    new RpdgGeneralizedLinearRegression()
        .setFeaturesCol("x")
        .setLabelCol("count")
        .setWeightCol("weight")
        .setOffsetCol("exposure")
        .setFamily("tweedie")
        .setVariancePower(1.3)
        .setLinkPower(0)
        .setLinkPredictionCol("link")
        .setRegParam(0.01)
        .setElasticNetParam(1)
        .setMethod("pdg")
        .setLowerBounds(new int[] {1}, new double[] {-0.1})
        .setUpperBounds(new int[] {0, 2}, new double[] {0.2, Double.POSITIVE_INFINITY})
        .save(folder + "glm");
    new RpdgRegression()
        .setFeaturesCol("x")
        .setLabelCol("amount")
        .setPredictionCol("guess")
        .setLoss("quantile")
        .setQuantile(0.8)
        .setRegParam(0.01)
        .setWeightCol("weight")
        .setTol(1e-5)
        .save(folder + "quantile");
    RpdgLogisticRegression lasso =
        new RpdgLogisticRegression()
            .setFeaturesCol("x")
            .setLabelCol("flag")
            .setRegParam(0.01)
            .setElasticNetParam(1);
    new Pipeline().setStages(new PipelineStage[] {assembler, lasso}).save(folder + "pipeline");
    lasso
        .setFeatureGroups(new int[] {0, 1, 2})
        .setNumFolds(2)
        .setFoldCol("kind")
        .setRegParams(new double[] {1, 0.01})
        .setSelect("one-se")
        .setCheckpointEvery(3)
        .setTimeBudget(600)
        .save(folder + "logistic-folds");
    new RpdgGeneralizedLinearRegression()
        .setFamily("poisson")
        .setNegativeBinomial(true)
        .setTheta(2)
        .setClusterCol("kind")
        .setBaselines(new int[] {1})
        .setCheckpointDir("state")
        .save(folder + "glm-errors");
    new RpdgFormula()
        .setFormula("amount ~ s(a) + b + (1 | kind)")
        .setLoss("squared")
        .setRegParam(0.01)
        .setParam("weightCol", "weight")
        .save(folder + "formula");
  }

  private void run(int expected, String command, Object... values) {
    String line = command.formatted(values);
    PrintWriter err = new PrintWriter(System.err, true);
    int code = Main.run(spark, new PrintWriter(Writer.nullWriter()), err, line.split(" "));
    if (code != expected) {
      throw new IllegalStateException(line + " ended with " + code);
    }
  }

  private static List<Path> list(Path folder, String ending) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(path -> path.toString().endsWith(ending)).sorted().toList();
    }
  }
}
