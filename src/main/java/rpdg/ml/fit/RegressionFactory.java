package rpdg.ml.fit;

import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import rpdg.data.DataSummary;
import rpdg.ml.compat.RegressionSummaries;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec.Scaling;

/**
 * A regression that predicts its margin.
 *
 * @param solver MLlib's Param, which chooses between its two objectives of least squares
 */
public record RegressionFactory(Family family, Measure error, String solver)
    implements ModelFactory<LinearRegressionModel> {
  static RegressionFactory leastSquares(String solver) {
    return new RegressionFactory(Family.of(new Squared()), Measure.RMSE, solver);
  }

  /** Least squares or Huber's loss, as MLlib's Params describe them. */
  public static RegressionFactory of(LinearRegression params) {
    return params.getLoss().equals("huber")
        ? new RegressionFactory(Family.huber(params.getEpsilon()), Measure.MAE, params.getSolver())
        : leastSquares(params.getSolver());
  }

  @Override
  public ObjectiveSpec objective(ObjectiveInputs inputs) {
    boolean squared = family.loss().orElse(null) instanceof Squared;
    ObjectiveSpec objective = squared ? standardised(inputs) : ObjectiveSpec.of(family);
    if (!inputs.constantLabel()) {
      return objective;
    }
    double label = inputs.data().labelMax();
    String fact = "Every label is " + label;
    return inputs.plain() && (inputs.intercept() || label == 0)
        ? objective.solvedBy(new double[] {label}).warning(fact + ", so the coefficients are 0.")
        : objective.warning(fact + ".");
  }

  /**
   * MLlib standardises the label, which divides the L2 term by the label's deviation. Its normal
   * solver and its L-BFGS differ in the divisor of every variance.
   */
  private ObjectiveSpec standardised(ObjectiveInputs inputs) {
    DataSummary data = inputs.data();
    boolean normal =
        solver.equals("normal")
            || (solver.equals("auto")
                && data.width() <= LinearRegression.MAX_FEATURES_FOR_NORMAL_SOLVER());
    double deviation = normal ? data.labelPopulationStd() : data.labelSampleStd();
    return ObjectiveSpec.of(family)
        .scaled(
            normal ? Scaling.POPULATION : Scaling.SAMPLE, inputs.constantLabel() ? 1 : deviation);
  }

  @Override
  public LinearRegressionModel model(
      String uid, Coefficients coefficients, ObjectiveSpec objective) {
    return new LinearRegressionModel(
        uid, StockModels.vector(coefficients), coefficients.intercepts()[0], coefficients.scale());
  }

  @Override
  public boolean summaryHasErrors() {
    return true;
  }

  @Override
  public Object summary(LinearRegressionModel model, SummaryInputs training) {
    return RegressionSummaries.create(
        model, training.data(), training.inverseDiagonal(), training.history());
  }

  @Override
  public Object summaryToSave(LinearRegressionModel model, SummaryInputs training) {
    return RegressionSummaries.create(model, null, training.inverseDiagonal(), training.history());
  }
}
