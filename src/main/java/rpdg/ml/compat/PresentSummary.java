package rpdg.ml.compat;

import java.util.function.Supplier;
import rpdg.linear.LinearFit;

/** For Scala 2.13, where {@code Option.isEmpty} is final. Its twin is in src/main/java-2.12. */
final class PresentSummary<T> extends LazySummary<T> {
  private static final long serialVersionUID = 1;

  PresentSummary(LinearFit fit, Supplier<T> builder) {
    super(fit, builder);
  }
}
