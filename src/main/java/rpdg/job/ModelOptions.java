package rpdg.job;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import rpdg.job.features.FeatureNames;
import rpdg.ml.Estimators;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.fit.PerFeature;
import rpdg.option.ModelEntries;
import rpdg.option.Option;
import rpdg.option.Option.Trait;
import rpdg.option.Options;
import rpdg.option.SolverEntries;
import rpdg.problem.BadInputException;
import rpdg.problem.glm.MeanLink;
import rpdg.problem.glm.PowerLink;
import rpdg.problem.loss.LossChoice;
import rpdg.problem.loss.LossParameter;
import rpdg.problem.loss.LossType;
import rpdg.problem.loss.Losses;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.terms.Design;
import rpdg.terms.Roughness;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/** Turns the options of the loss, the penalty and the solver into an estimator's Params. */
record ModelOptions(
    Options options, LossChoice loss, PerFeature factors, PerFeature lower, PerFeature upper) {

  /** Refuses what is wrong with the options alone. */
  static ModelOptions of(Options options) {
    ModelOptions model =
        new ModelOptions(
            options,
            loss(options),
            perFeature(options, ModelEntries.PENALTY_FACTOR, 1),
            perFeature(options, ModelEntries.LOWER_BOUNDS, Double.NEGATIVE_INFINITY),
            perFeature(options, ModelEntries.UPPER_BOUNDS, Double.POSITIVE_INFINITY));
    model.checkPenalty();
    model.checkSolver();
    return model;
  }

  private static PerFeature perFeature(Options options, Option<String[]> option, double neutral) {
    return PerFeature.parse(option.flag(), options.get(option), neutral);
  }

  private static LossChoice loss(Options options) {
    LossType type = Losses.named(options.get(ModelEntries.LOSS));
    for (LossParameter parameter : Losses.parameters()) {
      if (!parameter.equals(type.parameter()) && options.has(ModelEntries.of(parameter))) {
        List<String> takers = Losses.names(other -> parameter.equals(other.parameter()));
        throw new BadInputException(
            "%s has no meaning without --loss %s."
                .formatted(ModelEntries.of(parameter).flag(), String.join(" or ", takers)));
      }
    }
    LossChoice loss = type.with(parameter -> options.get(ModelEntries.of(parameter)));
    if (options.has(ModelEntries.LINK)) {
      return loss.withLink(MeanLink.named(options.get(ModelEntries.LINK)));
    }
    Double power = options.given(ModelEntries.LINK_POWER);
    return power == null ? loss : loss.withLink(new PowerLink(power));
  }

  private void checkPenalty() {
    if (penalty().isPresent() && l1Share() == 0) {
      throw new BadInputException(
          penalty().get().flag() + " needs an --elastic-net-param above 0.");
    }
    for (double factor : factors.values().toArray()) {
      OptionReader.require(factor >= 0, ModelEntries.PENALTY_FACTOR, "0 or more", factor);
    }
    OptionReader.require(
        least() <= greatest(), ModelEntries.LOWER_BOUNDS, "at most --upper-bound", least());
  }

  private double least() {
    return lower.others().orElse(Double.NEGATIVE_INFINITY);
  }

  private double greatest() {
    return upper.others().orElse(Double.POSITIVE_INFINITY);
  }

  private void checkSolver() {
    for (Option<?> option :
        List.of(SolverEntries.SAMPLING, SolverEntries.PAPER_STEPS, SolverEntries.PAPER_ITERATE)) {
      if (options.differsFromDefault(option)
          && !options.get(SolverEntries.SCHEDULE).equals("paper")) {
        throw new BadInputException(option.flag() + " needs --schedule paper.");
      }
    }
    double[] steps = options.get(SolverEntries.PAPER_STEPS);
    OptionReader.require(
        steps.length == 0 || steps.length == 3,
        SolverEntries.PAPER_STEPS,
        "TAU,ETA,ALPHA",
        Arrays.toString(steps));
  }

  /** The switch of the penalty that replaces the L1 term, if one does. */
  private Optional<Option<Boolean>> penalty() {
    return ModelEntries.PENALTY_SWITCHES.stream().filter(options::get).findAny();
  }

  private double l1Share() {
    return penalty().isPresent() && !options.has(ModelEntries.ELASTIC_NET_PARAM)
        ? 1
        : options.get(ModelEntries.ELASTIC_NET_PARAM);
  }

  /** A new estimator for these features. Each flag that is also a Param is passed on. */
  RpdgEstimator<?, ?> estimator(Design design) {
    RpdgEstimator<?, ?> estimator = Estimators.forLoss(loss);
    for (Option<?> option : estimator.entries()) {
      if (option.isFlag()
          && !option.is(Trait.TRANSLATED)
          && (options.has(option) || option.is(Trait.RECORDED))) {
        estimator.with(option, options.get(option));
      }
    }
    estimator.setRegParam(Arrays.stream(options.get(ModelEntries.STRENGTHS)).findFirst().orElse(0));
    estimator.setElasticNetParam(l1Share());
    estimator.setStandardization(!options.get(ModelEntries.NO_STANDARDIZATION));
    estimator.setFitIntercept(!options.get(ModelEntries.NO_INTERCEPT));
    if (penalty().isPresent()) {
      estimator.with(ModelEntries.PENALTY, penalty().get().name());
      // Each LIBSVM index is a column, and so a group of its own.
      boolean pairs = design.variables().stream().anyMatch(each -> each.content() == Content.PAIRS);
      estimator.setFeatureGroups(
          IntStream.range(0, design.width()).map(j -> pairs ? j : design.groupOf(j)).toArray());
    }
    FeatureNames names = new FeatureNames(design);
    if (options.has(ModelEntries.PENALTY_FACTOR)) {
      double[] ones = new double[design.width()];
      Arrays.fill(ones, 1);
      estimator.setPenaltyFactors(factors.over(ones, names));
    }
    estimator.setLowerBound(least()).setUpperBound(greatest());
    List<ParameterBlock> smooths = Roughness.of(design);
    estimator.setBlocks(smooths);
    for (PerFeature named : List.of(factors, lower, upper)) {
      requireNoSmooth(named, names, smooths);
    }
    setBounds(lower.resolve(names), estimator::setLowerBounds);
    setBounds(upper.resolve(names), estimator::setUpperBounds);
    return estimator;
  }

  private static void requireNoSmooth(
      PerFeature named, FeatureNames names, List<ParameterBlock> smooths) {
    for (int feature : named.resolve(names).keySet()) {
      if (smooths.stream().anyMatch(smooth -> smooth.has(feature))) {
        throw new BadInputException(
            "%s cannot name %s. A smooth has a penalty of its own, and is bounded by a shape, as in s(x, shape = increasing)."
                .formatted(named.option(), Words.quote(names.feature(feature))));
      }
    }
  }

  private static void setBounds(Map<Integer, Double> bounds, BiConsumer<int[], double[]> setter) {
    setter.accept(
        bounds.keySet().stream().mapToInt(feature -> feature).toArray(),
        bounds.values().stream().mapToDouble(bound -> bound).toArray());
  }
}
