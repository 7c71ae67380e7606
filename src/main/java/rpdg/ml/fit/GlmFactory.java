package rpdg.ml.fit;

import java.util.Locale;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionTrainingSummary;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.Tweedie;

/** A generalised linear model, for the pairs of family and link whose deviance is convex. */
public final class GlmFactory implements ModelFactory<GeneralizedLinearRegressionModel> {
  private final Loss loss;

  public GlmFactory(GeneralizedLinearRegression params) {
    String family = params.getFamily().toLowerCase(Locale.ROOT);
    loss =
        switch (family) {
          case "gaussian" -> withLink(params, "identity", "identity", new Squared());
          case "binomial" -> withLink(params, "logit", "logit", new Logistic());
          case "poisson" -> withLink(params, "log", "log", Tweedie.POISSON);
          case "gamma" -> withLink(params, "inverse", "log", Tweedie.GAMMA);
          default -> tweedie(params);
        };
  }

  /** Another link is refused, even as MLlib's default: the same Params must mean the same model. */
  private static Loss withLink(
      GeneralizedLinearRegression params, String byDefault, String supported, Loss loss) {
    String link = params.isSet(params.link()) ? params.getLink() : byDefault;
    if (!link.equalsIgnoreCase(supported)) {
      throw new BadInputException(
          String.format(
              "The %s family cannot be fitted with the %s link. Call setLink(\"%s\")",
              params.getFamily(), link, supported));
    }
    return loss;
  }

  private static Loss tweedie(GeneralizedLinearRegression params) {
    double power = params.getVariancePower();
    if (!(power >= 1 && power <= 2)) {
      throw new BadInputException("variancePower must be from 1 to 2, not " + power);
    }
    double linkPower = params.isSet(params.linkPower()) ? params.getLinkPower() : 1 - power;
    if (linkPower != 0) {
      throw new BadInputException(
          "The tweedie family cannot be fitted with the link power "
              + linkPower
              + ". Call setLinkPower(0) for the log link");
    }
    return new Tweedie(power);
  }

  @Override
  public Labels labels() {
    return loss.labels();
  }

  @Override
  public ObjectiveSpec objective(ObjectiveInputs inputs) {
    if (loss instanceof Squared) {
      return RegressionFactory.squaredObjective(inputs, "normal");
    }
    ObjectiveSpec objective = ObjectiveSpec.of(Family.of(loss));
    return inputs.constantLabel()
        ? objective.warning("Every label is " + inputs.data().labelMax() + ".")
        : objective;
  }

  @Override
  public GeneralizedLinearRegressionModel model(
      String uid, Coefficients coefficients, ObjectiveSpec objective) {
    return new GeneralizedLinearRegressionModel(
        uid, StockModels.vector(coefficients), coefficients.intercepts()[0]);
  }

  @Override
  public boolean predictsWithOffset() {
    return true;
  }

  @Override
  public Object summary(GeneralizedLinearRegressionModel model, SummaryInputs training) {
    return new GeneralizedLinearRegressionTrainingSummary(
        training.data(), model, training.inverseDiagonal(), training.history().length - 1, "rpdg");
  }
}
