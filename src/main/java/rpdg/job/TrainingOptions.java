package rpdg.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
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
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;

/** What a run of train or retrain is asked for, with the choices that --auto has made so far. */
public final class TrainingOptions {
  /** The share of the input that is set aside where a run needs validation rows. */
  private static final double USUAL_FRACTION = 0.1;

  /** The characters of a formula that the log shows. The summary has all. */
  private static final int LONGEST_SHOWN = 2000;

  /**
   * What --auto has learnt beside its choices.
   *
   * @param seconds those that it took to look at the table
   * @param allowance see {@link TrainingOptions#allowance}
   */
  record AutoNotes(TableOutline table, KeptChoices kept, double seconds, double allowance) {}

  private final Host command;
  private final Options users;
  private final List<Decision> choices;
  private final @Nullable AutoNotes notes;
  private final Options values;
  private final FitRequest fit;

  /**
   * Refuses what is wrong with the options alone.
   *
   * @param given as {@link OptionReader#read} gives them
   */
  public TrainingOptions(Host command, Options given) {
    this(command, given, List.of(), null);
  }

  private TrainingOptions(
      Host command, Options users, List<Decision> choices, @Nullable AutoNotes notes) {
    this.command = command;
    this.users = users;
    this.choices = choices;
    this.notes = notes;
    List<Decision> provisional =
        users.get(ColumnEntries.AUTO) ? new Chooser(users).provisional() : List.of();
    Options all = users;
    for (Decision choice : Stream.concat(provisional.stream(), choices.stream()).toList()) {
      if (!choice.addsTerm()) {
        all = OptionReader.add(all, command, choice.option(), List.of(choice.value()));
      }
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
    return new TrainingOptions(
        command, users, options.choices, new AutoNotes(table, earlier, seconds, 1));
  }

  private TableOutline outline(SparkHandle spark) {
    return TableOutline.of(spark, fit.inputOptions());
  }

  /** The same with further choices of --auto, which it reports. A later loss replaces the first. */
  TrainingOptions with(List<Decision> more, RunLog log) {
    more.forEach(choice -> log.note("Chose " + choice.flag() + ", as " + choice.reason() + "."));
    List<Decision> all = new ArrayList<>(choices);
    if (more.stream().anyMatch(choice -> choice.option().equals("loss"))) {
      all.removeIf(choice -> choice.option().equals("loss"));
    }
    all.addAll(more);
    return new TrainingOptions(command, users, all, notes);
  }

  /**
   * The same under the formula that a search has come to, in place of the flags that it excludes.
   */
  TrainingOptions stating(String formula, double allowance) {
    Options stated = users.with(ColumnEntries.FORMULA, formula);
    for (Option<?> flag : ColumnEntries.FORMULA.excludes()) {
      stated = stated.without(flag);
    }
    AutoNotes known = Objects.requireNonNull(notes);
    return new TrainingOptions(
        command, stated, choices, new AutoNotes(known.table, known.kept, known.seconds, allowance));
  }

  /** Null unless --auto has looked at the table. */
  @Nullable AutoNotes notes() {
    return notes;
  }

  /** The options without those that --auto chose. */
  Options users() {
    return users;
  }

  /** The factor by which errors on folds are too low, since their rows also chose the terms. */
  double allowance() {
    return notes == null ? 1 : notes.allowance;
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
   * otherwise from the same flags, and whose --auto neither searched nor had folds follow time. So
   * the fit is tried again with that release's terms.
   */
  <T> T resuming(RunLog log, Function<TrainingOptions, T> run) {
    try {
      return run.apply(this);
    } catch (OtherFitException refusal) {
      if ((!refusal.otherWidth && notes == null) || values.has(ColumnEntries.FORMULA)) {
        throw refusal;
      }
      if (notes != null) {
        log.note(
            "The checkpoint is not of that model. Trying it with the choices of release 1, whose --auto did not search.");
      }
      Options earlier = users.with(ColumnEntries.EARLIER_TERMS, true);
      try {
        return run.apply(new TrainingOptions(command, earlier, choices, notes));
      } catch (OtherFitException again) {
        throw refusal;
      }
    }
  }

  /** Whether --auto may still find that the folds should follow time. */
  boolean timeIsOpen() {
    return notes != null
        && !values.get(ColumnEntries.EARLIER_TERMS)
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
    return values.get(RunEntries.TIME_BUDGET) - (notes == null ? 0 : notes.seconds);
  }
}
