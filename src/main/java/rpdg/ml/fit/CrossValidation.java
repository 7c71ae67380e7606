package rpdg.ml.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.jspecify.annotations.Nullable;
import rpdg.linear.LinearFit;
import rpdg.linear.folds.FoldError;
import rpdg.linear.folds.FoldRows;
import rpdg.linear.folds.FoldTrial;
import rpdg.linear.folds.FoldUse;
import rpdg.ml.fit.FoldPath.FoldResult;
import rpdg.problem.BadInputException;
import rpdg.solver.Outcome;
import rpdg.solver.StopReason;
import rpdg.spark.FitRows;

/**
 * Chooses a penalty by K-fold cross-validation. At each penalty, the fit of all rows and those of
 * the folds run side by side on the one cached copy, and share their jobs.
 */
public final class CrossValidation<M extends Model<M>> {
  /** Under a label with a heavy tail, the standard error dwarfs every difference between fits. */
  private static final double MATTERS = 0.05;

  private final Trainer<M> trainer;
  private final FitRows rows;
  private final FoldRequest request;
  private final int lanes;
  private final List<FoldUse> uses;
  private final @Nullable FoldPath[] paths;

  /** Each fold's rows and what the driver has gathered of them, if it has room for all at once. */
  private final @Nullable FoldRows[] kept;

  /** The fits of all rows so far. */
  private final List<Fitted<M>> whole = new ArrayList<>();

  private final List<FoldTrial> trials = new ArrayList<>();
  private boolean outOfTime;

  private CrossValidation(Trainer<M> trainer, FoldRequest request) {
    this.trainer = trainer;
    this.rows = trainer.rows();
    this.request = request;
    this.lanes = rows.lanes(trainer.objective().outputs());
    this.uses = uses(rows, request.forward(), trainer.objective().classes() > 0);
    this.paths = new FoldPath[uses.size()];
    this.kept = new FoldRows[uses.size()];
  }

  /** Going forward, a period is scored once the earlier ones hold something to learn. */
  private static List<FoldUse> uses(FitRows rows, boolean forward, boolean classes) {
    List<FoldUse> uses =
        IntStream.range(forward ? 1 : 0, rows.folds())
            .mapToObj(held -> new FoldUse(held, forward))
            .filter(use -> !forward || !classes || !FoldPath.oneClass(rows.fold(use, 0).summary()))
            .toList();
    if (uses.isEmpty()) {
      throw new BadInputException(
          "Cannot cross-validate in time: before the last period, all rows are of one class.");
    }
    return uses;
  }

  /**
   * Takes a trainer whose source is in folds.
   *
   * @param warmStart as for {@link Trainer#path}
   */
  public static <M extends Model<M>> CrossValidated<M> run(
      Trainer<M> trainer, FoldRequest request, @Nullable String warmStart) {
    double[] given =
        request.regParams().length == 0 ? OpenPath.regParams(trainer) : request.regParams();
    double[] penalties = Trainer.strongestFirst(given);
    CrossValidation<M> folds = new CrossValidation<>(trainer, request);
    try (PathMonitor monitor = trainer.monitor(penalties, warmStart)) {
      for (double regParam : penalties) {
        // An open path ends where its errors say, so it has no length to count towards.
        String count = request.regParams().length == 0 ? "" : " of " + penalties.length;
        folds.fitAll(regParam, "Fitting penalty " + (folds.whole.size() + 1) + count, monitor);
        if (folds.finished()) {
          break;
        }
      }
      return folds.conclude();
    } finally {
      Arrays.stream(folds.paths).filter(Objects::nonNull).forEach(FoldPath::close);
    }
  }

  /** Fits all rows and each fold at the next penalty, which the status names. */
  private void fitAll(double regParam, String status, PathMonitor monitor) {
    FoldResult[] results = new FoldResult[paths.length];
    List<IntConsumer> fits =
        new ArrayList<>(List.of(lane -> trainer.extend(whole, regParam, monitor)));
    IntStream.range(0, paths.length)
        .forEach(k -> fits.add(lane -> results[k] = fitFold(k, lane, regParam, monitor)));
    // No fold may write into a folder before the fit of all rows has accepted what is there.
    boolean alone = whole.isEmpty() && monitor.inherits();
    for (int first = 0, end; first < fits.size(); first = end) {
      end = alone && first == 0 ? 1 : Math.min(fits.size(), first + lanes);
      trainer.events().status(status + onFolds(Math.max(1, first), end - 1, paths.length));
      rows.sideBySide(fits.subList(first, end));
    }
    Fitted<M> fitted = whole.get(whole.size() - 1);
    List<FoldResult> all = List.of(results);
    boolean complete = all.stream().noneMatch(result -> result.reason() == StopReason.TIME_BUDGET);
    outOfTime = !complete || fitted.stopReason() == StopReason.TIME_BUDGET;
    if (complete) {
      trials.add(
          new FoldTrial(
              regParam,
              request.measure(),
              all.stream().map(FoldResult::error).toList(),
              fitted.fit().coefficients().nonZero(),
              all.stream().allMatch(result -> result.reason().converged())));
    }
  }

