package rpdg.problem.loss;

/** A measure of how well a model predicts. */
public enum Measure {
  LOG_LOSS("logLoss", "Log loss"),
  MEAN_LOSS("meanLoss", "Mean loss"),
  PINBALL_LOSS("pinballLoss", "Pinball loss"),
  /** Twice the mean loss. */
  DEVIANCE("deviance", "Mean deviance"),
  RMSE("rmse", "RMSE"),
  MAE("mae", "MAE"),
  R2("r2", "R squared"),
  AUC("auc", "AUC"),
  ACCURACY("accuracy", "Accuracy");

  private final String key;
  private final String title;

  Measure(String key, String title) {
    this.key = key;
    this.title = title;
  }

  /** Its name in JSON. */
  public String key() {
    return key;
  }

  /** Its name for people. */
  public String title() {
    return title;
  }
}
