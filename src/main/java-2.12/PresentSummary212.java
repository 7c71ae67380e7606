package rpdg.ml.compat;

import java.util.function.Supplier;
import rpdg.linear.LinearFit;

/** For Scala 2.12, where {@code Option.isEmpty} is abstract. */
final class PresentSummary<T> extends LazySummary<T> {
  private static final long serialVersionUID = 1;

  @Override
  public boolean isEmpty() {
    return false;
  }

  PresentSummary(LinearFit fit, Supplier<T> builder) {
    super(fit, builder);
  }
}
