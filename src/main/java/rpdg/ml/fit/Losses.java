package rpdg.ml.fit;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import rpdg.problem.loss.Hinge;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Quantile;
import rpdg.problem.loss.SquaredHinge;

/** The losses whose models predict from the bare margin. A line here gives a new loss its name. */
public final class Losses {
  private static final Map<String, Loss> CLASSIFICATION =
      Map.ofEntries(
          Map.entry("hinge", new Hinge()), Map.entry("squared-hinge", new SquaredHinge()));

  /** Each takes the value of the Param {@code quantile}, and may ignore it. */
  private static final Map<String, DoubleFunction<Loss>> REGRESSION =
      Map.ofEntries(Map.entry("quantile", Quantile::new));

  private Losses() {}

  public static List<String> classificationNames() {
    return CLASSIFICATION.keySet().stream().sorted().toList();
  }

  public static List<String> regressionNames() {
    return REGRESSION.keySet().stream().sorted().toList();
  }

  public static Loss classification(String name) {
    return Objects.requireNonNull(CLASSIFICATION.get(name), name);
  }

  public static Loss regression(String name, double quantile) {
    return Objects.requireNonNull(REGRESSION.get(name), name).apply(quantile);
  }
}
