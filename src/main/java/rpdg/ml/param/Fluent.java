package rpdg.ml.param;

import org.apache.spark.ml.param.Params;

/** Lets a setter in an interface return the estimator's own type. */
final class Fluent {
  private Fluent() {}

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <E> E self(Params estimator) {
    return (E) estimator;
  }
}
