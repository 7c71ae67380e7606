package rpdg.ml.fit;

import java.util.function.Function;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.ml.regression.LinearRegressionModel;
import rpdg.data.DataSummary;
import rpdg.ml.compat.RegressionSummaries;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Kinked;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;
import rpdg.problem.penalty.PenaltySpec.Scaling;

/**
 * A regression that predicts its margin.
 *
 * @param leastSquares whether the loss is the squared error, whose summary has standard errors
 */
public record LinearRecipe(
    Labels labels, boolean kinked, boolean leastSquares, Function<Facts, Plan> planner)
    implements Recipe<LinearRegressionModel> {

  /** Least squares or Huber's loss, as MLlib's Params describe them. */
  public static LinearRecipe of(LinearRegression params) {
    if (params.getLoss().equals("huber")) {
      Plan plan = Plan.of(Family.huber(params.getEpsilon()));
      return new LinearRecipe(Labels.REAL, false, false, facts -> orConstant(plan, facts));
    }
    String solver = params.getSolver();
    return new LinearRecipe(Labels.REAL, false, true, facts -> squaredPlan(facts, solver));
  }

  public static LinearRecipe of(Loss loss) {
    Plan plan = Plan.of(Family.of(loss));
    return new LinearRecipe(
        loss.labels(), loss instanceof Kinked, false, facts -> orConstant(plan, facts));
  }

  /**
   * MLlib standardises the label, which divides the L2 term by the label's deviation. Its normal
   * solver and its L-BFGS differ in the divisor of every variance.
   */
  static Plan squaredPlan(Facts facts, String solver) {
    DataSummary data = facts.data();
    boolean normal =
        solver.equals("normal")
            || (solver.equals("auto")
                && data.width() <= LinearRegression.MAX_FEATURES_FOR_NORMAL_SOLVER());
    double deviation = normal ? data.labelPopulationStd() : data.labelSampleStd();
    Plan plan =
        Plan.of(Family.of(new Squared()))
            .scaled(
                normal ? Scaling.POPULATION : Scaling.SAMPLE,
                facts.constantLabel() ? 1 : deviation);
    return orConstant(plan, facts);
  }

  private static Plan orConstant(Plan plan, Facts facts) {
    if (!facts.constantLabel()) {
      return plan;
    }
    double label = facts.data().labelMax();
    String fact = "Every label is " + label;
    return facts.plain() && (facts.intercept() || label == 0)
        ? plan.solvedBy(new double[] {label}).warning(fact + ", so the coefficients are 0.")
        : plan.warning(fact + ".");
  }

  @Override
  public Plan plan(Facts facts) {
    return planner.apply(facts);
  }

  @Override
  public LinearRegressionModel model(String uid, Coefficients coefficients, Plan plan) {
    return new LinearRegressionModel(
        uid, StockModels.vector(coefficients), coefficients.intercepts()[0], coefficients.scale());
  }

  @Override
  public Object summary(LinearRegressionModel model, Training training) {
    double[] inverseDiagonal =
        leastSquares
            ? StandardErrors.inverseDiagonal(
                training, model.coefficients(), model.intercept(), margin -> 1)
            : StandardErrors.none();
    return RegressionSummaries.create(model, training.data(), inverseDiagonal, training.history());
  }
}
