package rpdg.ml.fit;

import org.apache.spark.ml.classification.LinearSVCModel;
import org.apache.spark.ml.classification.LinearSVCSummary;
import org.apache.spark.ml.classification.LinearSVCTrainingSummaryImpl;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;

/** A classifier of two classes that predicts by the sign of its margin. */
public record SvcFactory(Family family) implements ModelFactory<LinearSVCModel> {

  @Override
  public ObjectiveSpec objective(ObjectiveInputs inputs) {
    int greatest = (int) inputs.data().labelMax();
    int classes = inputs.declaredClasses() > 0 ? inputs.declaredClasses() : greatest + 1;
    if (classes != 2) {
      throw new BadInputException(
          "A support vector classifier needs 2 classes, but the label has " + classes);
    }
    ObjectiveSpec objective = ObjectiveSpec.classifier(family, 2, false);
    return inputs.constantLabel()
        ? objective.warning(inputs.oneClass() + ", so there is nothing to tell apart.")
        : objective;
  }

  @Override
  public LinearSVCModel model(String uid, Coefficients coefficients, ObjectiveSpec objective) {
    return new LinearSVCModel(uid, StockModels.vector(coefficients), coefficients.intercepts()[0]);
  }

  @Override
  public Object summary(LinearSVCModel model, SummaryInputs training) {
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
