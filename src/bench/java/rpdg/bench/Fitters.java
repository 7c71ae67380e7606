package rpdg.bench;

import java.util.List;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.classification.LinearSVC;
import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.regression.LinearRegression;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;

/** Both sides' estimators for a workload, set up by the same lines. */
final class Fitters {
  private Fitters() {}

  static Estimator<?> ours(Workload workload, String method) {
    Estimator<?> estimator =
        switch (workload.loss()) {
          case LOGISTIC -> new RpdgLogisticRegression();
          case HINGE -> new RpdgLinearSVC();
          case SQUARED -> new RpdgLinearRegression();
        };
    return with(forProblem(estimator, workload), "method", method);
  }

  static Estimator<?> mllib(Workload workload) {
    return forProblem(
        switch (workload.loss()) {
          case LOGISTIC -> new LogisticRegression();
          case HINGE -> new LinearSVC();
          case SQUARED -> new LinearRegression();
        },
        workload);
  }

  /** MLlib, held to a number of iterations. */
  static Estimator<?> mllib(Workload workload, int iterations) {
    return with(with(mllib(workload), "maxIter", iterations), "tol", 0.0);
  }

  private static Estimator<?> forProblem(Estimator<?> estimator, Workload workload) {
    if (workload.l1Share() > 0) {
      with(estimator, "elasticNetParam", workload.l1Share());
    }
    with(estimator, "regParam", workload.regParam());
    return with(estimator, "standardization", workload.standardize());
  }

  static Estimator<?> with(Estimator<?> estimator, String param, Object value) {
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
