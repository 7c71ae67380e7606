package rpdg.bench;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.RpdgGeneralizedLinearRegression;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;

/** Both sides' estimators for a workload, set up by the same lines. */
public final class Fitters {
  private Fitters() {}

  static Estimator<?> ours(Workload workload) {
    return forProblem(
        switch (workload.loss()) {
          case LOGISTIC -> new RpdgLogisticRegression();
          case HINGE -> new RpdgLinearSVC();
          case SQUARED -> new RpdgLinearRegression();
          case POISSON -> new RpdgGeneralizedLinearRegression();
        },
        workload);
  }

  static Estimator<?> ours(Workload workload, String method) {
    return with(workload.estimator(), "method", method);
  }

  /** Our models of a workload, with default options: one, or those of the path. */
  public static List<? extends Model<?>> fit(Workload workload, Dataset<Row> data) {
    Estimator<?> estimator = workload.estimator();
    return workload.equals(Workloads.PATH)
        ? ((RpdgEstimator<?, ?>) estimator)
            .fitPath(data, Workloads.PATH_POINTS, workload.regParam())
        : List.of(estimator.fit(data));
  }

  static Estimator<?> mllib(Workload workload) {
    return forProblem(stock(workload), workload);
  }

  /** MLlib, held to a number of iterations. */
  static Estimator<?> mllib(Workload workload, int iterations) {
    return with(with(mllib(workload), "maxIter", iterations), "tol", 0.0);
  }

  private static Estimator<?> stock(Workload workload) {
    return switch (workload.loss()) {
      case LOGISTIC -> new LogisticRegression();
      case HINGE -> new LinearSVC();
      case SQUARED -> new LinearRegression();
      case POISSON -> new GeneralizedLinearRegression();
    };
  }

  private static Estimator<?> forProblem(Estimator<?> estimator, Workload workload) {
    if (workload.loss() == Workload.LossKind.POISSON) {
      with(with(estimator, "family", "poisson"), "offsetCol", "offset");
    }
    if (workload.l1Share() > 0) {
      with(estimator, "elasticNetParam", workload.l1Share());
    }
    with(estimator, "regParam", workload.regParam());
    return with(estimator, "standardization", workload.standardize());
  }

  public static Estimator<?> with(Estimator<?> estimator, String param, Object value) {
    estimator.set(estimator.getParam(param), value);
    return estimator;
  }

  /** MLlib's objective after each iteration from 0; nothing for its normal solver. */
  static double[] history(Model<?> model) {
    if (model instanceof LogisticRegressionModel logistic) {
      return logistic.summary().objectiveHistory();
    }
    return model instanceof LinearSVCModel svc ? svc.summary().objectiveHistory() : new double[0];
  }

  static FitSummary.Stage end(Model<?> model) {
    List<FitSummary.Stage> trace = FitSummary.of(model).trace();
    return trace.get(trace.size() - 1);
  }
}
