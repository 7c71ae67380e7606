package rpdg.option;

import static rpdg.option.Domain.atLeast;
import static rpdg.option.Domain.oneOf;
import static rpdg.option.Domain.range;
import static rpdg.option.Draft.choice;
import static rpdg.option.Draft.indices;
import static rpdg.option.Draft.number;
import static rpdg.option.Draft.numbers;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.texts;
import static rpdg.option.Draft.toggle;
import static rpdg.option.Host.COMPARE;
import static rpdg.option.Host.GLM;
import static rpdg.option.Host.REGRESSION;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.SVC;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Option.Trait.RECORDED;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.problem.penalty.PenaltyType;

/** What is minimised. */
public final class ModelEntries {

  static final Topic LOSSES =
      new Topic(
          "Loss",
          "Where MLlib's estimator has `family`, `link`, `linkPower`, `variancePower`, `loss` or `epsilon`, ours has it with MLlib's values and default.",
          TRAIN,
          RETRAIN,
          COMPARE);

  public static final Option<String> LOSS =
      LOSSES.add(
          text("loss", "NAME").orElse(Losses.names().get(0)).in(oneOf(Losses.names())).is(RECORDED),
          "`logistic` is multinomial above two classes, and `binomial` is for shares.");

  public static final Option<String> SVC_LOSS = LOSSES.add(lossParam(SVC), "The loss to minimise.");

  public static final Option<String> REGRESSION_LOSS =
      LOSSES.add(lossParam(REGRESSION), "The loss to minimise.");

  /** An option for each parameter of a loss in the catalogue. */
  private static final Map<LossParameter, Option<Double>> PARAMETERS = parameters();

  public static final Option<Boolean> NEGATIVE_BINOMIAL =
      LOSSES.add(
          toggle("negativeBinomial").paramOnly(GLM),
          "Turns the family `poisson` into the negative binomial.");

  public static final Option<Double> LINK_POWER =
      LOSSES.add(
          number("link-power").in(Domain.numbers("finite", Double::isFinite)),
          "The link mean^X, where 0 stands for `log`. Tweedie takes any.");

  public static final Option<String> LINK =
      LOSSES.add(
          text("link", "NAME").in(oneOf(MeanLink.NAMES)).excludes(LINK_POWER),
          "A link in place of the loss's own.");

  public static final Option<Boolean> NO_INTERCEPT =
      LOSSES.add(toggle("no-intercept"), "Fit no intercept.");

  public static final Option<Boolean> FIT_INTERCEPT =
      LOSSES.add(toggle("fitIntercept").orElse(true).paramOnly(), "Whether to fit an intercept.");

  public static final Option<String> CLASS_WEIGHT =
      LOSSES.add(
          choice("class-weight", "balanced"),
          "Gives each class the same total weight in the fit, but not in the metrics.");

  static final Topic PENALTIES =
      new Topic(
          "Penalty and bounds",
          "Neither applies to the intercept. `NAME` is a feature such as `city=Lyon`, or a column or term for all its features. The estimators take [names from the metadata](mllib.md#names).",
          TRAIN,
          RETRAIN,
          COMPARE);

  public static final Option<double[]> STRENGTHS =
      PENALTIES.add(
          numbers("reg-param", "X").in(atLeast(0)),
          "The penalty's strength; by default 0. Several, with commas between, make a path.");

  public static final Option<Double> REG_PARAM =
      PENALTIES.add(
          number("regParam").orElse(0.0).in(atLeast(0)).paramOnly(), "The penalty's strength.");

  public static final Option<Double> ELASTIC_NET_PARAM =
      PENALTIES.add(
          number("elastic-net-param").orElse(0.0).in(range(0, 1)).param(),
          "The L1 term's share of the penalty.");

  /** A switch for each penalty of the catalogue, under its name. */
  public static final List<Option<Boolean>> PENALTY_SWITCHES = penaltySwitches();

  public static final Option<String> PENALTY =
      PENALTIES.add(
          choice("penalty", PenaltyType.ALL.stream().map(PenaltyType::name).toArray(String[]::new))
              .orElse(PenaltyType.ALL.get(0).name())
              .paramOnly(),
          "What takes the place of the L1 term once `featureGroups` is set.");

  public static final Option<int[]> FEATURE_GROUPS =
      PENALTIES.add(
          indices("featureGroups").orElse(null).paramOnly(),
          "Each feature's group, for the group lasso.");

  public static final Option<Boolean> NO_STANDARDIZATION =
      PENALTIES.add(toggle("no-standardization"), "Penalise coefficients in the data's units.");

  public static final Option<Boolean> STANDARDIZATION =
      PENALTIES.add(
          toggle("standardization").orElse(true).paramOnly(),
          "Whether to penalise in units of each feature's standard deviation.");

  public static final Option<Boolean> UNSCALED_LEVELS =
      PENALTIES.add(
          toggle("unscaled-levels"),
          "Do not standardize levels, words and splines, so that rare ones shrink most.");