  /** Words for the folds that are fitted together, counted from 1. There may be none. */
  static String onFolds(int first, int last, int all) {
    if (last < first) {
      return " on all rows";
    } else if (last == first) {
      return " on fold " + first + " of " + all;
    }
    return last - first + 1 == all
        ? " on " + all + " folds"
        : " on folds " + first + " to " + last + " of " + all;
  }

  private FoldResult fitFold(int k, int lane, double regParam, PathMonitor monitor) {
    FoldRows fold = Objects.requireNonNullElseGet(kept[k], () -> rows.fold(uses.get(k), lane));
    kept[k] = lanes > paths.length ? fold : null;
    FoldPath path =
        Objects.requireNonNullElseGet(
            paths[k],
            () -> new FoldPath(trainer, fold.summary(), monitor.forFold(k), request.measure()));
    paths[k] = path;
    return path.next(fold, regParam);
  }

  /** Whether the path ends with the latest penalty. */
  private boolean finished() {
    // One row can turn the error up before the others have gained enough to show that it sways.
    return outOfTime
        || (request.regParams().length == 0
            && OpenPath.ends(errors())
            && !OpenPath.descends(lessWorstRow()));
  }

  private List<FoldError> errors() {
    return swayed() ? lessWorstRow() : trials.stream().map(FoldTrial::error).toList();
  }

  private List<FoldError> lessWorstRow() {
    return trials.stream().map(trial -> trial.lessWorstRow().error()).toList();
  }

  /**
   * Whether one held-out row, such as one with 99999 for an age, would make a choice that is worse
   * for all the other rows by more than their standard error, or by a share that matters.
   */
  private boolean swayed() {
    if (trials.isEmpty()) {
      return false;
    }
    List<FoldError> others = lessWorstRow();
    FoldError best = others.get(Selection.BEST.among(others));
    int byAll = Selection.BEST.among(trials.stream().map(FoldTrial::error).toList());
    return others.get(byAll).error()
        > best.error() + Math.min(best.stdError(), MATTERS * best.error());
  }

  /** A choice that time cut short counts as not converged, however well its own fit ended. */
  private CrossValidated<M> conclude() {
    List<FoldError> errors = errors();
    int chosen = errors.isEmpty() ? 0 : request.selection().among(errors);
    if (outOfTime) {
      LinearFit fit = whole.get(chosen).fit();
      Outcome cut =
          new Outcome(StopReason.TIME_BUDGET, fit.outcome().trace(), fit.outcome().resumed());
      whole.set(chosen, trainer.fitted(whole.get(chosen).regParam(), fit.with(cut)));
    }
    return new CrossValidated<>(
        request,
        paths.length,
        List.copyOf(whole),
        errors,
        chosen,
        trials.isEmpty() ? null : trials.get(chosen),
        warnings(errors));
  }

  private List<String> warnings(List<FoldError> errors) {
    List<String> warnings = new ArrayList<>();
    if (outOfTime) {
      warnings.add(
          "Time ran out when the folds had finished %d of the penalties, so the choice is not final."
              .formatted(errors.size()));
    } else if (OpenPath.stillFalling(errors) && errors.get(errors.size() - 1).regParam() > 0) {
      warnings.add(
          "The held-out error was still falling at the weakest penalty. A weaker one may predict better.");
    }
    if (swayed()) {
      warnings.add(
          "One held-out row is so far off that it alone would have chosen the penalty, so the errors leave it out. Look for an extreme value, such as a code for a gap.");
    }
    List<Float> unproven =
        errors.stream().filter(at -> !at.converged()).map(at -> (float) at.regParam()).toList();
    if (!unproven.isEmpty()) {
      warnings.add(
          "Some folds did not converge at %d of the penalties, from %s down. Their errors are those of unfinished fits."
              .formatted(unproven.size(), unproven.get(0)));
    }
    if (Arrays.stream(paths).anyMatch(path -> path != null && path.lacksClass())) {
      warnings.add(
          (request.forward()
                  ? "Some class has no rows in the first periods."
                  : "Some class has all its rows in one fold.")
              + " No model could learn it there, so the held-out error leaves them out.");
    }
    return List.copyOf(warnings);
  }
}
