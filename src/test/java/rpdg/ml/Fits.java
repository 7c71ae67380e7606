package rpdg.ml;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import rpdg.ml.fit.StockModels;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Losses;
import rpdg.problem.loss.Quantile;

/** Shorthands that the estimators' tests share. */
final class Fits {
  private Fits() {}

  /** Every loss, with the multinomial model as one of its own. */
  static Stream<String> losses() {
    return Stream.concat(Losses.names().stream(), Stream.of("multinomial"));
  }

  static RpdgEstimator<?, ?> estimator(String loss) {
    String name = loss.equals("multinomial") ? "logistic" : loss;
    return Estimators.forLoss(
        Losses.named(name).with(p -> p.equals(Quantile.LEVEL) ? 0.8 : p.byDefault()));
  }

  static boolean kinked(String loss) {
    return loss.equals("hinge") || loss.equals("quantile");
  }

  /** The default tolerance. */
  static double tolerance(String loss) {
    return kinked(loss) ? 1e-4 : 1e-6;
  }

  static <M extends Model<?>> M converged(M model) {
    FitSummary summary = FitSummary.of(model);
    assertThat(summary.converged()).as("converged: %s", summary).isTrue();
    return model;
  }

  /** The coefficients, class by class. */
  static double[] slopes(Model<?> model) {
    Coefficients all = StockModels.coefficients(model);
    return IntStream.range(0, all.outputs() * all.width())
        .mapToDouble(i -> all.get(i / all.width(), i % all.width()))
        .toArray();
  }

  static double[] intercepts(Model<?> model) {
    return StockModels.coefficients(model).intercepts();
  }
}
