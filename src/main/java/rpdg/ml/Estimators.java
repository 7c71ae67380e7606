package rpdg.ml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.sql.Dataset;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rpdg.Internal;
import rpdg.ml.fit.Fitted;
import rpdg.ml.fit.Losses;
import rpdg.ml.fit.Trainer;
import rpdg.ml.param.LinearParams;
import rpdg.problem.BadInputException;
import rpdg.solver.SolverOptions;

/** Makes an estimator from a loss's name, and holds the steps that all estimators share. */
@Internal
public final class Estimators {
  private Estimators() {}

  /**
   * The numbers that shape a loss. Each loss reads at most one.
   *
   * @param epsilon where Huber's loss turns linear
   * @param variancePower Tweedie's power
   */
  public record Shape(double quantile, double epsilon, double variancePower) {
    public static final Shape DEFAULT = new Shape(0.5, 1.35, 1.5);
  }

  /** Every name that {@link #forLoss} knows. */
  public static List<String> losses() {
    return Stream.of(
            List.of("logistic", "squared", "huber"),
            Losses.classificationNames(),
            Losses.regressionNames(),
            List.of("poisson", "gamma", "tweedie"))
        .flatMap(List::stream)
        .toList();
  }

  /** Whether the loss takes classes 0, 1, ... for labels. Only logistic takes more than two. */
  public static boolean classifies(String loss) {
    return loss.equals("logistic") || Losses.classificationNames().contains(loss);
  }

  public static RpdgEstimator<?, ?> forLoss(String loss, Shape shape) {
    if (Losses.classificationNames().contains(loss)) {
      return new RpdgLinearSVC().setLoss(loss);
    }
    if (Losses.regressionNames().contains(loss)) {
      require(
          shape.quantile() > 0 && shape.quantile() < 1,
          "quantile must lie between 0 and 1",
          shape.quantile());
      return new RpdgRegression().setLoss(loss).setQuantile(shape.quantile());
    }
    return switch (loss) {
      case "logistic" -> new RpdgLogisticRegression();
      case "squared" -> new RpdgLinearRegression();
      case "huber" -> {
        require(shape.epsilon() > 1, "epsilon of Huber's loss must be above 1", shape.epsilon());
        yield new RpdgLinearRegression().setLoss("huber").setEpsilon(shape.epsilon());
      }
      case "poisson", "gamma" ->
          new RpdgGeneralizedLinearRegression().setFamily(loss).setLink("log");
      case "tweedie" -> {
        double power = shape.variancePower();
        require(power >= 1 && power <= 2, "variance power must be from 1 to 2", power);
        yield new RpdgGeneralizedLinearRegression()
            .setFamily(loss)
            .setVariancePower(power)
            .setLinkPower(0);
      }
      default ->
          throw new BadInputException(
              "There is no loss \"" + loss + "\". The losses are " + String.join(", ", losses()));
    };
  }

  private static void require(boolean holds, String rule, double value) {
    if (!holds) {
      throw new BadInputException("The " + rule + ", not " + value);
    }
  }

  static void setDefaults(LinearParams<?> params) {
    params.setDefault(params.regParam(), 0.0);
    params.setDefault(params.elasticNetParam(), 0.0);
    params.setDefault(params.standardization(), true);
    params.setDefault(params.fitIntercept(), true);
    params.setDefault(params.lowerBound(), Double.NEGATIVE_INFINITY);
    params.setDefault(params.upperBound(), Double.POSITIVE_INFINITY);
    params.setDefault(params.lowerBoundFeatures(), new int[0]);
    params.setDefault(params.lowerBoundValues(), new double[0]);
    params.setDefault(params.upperBoundFeatures(), new int[0]);
    params.setDefault(params.upperBoundValues(), new double[0]);
    params.setDefault(params.initialScale(), 1.0);
    params.setDefault(params.shrinkToInitialModel(), false);
    params.setDefault(params.maxIter(), SolverOptions.DEFAULT_PASSES);
    params.setDefault(params.tol(), SolverOptions.SMOOTH_TOLERANCE);
    params.setDefault(params.method(), "rpdg");
    params.setDefault(params.schedule(), "adaptive");
    params.setDefault(params.sampling(), "uniform");
    params.setDefault(params.paperSteps(), new double[0]);
    params.setDefault(params.paperIterate(), "best");
    params.setDefault(params.partitions(), 0);
    params.setDefault(params.partitionsPerStep(), 0);
    params.setDefault(params.seed(), SolverOptions.DEFAULT_SEED);
    params.setDefault(params.checkpointDir(), "");
    params.setDefault(params.checkpointEvery(), 1);
    params.setDefault(params.timeBudget(), Double.POSITIVE_INFINITY);
  }

  static <E extends RpdgEstimator<E, ?>> E copy(E estimator, ParamMap extra) {
    E copy = estimator.defaultCopy(extra);
    return copy.setListener(estimator.listenerAdapter().listener);
  }

  static <E> E load(String path, Class<E> type) {
    Object loaded = new DefaultParamsReader<>().load(path);
    if (!type.isInstance(loaded)) {
      throw new BadInputException(
          path + " holds a " + loaded.getClass().getName() + ", not a " + type.getName());
    }
    return type.cast(loaded);
  }

  /** Fits as a Spark ML estimator does: the schema is checked and the warnings are logged. */
  static <M extends Model<M>> List<M> fitPath(
      RpdgEstimator<?, M> estimator, Dataset<?> data, Function<Trainer<M>, double[]> regParams) {
    estimator.transformSchema(data.schema());
    Logger log = LoggerFactory.getLogger(estimator.getClass());
    List<M> models = new ArrayList<>();
    try (Trainer<M> trainer = estimator.trainer(data)) {
      if (trainer.predictionsLackOffset()) {
        log.warn(
            "{}: The model's predictions and training summary will leave out the offset column {}.",
            estimator.uid(),
            estimator.getOffsetCol());
      }
      for (Fitted<M> fitted : trainer.path(regParams.apply(trainer), null)) {
        FitSummary summary = FitSummary.of(fitted.model());
        log.info("{}: {}", estimator.uid(), summary);
        summary.warnings().forEach(warning -> log.warn("{}: {}", estimator.uid(), warning));
        models.add(fitted.model());
      }
    }
    return List.copyOf(models);
  }
}
