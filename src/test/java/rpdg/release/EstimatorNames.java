package rpdg.release;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;
import rpdg.ml.RpdgRegression;
import rpdg.testing.LocalSpark;
import rpdg.testing.PublicData;

/** Lists the estimators' Params, the words that those accept, and the reasons why a fit stops. */
final class EstimatorNames {
  /** A Param cannot list its choices, so it is asked about each of these. */
  private static final String WORDS =
      "rpdg pdg adaptive paper uniform lipschitz best last mean hinge squared-hinge quantile"
          + " squaredError huber auto normal l-bfgs irls binomial multinomial gaussian poisson"
          + " gamma tweedie identity log logit";

  private EstimatorNames() {}

  static Set<String> collect() throws NoSuchMethodException {
    Set<String> names = new TreeSet<>();
    for (Params estimator :
        List.<Params>of(
            new RpdgLogisticRegression(),
            new RpdgLinearRegression(),
            new RpdgLinearSVC(),
            new RpdgGeneralizedLinearRegression(),
            new RpdgRegression())) {
      for (Param<?> param : estimator.params()) {
        describe(estimator, estimator.getParam(param.name()), names);
      }
    }
    for (Model<?> model : aFitForEachStopReason()) {
      FitSummary fit = FitSummary.of(model);
      names.add("stop " + fit.stopReason() + (fit.converged() ? " converged" : " not converged"));
    }
    return names;
  }

  private static void describe(Params estimator, Param<Object> param, Set<String> names)
      throws NoSuchMethodException {
    String name = estimator.getClass().getSimpleName() + " " + param.name();
    String type = estimator.getClass().getMethod(param.name()).getReturnType().getSimpleName();
    Object value = estimator.hasDefault(param) ? estimator.getDefault(param).get() : null;
    names.add(
        "param " + name + " " + type + " " + (value == null ? "unset" : param.jsonEncode(value)));
    if ((value instanceof String || param.name().equals("link")) && !accepts(param, "?")) {
      for (String word : WORDS.split(" ", -1)) {
        if (accepts(param, word)) {
          names.add("choice " + name + " " + word);
        }
      }
    }
  }

  private static boolean accepts(Param<Object> param, String word) {
    return (Boolean) param.isValid().apply(word);
  }

  private static List<Model<?>> aFitForEachStopReason() {
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(new String[] {"a", "b", "c"})
            .setOutputCol("features")
            .transform(Fixtures.rows());
    Dataset<Row> noisy = rows.withColumnRenamed("flag", "label");
    return List.of(
        new RpdgLogisticRegression().setRegParam(0.1).fit(noisy),
        new RpdgLogisticRegression().fit(tooWideForAProof()),
        new RpdgLogisticRegression().setRegParam(1e-3).setMaxIter(2).fit(noisy),
        new RpdgLogisticRegression().setRegParam(1e-3).setTol(0).fit(noisy),
        new RpdgLogisticRegression().fit(rows.withColumn("label", functions.expr("int(a > 0)"))),
        new RpdgLinearRegression().fit(rows.withColumn("label", functions.expr("a + 2 * b"))));
  }

  /** Each column has a row of either label. */
  private static Dataset<Row> tooWideForAProof() {
    int width = 2100;
    List<Row> rows =
        IntStream.range(0, 2 * width)
            .mapToObj(
                i ->
                    RowFactory.create(
                        (double) (i % 2),
                        Vectors.sparse(width, new int[] {i / 2}, new double[] {1})))
            .toList();
    JavaSparkContext spark = JavaSparkContext.fromSparkContext(LocalSpark.session().sparkContext());
    return PublicData.frame(LocalSpark.session(), spark.parallelize(rows, 2));
  }
}
