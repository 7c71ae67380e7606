package rpdg.ml;

import java.util.Objects;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import rpdg.Internal;
import rpdg.ml.param.LinearParams;
import rpdg.ml.param.TableParams;
import rpdg.option.ModelEntries;
import rpdg.option.Option;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.problem.loss.Tweedie;

/** Makes an estimator for a loss, and holds the steps that all estimators share. */
@Internal
public final class Estimators {
  private Estimators() {}

  /** The estimator whose model predicts by the loss's link, set to that loss. */
  public static RpdgEstimator<?, ?> forLoss(LossChoice loss) {
    LossType type = loss.type();
    String stock = type.mllibName();
    RpdgEstimator<?, ?> estimator =
        switch (loss.otherLink() == null ? type.link() : Link.MEAN) {
          case SIGN -> new RpdgLinearSVC().setLoss(type.name());
          case IDENTITY ->
              stock == null
                  ? new RpdgRegression().setLoss(type.name())
                  : new RpdgLinearRegression().setLoss(stock);
          case LOGIT -> new RpdgLogisticRegression().setFamily(Objects.requireNonNull(stock));
          case LOG, MEAN -> generalised(loss);
        };
    if (type.parameter() != null) {
      estimator.set(estimator.getParam(type.parameter().key()), loss.value());
    }
    return estimator;
  }

  private static RpdgGeneralizedLinearRegression generalised(LossChoice loss) {
    Glm glm = loss.glm().orElseThrow();
    RpdgGeneralizedLinearRegression estimator = new RpdgGeneralizedLinearRegression();
    // MLlib takes the link of a family with a power as a power too.
    if (Tweedie.POWER.equals(loss.type().parameter())) {
      return estimator.setFamily(loss.name()).setLinkPower(((PowerLink) glm.link()).power());
    }
    // The squared and logistic losses go by their distributions' names there.
    boolean renamed = loss.type().link() == Link.IDENTITY || loss.type().link() == Link.LOGIT;
    return estimator
        .setFamily(renamed ? glm.distribution().label() : loss.name())
        .setLink(glm.link().label());
  }

  /** The catalogue's loss of this name, shaped by the estimator's Params. */
  static LossChoice loss(LinearParams<?> estimator, String name) {
    return Losses.named(name).with(parameter -> estimator.value(ModelEntries.of(parameter)));
  }

  static void setDefaults(TableParams<?> params) {
    for (Option<?> option : params.entries()) {
      if (option.byDefault() != null) {
        params.setDefault(params.getParam(option.param()), option.byDefault());
      }
    }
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
}
