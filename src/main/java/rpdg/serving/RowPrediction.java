package rpdg.serving;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import rpdg.job.scoring.ResultColumns;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Link;
import rpdg.terms.cell.Words;

/** What a model predicts for one row. */
public final class RowPrediction {
  private final ResultColumns columns;
  private final double[] margins;

  RowPrediction(ResultColumns columns, double[] margins) {
    this.columns = columns;
    this.margins = margins;
  }

  /**
   * The number that a regression predicts.
   *
   * @throws IllegalStateException if the model predicts classes
   */
  public double value() {
    require(!columns.loss().link().classifies(), "predicts a class. Ask for its label()");
    return columns.loss().predict(margins);
  }

  /**
   * The predicted class, as the training rows spelt it.
   *
   * @throws IllegalStateException if the model is a regression
   */
  public String label() {
    require(columns.loss().link().classifies(), "predicts a number. Ask for its value()");
    return columns.classes().get((int) columns.loss().predict(margins));
  }

  /**
   * The probability of one of the model's {@link Predictor#classes}.
   *
   * @throws IllegalStateException unless the loss is the logistic one
   */
  public double probability(String label) {
    require(columns.loss().link() == Link.LOGIT, "gives no probabilities of classes");
    int at = columns.classes().indexOf(label);
    if (at < 0) {
      throw new BadInputException(
          "The model has no class %s. Its classes are %s."
              .formatted(Words.quote(label), Words.list(columns.classes())));
    }
    return Math.exp(columns.loss().logProbabilities(margins)[at]);
  }

  /** The linear predictor with its offset: one number, or one for each of more than two classes. */
  public double[] margins() {
    return margins.clone();
  }

  /** The columns that the command predict would add, in their order. */
  public Map<String, Object> toMap() {
    Iterator<Object> cells = columns.cells(margins).iterator();
    Map<String, Object> byName = new LinkedHashMap<>();
    columns.names("prediction").forEach(name -> byName.put(name, cells.next()));
    return byName;
  }

  @Override
  public String toString() {
    return toMap().toString();
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(
          "A model with the " + columns.loss().describe() + " " + otherwise + ".");
    }
  }
}
