package rpdg.option;

import java.util.Set;
import java.util.stream.Stream;

/** A command or an estimator that takes options. */
public enum Host {
  TRAIN("train"),
  RETRAIN("retrain"),
  COMPARE("compare"),
  PREDICT("predict"),
  EVALUATE("evaluate"),
  ROLLBACK("rollback"),
  VERSIONS("versions"),
  EXPORT("export"),
  LOGISTIC("RpdgLogisticRegression"),
  LINEAR("RpdgLinearRegression"),
  SVC("RpdgLinearSVC"),
  GLM("RpdgGeneralizedLinearRegression"),
  REGRESSION("RpdgRegression");

  public static final Set<Host> ESTIMATORS = Set.of(LOGISTIC, LINEAR, SVC, GLM, REGRESSION);

  private final String title;

  Host(String title) {
    this.title = title;
  }

  /** The command's name, or the simple name of the estimator's class. */
  public String title() {
    return title;
  }

  public static Host titled(String title) {
    return Stream.of(values()).filter(host -> host.title.equals(title)).findAny().orElseThrow();
  }
}
