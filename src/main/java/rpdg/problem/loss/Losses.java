package rpdg.problem.loss;

import static rpdg.problem.loss.Link.IDENTITY;
import static rpdg.problem.loss.Link.LOG;
import static rpdg.problem.loss.Link.LOGIT;
import static rpdg.problem.loss.Link.MEAN;
import static rpdg.problem.loss.Link.SIGN;
import static rpdg.problem.loss.Measure.DEVIANCE;
import static rpdg.problem.loss.Measure.LOG_LOSS;
import static rpdg.problem.loss.Measure.MAE;
import static rpdg.problem.loss.Measure.MEAN_LOSS;
import static rpdg.problem.loss.Measure.PINBALL_LOSS;
import static rpdg.problem.loss.Measure.RMSE;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.glm.ProbabilityLink;
import rpdg.problem.glm.TweedieDistribution;

/** The catalogue. A line here gives a new loss to an estimator and to every command. */
public final class Losses {
  private static final String[] OF_PROBABILITIES = {"logit", "probit", "cloglog"};

  /** The first is the commands' default. */
  public static final List<LossType> ALL =
      List.of(
          LossType.of("logistic", LOGIT, LOG_LOSS, new Logistic())
              .inMllibAs("auto")
              .linkedBy(OF_PROBABILITIES),
          LossType.of("squared", IDENTITY, RMSE, new Squared())
              .inMllibAs("squaredError")
              .linkedBy("identity", "log", "inverse"),
          new LossType("huber", IDENTITY, MAE, Huber.EPSILON, Family::huber, "huber", List.of()),
          LossType.of("hinge", SIGN, MEAN_LOSS, new Hinge()),
          LossType.of("squared-hinge", SIGN, MEAN_LOSS, new SquaredHinge()),
          LossType.of("quantile", IDENTITY, PINBALL_LOSS, Quantile.LEVEL, Quantile::new),
          LossType.of("poisson", LOG, DEVIANCE, Tweedie.POISSON)
              .inMllibAs("poisson")
              .linkedBy("log", "identity", "sqrt"),
          LossType.of("gamma", LOG, DEVIANCE, Tweedie.GAMMA)
              .inMllibAs("gamma")
              .linkedBy("log", "inverse", "identity"),
          LossType.of("tweedie", LOG, DEVIANCE, Tweedie.POWER, Losses::tweedie)
              .inMllibAs("tweedie")
              .linkedBy("log", "identity", "inverse", "sqrt"),
          LossType.of("binomial", MEAN, DEVIANCE, new BinomialDeviance(ProbabilityLink.LOGIT))
              .inMllibAs("binomial")
              .linkedBy(OF_PROBABILITIES),
          LossType.of(
                  "negative-binomial", LOG, LOG_LOSS, NegativeBinomial.THETA, NegativeBinomial::of)
              .linkedBy("log"));

  private static final Map<String, LossType> BY_NAME =
      ALL.stream().collect(Collectors.toMap(LossType::name, type -> type));

  private Losses() {}

  private static Loss tweedie(double power) {
    return Deviances.of(new Glm(new TweedieDistribution(power), PowerLink.LOG));
  }

  /** Refuses an unknown name. */
  public static LossType named(String name) {
    LossType type = BY_NAME.get(name);
    if (type == null) {
      throw new BadInputException(
          "There is no loss \"" + name + "\". The losses are " + String.join(", ", names()));
    }
    return type;
  }

  public static List<LossParameter> parameters() {
    return ALL.stream().map(LossType::parameter).filter(Objects::nonNull).distinct().toList();
  }

  public static List<String> names() {
    return names(type -> true);
  }

  public static List<String> names(Predicate<LossType> wanted) {
    return ALL.stream().filter(wanted).map(LossType::name).toList();
  }
}
