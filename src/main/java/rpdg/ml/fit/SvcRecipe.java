package rpdg.ml.fit;

import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LinearSVCSummary;
import org.apache.spark.ml.classification.LinearSVCTrainingSummaryImpl;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Kinked;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;

/** A classifier of two classes that predicts by the sign of its margin. */
public record SvcRecipe(Loss loss) implements Recipe<LinearSVCModel> {
  @Override
  public Labels labels() {
    return Labels.BINARY;
  }

  @Override
  public boolean kinked() {
    return loss instanceof Kinked;
  }

  @Override
  public Plan plan(Facts facts) {
    int greatest = (int) facts.data().labelMax();
    int classes = facts.declaredClasses() > 0 ? facts.declaredClasses() : greatest + 1;
    if (classes != 2) {
      throw new BadInputException(
          "A support vector classifier needs 2 classes, but the label has " + classes);
    }
    Plan plan = Plan.classifier(Family.of(loss), 2, false);
    return facts.constantLabel()
        ? plan.warning("Every label is " + greatest + ", so there is nothing to tell apart.")
        : plan;
  }

  @Override
  public LinearSVCModel model(String uid, Coefficients coefficients, Plan plan) {
    return new LinearSVCModel(uid, StockModels.vector(coefficients), coefficients.intercepts()[0]);
  }

  @Override
  public Object summary(LinearSVCModel model, Training training) {
    LinearSVCSummary scored = model.evaluate(training.data());
    return new LinearSVCTrainingSummaryImpl(
        scored.predictions(),
        scored.scoreCol(),
        scored.predictionCol(),
        scored.labelCol(),
        scored.weightCol(),
        training.history());
  }
}
