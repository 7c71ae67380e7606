package rpdg.cli.flags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import rpdg.job.features.FeatureNames;
import rpdg.job.input.Words;
import rpdg.ml.RpdgEstimator;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;

/** What is minimised. */
public final class ModelFlags {
  @Option(
      names = "--loss",
      completionCandidates = LossNames.class,
      order = 200,
      paramLabel = "NAME",
      description = "${COMPLETION-CANDIDATES} (logistic, which is multinomial above two classes).")
  private String loss = Losses.ALL.get(0).name();

  @Option(
      names = "--quantile",
      order = 201,
      paramLabel = "Q",
      description = "For the quantile loss (0.5).")
  private @Nullable Double quantile;

  @Option(
      names = "--epsilon",
      order = 202,
      paramLabel = "E",
      description = "Where Huber's loss turns linear (1.35).")
  private @Nullable Double epsilon;

  @Option(
      names = "--variance-power",
      order = 203,
      paramLabel = "P",
      description = "Tweedie's power: 0, or 1 or more (1.5).")
  private @Nullable Double variancePower;

  @Option(
      names = "--theta",
      order = 203,
      paramLabel = "T",
      description = "The negative binomial's variance is mean + mean^2 / T (estimated).")
  private @Nullable Double theta;

  @Option(
      names = "--link",
      order = 203,
      paramLabel = "NAME",
      description =
          "In place of the loss's own: identity, log, inverse, sqrt, logit, probit or cloglog.")
  private @Nullable String link;

  @Option(
      names = "--link-power",
      order = 203,
      paramLabel = "Q",
      description = "The link mean^Q, where 0 is log. Tweedie takes any.")
  private @Nullable Double linkPower;

  @Option(
      names = "--reg-param",
      split = ",",
      order = 204,
      paramLabel = "L",
      description = "The strength of the penalty (0). Several make a path.")
  private List<Double> regParams = new ArrayList<>();

  @Option(
      names = "--elastic-net-param",
      order = 205,
      paramLabel = "A",
      description = "The L1 term's share of the penalty, from 0 to 1 (0; 1 with --group-lasso).")
  private @Nullable Double elasticNetParam;

  @Option(
      names = "--group-lasso",
      order = 205,
      description =
          "The L1 term takes each column's features as one group, and drops them together.")
  private boolean groupLasso;

  @Option(
      names = "--no-standardization",
      order = 206,
      description = "Penalise coefficients in the data's units.")
  private boolean noStandardization;

  @Option(names = "--no-intercept", order = 207, description = "Fit no intercept.")
  private boolean noIntercept;

  @Option(
      names = "--penalty-factor",
      order = 208,
      paramLabel = "NAME=F",
      description = "Multiplies a feature's penalty; 0 frees it. May be repeated.")
  private List<String> penaltyFactors = new ArrayList<>();

  @Option(
      names = "--lower-bound",
      order = 209,
      paramLabel = "[NAME=]V",
      description = "On every coefficient or on one, in the data's units. May be repeated.")
  private List<String> lowerBounds = new ArrayList<>();

  @Option(names = "--upper-bound", order = 210, paramLabel = "[NAME=]V", description = "Likewise.")
  private List<String> upperBounds = new ArrayList<>();

  @Option(
      names = "--class-weight",
      order = 211,
      paramLabel = "NAME",
      description = "balanced gives each class the same total weight in the fit.")
  private @Nullable String classWeight;

