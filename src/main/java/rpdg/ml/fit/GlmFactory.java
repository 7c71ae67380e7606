package rpdg.ml.fit;

import java.util.Locale;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionModel;
import org.apache.spark.ml.regression.GeneralizedLinearRegressionTrainingSummary;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.glm.BinomialDistribution;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.glm.TweedieDistribution;
import rpdg.problem.loss.Deviances;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.NegativeBinomial;
import rpdg.problem.loss.Squared;

/** A generalised linear model. */
public record GlmFactory(Loss loss) implements ModelFactory<GeneralizedLinearRegressionModel> {
  /** Reads the family and the link as MLlib does, whose own check refuses a pair that it lacks. */
  public static GlmFactory of(
      GeneralizedLinearRegression params, boolean negativeBinomial, double theta) {
    Glm glm = stated(params);
    if (!negativeBinomial) {
      if (theta != LossParameter.ESTIMATE) {
        throw new BadInputException("theta needs setFamily(\"negative-binomial\")");
      }
      return new GlmFactory(Deviances.of(glm));
    }
    if (!glm.equals(new Glm(TweedieDistribution.POISSON, PowerLink.LOG))) {
      throw new BadInputException(
          "negativeBinomial needs the poisson family with the log link, not " + glm.describe());
    }
    return new GlmFactory(NegativeBinomial.of(theta));
  }

  private static Glm stated(GeneralizedLinearRegression params) {
    Glm byDefault =
        switch (params.getFamily().toLowerCase(Locale.ROOT)) {
          case "gaussian" -> canonical(0);
          case "binomial" -> new Glm(new BinomialDistribution(), ProbabilityLink.LOGIT);
          case "poisson" -> canonical(1);
          case "gamma" -> canonical(2);
          default -> canonical(params.getVariancePower());
        };
    MeanLink link = byDefault.link();
    if (params.getFamily().equalsIgnoreCase("tweedie")) {
      link = params.isSet(params.linkPower()) ? new PowerLink(params.getLinkPower()) : link;
    } else if (params.isSet(params.link())) {
      link = MeanLink.named(params.getLink().toLowerCase(Locale.ROOT));
    }
    return new Glm(byDefault.distribution(), link);
  }

  private static Glm canonical(double variancePower) {
    return new Glm(new TweedieDistribution(variancePower), new PowerLink(1 - variancePower));
  }

  @Override
  public Family family() {
    return Family.of(loss);
  }

  /** A deviance cannot compare two values of the loss's own parameter. */
  @Override
  public Measure error() {
    return loss instanceof Estimable ? Measure.LOG_LOSS : Measure.DEVIANCE;
  }

  @Override
  public ObjectiveSpec objective(ObjectiveInputs inputs) {
    if (loss instanceof Squared) {
      return RegressionFactory.leastSquares("normal").objective(inputs);
    }
    ObjectiveSpec objective = ObjectiveSpec.of(family());
    return inputs.constantLabel()
        ? objective.warning("Every label is " + inputs.data().labelMax() + ".")
        : objective;
  }

  @Override
  public GeneralizedLinearRegressionModel model(
      String uid, Coefficients coefficients, ObjectiveSpec objective) {
    Vector slopes = StockModels.vector(coefficients);
    double intercept = coefficients.intercepts()[0];
    return loss instanceof Estimable counts
        ? new NegativeBinomialModel(
            uid, slopes, intercept, counts.with(coefficients.scale(), counts.estimated()))
        : new GeneralizedLinearRegressionModel(uid, slopes, intercept);
  }

  @Override
  public boolean summaryHasErrors() {
    return true;
  }

  @Override
  public Object summary(GeneralizedLinearRegressionModel model, SummaryInputs training) {
    double[] errors = training.inverseDiagonal();
    int stages = training.history().length - 1;
    return model instanceof NegativeBinomialModel counts
        ? new NegativeBinomialSummary(counts, training.data(), errors, stages)
        : new GeneralizedLinearRegressionTrainingSummary(
            training.data(), model, errors, stages, "rpdg");
  }
}
