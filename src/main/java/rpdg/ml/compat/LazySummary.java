package rpdg.ml.compat;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import rpdg.linear.LinearFit;
import scala.Option;

/**
 * The Option in which an MLlib model keeps its training summary, filled on first use. Building a
 * summary plans a query, and for a regression reads all the data again, which most fits never need.
 * It also carries our account of the fit, since a stock model has no other place for it.
 */
public abstract class LazySummary<T> extends Option<T> {
  private static final long serialVersionUID = 1;

  private final transient LinearFit fit;
  private final transient Supplier<T> builder;
  private transient @Nullable T summary;

  LazySummary(LinearFit fit, Supplier<T> builder) {
    this.fit = fit;
    this.builder = builder;
  }

  public static <T> Option<T> of(LinearFit fit, Supplier<T> builder) {
    return new PresentSummary<>(fit, builder);
  }

  public LinearFit fit() {
    return fit;
  }

  @Override
  public synchronized T get() {
    if (summary == null) {
      summary = builder.get();
    }
    return summary;
  }

  @Override
  public int productArity() {
    return 1;
  }

  @Override
  public Object productElement(int index) {
    return get();
  }

  @Override
  public boolean canEqual(Object other) {
    return other == this;
  }

  /** A model travels to executors without its summary, so they need none of our classes. */
  Object writeReplace() {
    return Option.empty();
  }
}
