package rpdg.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.evaluation.MulticlassClassificationEvaluator;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import rpdg.bench.Harness.Timed;

/** MLlib's CrossValidator over its logistic regression, which begins no fit after a cap. */
final class CappedCrossValidator {
  private CappedCrossValidator() {}

  /**
   * The fits that it made, and its seconds. The penalties are shuffled, so that the fits of a run
   * that was cut short are a fair sample of all.
   */
  static Timed<Integer> run(
      Workload workload, Dataset<?> data, int folds, List<Double> regParams, double cap) {
    LogisticRegression stock = (LogisticRegression) Fitters.mllib(workload);
    List<Double> shuffled = new ArrayList<>(regParams);
    Collections.shuffle(shuffled, new Random(1));
    CappedFits fits = new CappedFits(stock, cap);
    CrossValidator validator =
        new CrossValidator()
            .setEstimator(fits)
            .setEstimatorParamMaps(
                shuffled.stream()
                    .map(value -> new ParamMap().put(stock.regParam().w(value)))
                    .toArray(ParamMap[]::new))
            .setEvaluator(new MulticlassClassificationEvaluator().setMetricName("logLoss"))
            .setNumFolds(folds);
    return Harness.once(
        () -> {
          try {
            validator.fit(data);
          } catch (Exception failure) {
            if (ExceptionUtils.indexOfType(failure, CancellationException.class) < 0) {
              throw failure;
            }
          }
          return fits.made;
        });
  }

  private static final class CappedFits extends Estimator<LogisticRegressionModel> {
    private static final long serialVersionUID = 1;

    private final LogisticRegression stock;
    private final double cap;
    private final long start = System.nanoTime();
    private int made;

    CappedFits(LogisticRegression stock, double cap) {
      this.stock = stock;
      this.cap = cap;
    }

    @Override
    public LogisticRegressionModel fit(Dataset<?> data, ParamMap params) {
      double seconds = (double) (System.nanoTime() - start) / 1e9;
      if (seconds > cap) {
        throw new CancellationException("The peer's time is up");
      }
      System.err.printf("CrossValidator: %d fits in %s s%n", made, Harness.figure(seconds));
      made++;
      return stock.fit(data, params);
    }

    @Override
    public LogisticRegressionModel fit(Dataset<?> data) {
      return fit(data, ParamMap.empty());
    }

    @Override
    public Estimator<LogisticRegressionModel> copy(ParamMap extra) {
      return stock.copy(extra);
    }

    @Override
    public StructType transformSchema(StructType schema) {
      return stock.transformSchema(schema);
    }

    @Override
    public String uid() {
      return "capped";
    }
  }
}