  public static final Option<String[]> PENALTY_FACTOR =
      PENALTIES.add(
          texts("penalty-factor", "NAME=X"), "Multiplies a feature's penalty; 0 leaves it free.");

  public static final Option<double[]> PENALTY_FACTORS =
      PENALTIES.add(
          numbers("penaltyFactors", "").orElse(null).paramOnly(),
          "A multiplier of each feature's penalty. They are not rescaled.");

  public static final Option<String[]> NAMED_PENALTY_FACTORS =
      PENALTIES.add(
          texts("namedPenaltyFactors", "").paramOnly(),
          "Entries `NAME=X`, which override `penaltyFactors`.");

  public static final Option<String[]> LOWER_BOUNDS =
      PENALTIES.add(
          texts("lower-bound", "[NAME=]X"),
          "A lower bound on all coefficients or on those named, in the data's units.");

  public static final Option<String[]> UPPER_BOUNDS =
      PENALTIES.add(
          texts("upper-bound", "[NAME=]X"),
          "An upper bound on all coefficients or on those named, in the data's units.");

  private static final Domain BOUND = Domain.numbers("a number", bound -> !Double.isNaN(bound));

  public static final Option<Double> LOWER_BOUND =
      PENALTIES.add(
          number("lowerBound").orElse(Double.NEGATIVE_INFINITY).in(BOUND).paramOnly(),
          "A lower bound on all coefficients without their own.");

  public static final Option<int[]> LOWER_BOUND_FEATURES =
      PENALTIES.add(
          indices("lowerBoundFeatures").paramOnly(), "The features with their own lower bound.");

  public static final Option<double[]> LOWER_BOUND_VALUES =
      PENALTIES.add(
          numbers("lowerBoundValues", "").paramOnly(),
          "The bounds of `lowerBoundFeatures`. `setLowerBounds` sets both.");

  public static final Option<String[]> NAMED_LOWER_BOUNDS =
      PENALTIES.add(
          texts("namedLowerBounds", "").paramOnly(),
          "Entries `NAME=X`, which override the other lower bounds.");

  public static final Option<Double> UPPER_BOUND =
      PENALTIES.add(
          number("upperBound").orElse(Double.POSITIVE_INFINITY).in(BOUND).paramOnly(),
          "An upper bound on all coefficients without their own.");

  public static final Option<int[]> UPPER_BOUND_FEATURES =
      PENALTIES.add(
          indices("upperBoundFeatures").paramOnly(), "The features with their own upper bound.");

  public static final Option<double[]> UPPER_BOUND_VALUES =
      PENALTIES.add(
          numbers("upperBoundValues", "").paramOnly(),
          "The bounds of `upperBoundFeatures`. `setUpperBounds` sets both.");

  public static final Option<String[]> NAMED_UPPER_BOUNDS =
      PENALTIES.add(
          texts("namedUpperBounds", "").paramOnly(),
          "Entries `NAME=X`, which override the other upper bounds.");

  private ModelEntries() {}

  /** The option that gives a loss's parameter. */
  public static Option<Double> of(LossParameter parameter) {
    return Objects.requireNonNull(PARAMETERS.get(parameter));
  }

  private static List<Option<Boolean>> penaltySwitches() {
    List<Option<Boolean>> switches = new ArrayList<>();
    for (PenaltyType type : PenaltyType.ALL) {
      Draft<Boolean> draft = toggle(type.name()).excludes(switches.toArray(Option<?>[]::new));
      switches.add(PENALTIES.add(draft, type.help() + " Its share is then 1 unless given."));
    }
    return List.copyOf(switches);
  }

  private static Draft<String> lossParam(Host estimator) {
    List<String> names =
        Losses.names(type -> type.mllibName() == null && estimator(type) == estimator);
    return text("loss", "").orElse(names.get(0)).in(oneOf(names)).paramOnly(estimator);
  }

  /** The estimator that fits a loss which MLlib lacks. */
  private static Host estimator(LossType type) {
    return switch (type.link()) {
      case SIGN -> SVC;
      case IDENTITY -> REGRESSION;
      default -> GLM;
    };
  }

  private static Map<LossParameter, Option<Double>> parameters() {
    Map<LossParameter, Option<Double>> options = new LinkedHashMap<>();
    for (LossType type : Losses.ALL) {
      if (type.parameter() != null) {
        options.computeIfAbsent(type.parameter(), parameter -> add(parameter, type));
      }
    }
    return options;
  }

  /**
   * The value that stands for an estimate is out of range, so only the Param takes it, as its
   * default.
   */
  private static Option<Double> add(LossParameter parameter, LossType first) {
    String key = parameter.key();
    Draft<Double> draft =
        number(key.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT))
            .orElse(parameter.byDefault())
            .in(Domain.numbers(parameter.range(), parameter::allows));
    String takers = String.join("` or `", Losses.names(type -> parameter.equals(type.parameter())));
    return LOSSES.add(
        first.mllibName() == null ? draft.param(estimator(first)) : draft,
        "For `" + takers + "`. " + parameter.help());
  }
}
