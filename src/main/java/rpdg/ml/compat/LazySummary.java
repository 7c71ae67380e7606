package rpdg.ml.compat;

import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.util.HasTrainingSummary;
import org.jspecify.annotations.Nullable;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldCurve;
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
  private transient volatile FoldCurve curve = FoldCurve.NONE;

  LazySummary(LinearFit fit, Supplier<T> builder) {
    this.fit = fit;
    this.builder = builder;
  }

  public static <T> Option<T> of(LinearFit fit, Supplier<T> builder) {
    return new PresentSummary<>(fit, builder);
  }

  /** That of a model, if one of our estimators has just fitted it. */
  public static Optional<LazySummary<?>> in(Model<?> model) {
    return model instanceof HasTrainingSummary<?> trained
            && trained.trainingSummary() instanceof LazySummary<?> ours
        ? Optional.of(ours)
        : Optional.empty();
  }

  public LinearFit fit() {
    return fit;
  }

  public FoldCurve curve() {
    return curve;
  }

  /** The folds' errors are known only once the whole path has been fitted. */
  public void setCurve(FoldCurve curve) {
    this.curve = curve;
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
