package rpdg.option;

import static rpdg.option.Domain.FRACTION;
import static rpdg.option.Domain.atLeast;
import static rpdg.option.Domain.matching;
import static rpdg.option.Domain.range;
import static rpdg.option.Draft.choice;
import static rpdg.option.Draft.indices;
import static rpdg.option.Draft.integer;
import static rpdg.option.Draft.number;
import static rpdg.option.Draft.numbers;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.texts;
import static rpdg.option.Draft.toggle;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Option.Trait.COMMAS;
import static rpdg.option.Option.Trait.PLACE;
import static rpdg.option.Option.Trait.TRANSLATED;

import rpdg.option.Option.OptionType;

/** What a run does around its fits: tuning, standard errors, warm starts and checkpoints. */
public final class RunEntries {

  static final Topic TUNING =
      new Topic(
          "Choosing the penalty",
          "Folds choose if there are any, and else the validation rows. Without either, a path's weakest penalty gives the model.",
          TRAIN,
          RETRAIN);

  public static final Option<Integer> PATH =
      TUNING.add(
          integer("path").in(range(1, 10_000)).excludes(ModelEntries.STRENGTHS),
          "Fit N penalties in a geometric sequence, down from the least that zeroes every coefficient.");

  public static final Option<Double> PATH_MIN_RATIO =
      TUNING.add(
          number("path-min-ratio").orElse(1e-3).in(FRACTION).needs(PATH),
          "The path's last penalty over its first.");

  public static final Option<Integer> FOLDS =
      TUNING.add(
          integer("folds").orElse(0).in(range(2, 100)).paramNamed("numFolds").is(TRANSLATED),
          "The number of folds of a cross-validation, which are stratified for classes. Given no penalties, the path ends where the error stops falling.");

  public static final Option<String> FOLD_COLUMN =
      TUNING.add(
          text("fold-column", "COLUMN").orElse("").paramNamed("foldCol").is(TRANSLATED),
          "Each value is a fold. With a number of folds too, rows that share a value stay together.");

  public static final Option<double[]> REG_PARAMS =
      TUNING.add(
          numbers("regParams", "").paramOnly(),
          "The penalties that the folds choose among; by default `regParam`, if it is set.");

  public static final Option<String> SELECT =
      TUNING.add(
          choice("select", "best", "one-se").orElse("best").needs(FOLDS, FOLD_COLUMN).param(),
          "The least error, or the strongest penalty within one standard error of it.");

  public static final Option<Double> VALIDATION_FRACTION =
      TUNING.add(
          number("validation-fraction").in(FRACTION),
          "The share of the input to validate on. It defaults to 0.1 for `retrain`, and with a time column but no folds.");

  public static final Option<String> VALIDATION =
      TUNING.add(
          text("validation", "PATH").excludes(VALIDATION_FRACTION),
          "Labelled rows to validate on, read like the input. No model learns from them.");

  public static final Option<String> TIME_COLUMN =
      TUNING.add(
          text("time-column", "COLUMN").excludes(FOLD_COLUMN),
          "Dates or numbers that order the rows. Validation rows are the latest, and folds go forward in time.");

  public static final Option<String> BY =
      TUNING.add(
          text("by", "COLUMN"),
          "Fits a model to the rows of each value, beside the model of all rows.");

  static final Topic ERRORS = new Topic("Standard errors", "", TRAIN, RETRAIN);

  public static final Option<String> STANDARD_ERRORS =
      ERRORS.add(
          choice("standard-errors", "model", "robust").orElse("none").param().is(TRANSLATED),
          "Errors that trust the family's variance, or sandwich errors.");

  public static final Option<String> CLUSTER =
      ERRORS.add(
          text("cluster", "COLUMN").orElse("").paramNamed("clusterCol").is(TRANSLATED).is(COMMAS),
          "Asks for robust errors, clustered by this column. The flag takes up to four, as `firm,year`.");

  public static final Option<String[]> BASELINE =
      ERRORS.add(
          texts("baseline", "COLUMN=LEVEL").in(matching("(?s).+=.*", "COLUMN=LEVEL")),
          "Fixes that level's coefficient at 0. With errors and no penalty, the default is the most frequent level whose labels vary.");

  public static final Option<int[]> BASELINES =
      ERRORS.add(
          indices("baselines").paramOnly(), "The features whose coefficients are fixed at 0.");
  public static final Option<String[]> NAMED_BASELINES =
      ERRORS.add(texts("namedBaselines", "").paramOnly(), "The same by name, such as `city=Lyon`.");
  public static final Option<String[]> TEST =
      ERRORS.add(
          texts("test", "A,B").needs(STANDARD_ERRORS, CLUSTER),
          "Adds Wald's test that the coefficients of these terms or features are all 0.");

  static final Topic STARTS =
      new Topic(
          "Warm starts and checkpoints",
          "`setInitialModel` sets all the `initial` Params.",
          TRAIN,
          RETRAIN);

  public static final Option<String> WARM_START =
      STARTS.add(
          text("warm-start", "DIR").onlyFor(TRAIN),
          "Start from an earlier output or a registry, matching features by name.");

  public static final Option<Boolean> SHRINK_TO_START =
      STARTS.add(
          toggle("shrink-to-start").paramNamed("shrinkToInitialModel").is(TRANSLATED),
          "The L2 term pulls towards the starting model instead of 0.");

  public static final Option<Object> INITIAL_COEFFICIENTS =
      STARTS.add(
          new Draft<Object>("initialCoefficients", OptionType.MATRIX, "").paramOnly(),
          "The starting coefficients: one row, or one for each class.");

  public static final Option<double[]> INITIAL_INTERCEPTS =
      STARTS.add(
          numbers("initialIntercepts", "").orElse(null).paramOnly(), "The starting intercepts.");

  public static final Option<Double> INITIAL_SCALE =
      STARTS.add(
          number("initialScale")
              .orElse(1.0)
              .in(Domain.numbers("above 0", scale -> scale > 0))
              .paramOnly(),
          "Huber's starting scale, or the starting theta.");

  public static final Option<String[]> INITIAL_FEATURE_NAMES =
      STARTS.add(
          texts("initialFeatureNames", "").paramOnly(),
          "The names that match the start's features to the data's.");

  public static final Option<String[]> INITIAL_CLASS_NAMES =
      STARTS.add(
          texts("initialClassNames", "").paramOnly(),
          "The start's classes, which a prior must share with the data.");

  public static final Option<String> CHECKPOINT =
      STARTS.add(
          text("checkpoint", "DIR").orElse("").paramNamed("checkpointDir").is(PLACE, TRANSLATED),
          "Save the solver's state here, and resume from what is here.");

  public static final Option<Integer> CHECKPOINT_EVERY =
      STARTS.add(
          integer("checkpoint-every").orElse(1).in(atLeast(1)).needs(CHECKPOINT).param().is(PLACE),
          "Stages from one checkpoint to the next.");

  public static final Option<Double> TIME_BUDGET =
      STARTS.add(
          new Draft<Double>("time-budget", OptionType.SECONDS, "TIME")
              .orElse(Double.POSITIVE_INFINITY)
              .in(atLeast(0))
              .param()
              .is(TRANSLATED),
          "Stop unconverged after the stage that passes so many seconds, reading included. The flag also takes `30m` or `2h`.");

  private RunEntries() {}
}
