package rpdg.connect;

import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.sql.connect.plugin.MLBackendPlugin;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.RpdgLinearSVC;
import rpdg.ml.RpdgLogisticRegression;

/** Stands our estimators in for those of MLlib that minimise the same objective. */
public final class RpdgBackend implements MLBackendPlugin {
  @Override
  public Optional<String> transform(String name) {
    return standIn(
        name, RpdgLogisticRegression.class, RpdgLinearRegression.class, RpdgLinearSVC.class);
  }

  /** The estimator that extends the named one. */
  static Optional<String> standIn(String name, Class<?>... estimators) {
    return Stream.of(estimators)
        .filter(type -> type.getSuperclass().getName().equals(name))
        .map(Class::getName)
        .findFirst();
  }
}
