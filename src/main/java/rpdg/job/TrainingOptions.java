package rpdg.job;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import rpdg.data.inference.Likelihood;
import rpdg.job.auto.Chooser;
import rpdg.job.auto.Decision;
import rpdg.job.features.Preparation;
import rpdg.job.features.TableOutline;
import rpdg.job.input.SparkHandle;
import rpdg.ml.checkpoint.OtherFitException;
import rpdg.ml.fit.InferenceRefusals;
import rpdg.ml.fit.Trainer;
import rpdg.option.ColumnEntries;
import rpdg.option.Host;
import rpdg.option.ModelEntries;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;

/** What a run of train or retrain is asked for, with the choices that --auto has made so far. */
public final class TrainingOptions {
  /** The share of the input that is set aside where a run needs validation rows. */
  private static final double USUAL_FRACTION = 0.1;

  /** The characters of a formula that the log shows. The summary has all. */
  private static final int LONGEST_SHOWN = 2000;

  private final Host command;
  private final Options users;
  private final List<Decision> choices;
  private final double secondsSpent;
  private final Options values;
  private final FitRequest fit;

  /**
   * Refuses what is wrong with the options alone.
   *
   * @param given as {@link OptionReader#read} gives them
   */
  public TrainingOptions(Host command, Options given) {
    this(command, given, List.of(), 0);
  }

  private TrainingOptions(
      Host command, Options users, List<Decision> choices, double secondsSpent) {
    this.command = command;
    this.users = users;
    this.choices = choices;
    this.secondsSpent = secondsSpent;
    List<Decision> provisional =
        users.get(ColumnEntries.AUTO) ? new Chooser(users).provisional() : List.of();
    Options all = users;
    for (Decision choice : Stream.concat(provisional.stream(), choices.stream()).toList()) {
      all = OptionReader.add(all, command, choice.option(), List.of(choice.value()));
    }
    values = all;
    values.requireConsistent();
    fit = new FitRequest(values);
    check();
  }

  private void check() {
    if (values.has(RunEntries.CLUSTER) && values.get(RunEntries.STANDARD_ERRORS).equals("model")) {
      throw new BadInputException(
          "--standard-errors model takes rows to be independent, so it has no --cluster. Give only one of them.");
    }
    if (fit.wantsErrors() && Likelihood.of(fit.loss().family()).isEmpty()) {
      throw new BadInputException(InferenceRefusals.NO_LIKELIHOOD);
    }
    if (values.get(RunEntries.SHRINK_TO_START)
        && !nightly()
        && !values.has(RunEntries.WARM_START)) {
      throw new BadInputException("--shrink-to-start needs --warm-start.");
    }
  }

  /** Under --auto, reads the input, and makes and reports the choices that are not kept. */
  TrainingOptions settled(SparkHandle spark, RunLog log, Supplier<KeptChoices> kept) {
    if (!users.get(ColumnEntries.AUTO)) {
      return this;
    }
    long start = System.nanoTime();
    log.status("Looking at the input");
    Chooser chooser = new Chooser(users);
    KeptChoices earlier = kept.get();
    TrainingOptions options = with(earlier.gaps(users.names()), log);
    TableOutline table = options.outline(spark);
    List<Decision> gaps = chooser.gaps(table);
    if (!gaps.isEmpty()) {
      options = options.with(gaps, log);
      table = options.outline(spark);
    }
    options = options.with(earlier.over(chooser.choose(table), table, users.names()), log);
    double seconds = (double) (System.nanoTime() - start) / 1e9;
    return new TrainingOptions(command, users, options.choices, seconds);
  }

  private TableOutline outline(SparkHandle spark) {
    return TableOutline.of(spark, fit.inputOptions());
  }

  /** The same with further choices of --auto, which it reports. */
  TrainingOptions with(List<Decision> more, RunLog log) {
    more.forEach(choice -> log.note("Chose " + choice.flag() + ", as " + choice.reason() + "."));
    List<Decision> all = Stream.concat(choices.stream(), more.stream()).toList();
    return new TrainingOptions(command, users, all, secondsSpent);
  }

  /** Under --auto, reports the terms that all choices came to. */
  void announce(Preparation preparation, RunLog log) {
    if (users.get(ColumnEntries.AUTO)) {
      String shown = StringUtils.abbreviate(preparation.formula(), LONGEST_SHOWN);
      log.note("The formula is " + shown.replaceAll("\\p{Cc}", " "));
    }
  }

  /**
   * Runs a fit. If its checkpoint has other features, it may be of release 1.x, which made them
   * otherwise from the same flags. So the fit is tried again with that release's terms.
   */
  <T> T resuming(Function<TrainingOptions, T> run) {
    try {
      return run.apply(this);
    } catch (OtherFitException refusal) {
      if (!refusal.otherWidth || values.has(ColumnEntries.FORMULA)) {
        throw refusal;
      }
      Options earlier = users.with(ColumnEntries.EARLIER_TERMS, true);
      try {
        return run.apply(new TrainingOptions(command, earlier, choices, secondsSpent));
      } catch (OtherFitException again) {
        throw refusal;
      }
    }
  }

  /** Whether --auto may still find that the folds should follow time. */
  boolean timeIsOpen() {
    return !choices.isEmpty()
        && values.has(RunEntries.FOLDS)
        && !values.has(RunEntries.FOLD_COLUMN)
        && !values.has(RunEntries.TIME_COLUMN);
  }

  /** The user's options and the chosen ones. */
  Options values() {
    return values;
  }

  FitRequest fit() {
    return fit;
  }

  List<Decision> choices() {
    return choices;
  }

  /** The options by name, for the summary and the report. */
  Map<String, Object> recorded() {
    return OptionReader.recorded(command, values);
  }

  /** Whether the run is for a registry, where levels that come and go are routine. */
  boolean nightly() {
    return command == Host.RETRAIN;
  }

  boolean folded() {
    return values.has(RunEntries.FOLDS) || values.has(RunEntries.FOLD_COLUMN);
  }

  /** The penalties, the strongest first. With folds there may be none, for a path of their own. */
  double[] regParams(Trainer<?> trainer) {
    if (values.has(RunEntries.PATH)) {
      return trainer.regParams(values.get(RunEntries.PATH), values.get(RunEntries.PATH_MIN_RATIO));
    }
    double[] given = values.get(ModelEntries.STRENGTHS);
    return given.length == 0 && !folded()
        ? new double[] {0}
        : Arrays.stream(given)
            .boxed()
            .distinct()
            .sorted(Comparator.reverseOrder())
            .mapToDouble(v -> v)
            .toArray();
  }

  /** Whether any fit of the run may have a penalty. Given none, a path and folds make their own. */
  boolean penalised() {
    return values.has(ModelEntries.STRENGTHS)
        ? Arrays.stream(values.get(ModelEntries.STRENGTHS)).anyMatch(strength -> strength > 0)
        : values.has(RunEntries.PATH) || folded();
  }

  /** The share of the input to set aside unless validation rows are named; 0 for none. */
  double validationFraction() {
    boolean needed = nightly() || (values.has(RunEntries.TIME_COLUMN) && !folded());
    return Objects.requireNonNullElse(
        values.given(RunEntries.VALIDATION_FRACTION), needed ? USUAL_FRACTION : 0);
  }

  /** Whether the chosen model is fitted again, on the rows that were set aside too. */
  boolean refit() {
    return nightly() || values.has(RunEntries.TIME_COLUMN);
  }

  /** The seconds that --auto has left of the time budget. */
  double timeBudget() {
    return values.get(RunEntries.TIME_BUDGET) - secondsSpent;
  }
}