  static final class LossNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Losses.names().iterator();
    }
  }

  /** Refuses the parameter of another loss, and one out of range. */
  LossChoice loss() {
    LossType type = Losses.named(Checks.choice(loss, "--loss", Losses.names()));
    for (LossParameter parameter : LossParameter.values()) {
      if (parameter != type.parameter() && flag(parameter).value() != null) {
        List<String> takers = Losses.names(other -> other.parameter() == parameter);
        throw new BadInputException(
            "%s has no meaning without --loss %s."
                .formatted(flag(parameter).name(), String.join(" or ", takers)));
      }
    }
    if (theta != null) {
      Checks.require(theta > 0, "--theta", LossParameter.THETA.range(), theta);
    }
    LossChoice chosen =
        type.with(
            parameter -> {
              ParameterFlag flag = flag(parameter);
              double value = Objects.requireNonNullElse(flag.value(), parameter.byDefault());
              Checks.require(parameter.accepts(value), flag.name(), parameter.range(), value);
              return value;
            });
    return chosen.withLink(link());
  }

  private @Nullable MeanLink link() {
    if (linkPower == null) {
      return link == null ? null : MeanLink.named(Checks.choice(link, "--link", MeanLink.NAMES));
    }
    if (link != null) {
      throw new BadInputException("Give --link or --link-power, not both.");
    }
    Checks.require(Double.isFinite(linkPower), "--link-power", "finite", linkPower);
    return new PowerLink(linkPower);
  }

  private record ParameterFlag(String name, @Nullable Double value) {}

  private ParameterFlag flag(LossParameter parameter) {
    return switch (parameter) {
      case QUANTILE -> new ParameterFlag("--quantile", quantile);
      case EPSILON -> new ParameterFlag("--epsilon", epsilon);
      case VARIANCE_POWER -> new ParameterFlag("--variance-power", variancePower);
      case THETA -> new ParameterFlag("--theta", theta);
    };
  }

  /** The penalties as given, which may be none. */
  public List<Double> regParams() {
    return regParams;
  }

  /** Refuses balanced classes where there are none. */
  boolean balanced() {
    if (classWeight != null) {
      Checks.choice(classWeight, "--class-weight", List.of("balanced"));
      if (!loss().link().classifies()) {
        throw new BadInputException("--class-weight needs a loss for classes, such as logistic.");
      }
    }
    return classWeight != null;
  }

  void check() {
    loss();
    balanced();
    for (double value : regParams) {
      Checks.require(value >= 0 && Double.isFinite(value), "--reg-param", "0 or more", value);
    }
    // The summary lists the options' values, and has this key even by default.
    elasticNetParam = l1Share();
    Checks.require(
        l1Share() >= 0 && l1Share() <= 1, "--elastic-net-param", "from 0 to 1", l1Share());
    if (groupLasso && l1Share() == 0) {
      throw new BadInputException("--group-lasso needs an --elastic-net-param above 0.");
    }
    for (double value : factors().values()) {
      Checks.require(value >= 0 && Double.isFinite(value), "--penalty-factor", "0 or more", value);
    }
    double least = lower().others();
    Checks.require(least <= upper().others(), "--lower-bound", "at most --upper-bound", least);
  }

  void configure(RpdgEstimator<?, ?> estimator, FeatureNames names) {
    estimator.setRegParam(regParams.isEmpty() ? 0 : regParams.get(0));
    estimator.setElasticNetParam(l1Share());
    if (groupLasso) {
      estimator.setFeatureGroups(names.groups());
    }
    estimator.setStandardization(!noStandardization);
    estimator.setFitIntercept(!noIntercept);
    if (!penaltyFactors.isEmpty()) {
      double[] all = new double[names.size()];
      Arrays.fill(all, factors().others());
      factors().byFeature(names).forEach((feature, factor) -> all[feature] = factor);
      estimator.setPenaltyFactors(all);
    }
    PerFeature.Resolved least = lower().resolve(names);
    PerFeature.Resolved greatest = upper().resolve(names);
    for (PerFeature.Resolved side : List.of(least, greatest)) {
      for (int feature : side.features()) {
        if (least.get(feature) > greatest.get(feature)) {
          throw new BadInputException(
              "The --lower-bound of %s is above its --upper-bound."
                  .formatted(Words.quote(names.get(feature))));
        }
      }
    }
    estimator.setLowerBound(least.others());
    estimator.setLowerBounds(least.features(), least.values());
    estimator.setUpperBound(greatest.others());
    estimator.setUpperBounds(greatest.features(), greatest.values());
  }

  private double l1Share() {
    return Objects.requireNonNullElse(elasticNetParam, groupLasso ? 1.0 : 0.0);
  }

  private PerFeature factors() {
    return PerFeature.parse(penaltyFactors, "--penalty-factor", 1);
  }

  private PerFeature lower() {
    return PerFeature.parse(lowerBounds, "--lower-bound", Double.NEGATIVE_INFINITY);
  }

  private PerFeature upper() {
    return PerFeature.parse(upperBounds, "--upper-bound", Double.POSITIVE_INFINITY);
  }
}
