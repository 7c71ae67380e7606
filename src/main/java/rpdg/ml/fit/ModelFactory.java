package rpdg.ml.fit;

import org.apache.spark.ml.Model;
import rpdg.data.DataSummary;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.Naming;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Measure;

/** What one kind of estimator does differently from the others. */
public interface ModelFactory<M extends Model<M>> {
  /** The loss, as far as it is known before the data is. */
  Family family();

  /** The labels to accept. */
  default Labels labels() {
    return family().labels();
  }

  /** Whether the loss has a kink, which loosens the default tolerance. */
  default boolean kinked() {
    return family().kinked().isPresent();
  }

  /** What the folds measure: by default the mean of the loss itself. */
  default Measure error() {
    return Measure.MEAN_LOSS;
  }

  /** Whether the Params bound an intercept. */
  default boolean boundsIntercept() {
    return false;
  }

  /** Narrows the bounds of the shared Params by any that only this estimator has. */
  default Bounds narrow(Bounds bounds, int outputs, int width) {
    return bounds;
  }

  /** Chooses the objective, now that the data is known. */
  ObjectiveSpec objective(ObjectiveInputs inputs);

  /** Wraps a solution in MLlib's class. */
  M model(String uid, Coefficients coefficients, ObjectiveSpec objective);

  /**
   * Builds MLlib's training summary.
   *
   * @param model a private copy, with the Params of the fit
   */
  Object summary(M model, SummaryInputs training);

  /** Whether MLlib's summary has standard errors. */
  default boolean summaryHasErrors() {
    return false;
  }

  /** A summary that is right in its history and standard errors, and reads no row. */
  default Object summaryToSave(M model, SummaryInputs training) {
    return summary(model, training);
  }

  /**
   * What an objective may depend on.
   *
   * @param declaredClasses the number of classes in the label's metadata, or 0
   * @param plain whether there is no offset, bound or prior, so that MLlib has the same problem
   */
  record ObjectiveInputs(
      DataSummary data, int declaredClasses, boolean intercept, boolean plain, Naming naming) {
    /** That the label is constant, in words, for a classifier. */
    String oneClass() {
      return "Every label is " + naming.label((int) data.labelMax());
    }

    boolean constantLabel() {
      return data.labelMin() == data.labelMax();
    }
  }
}
