package rpdg.job;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import rpdg.job.auto.Decision;
import rpdg.ml.fit.Trainer;

/**
 * What a run of train or retrain is asked for.
 *
 * @param regParams gives the penalties to fit, the strongest first, once the rows are cached. With
 *     folds it may give none, and the held-out errors then make the path
 * @param folds null without cross-validation
 * @param validation the path of labelled rows to measure on
 * @param validationFraction the share of the input to set aside if there is no such path; 0 for
 *     none
 * @param checkpoint the folder of checkpoints, as the user wrote it
 * @param timeBudget in seconds from when the input is opened; infinite for none
 * @param recorded the options by name, for the summary and the report
 * @param choices those of the options that --auto gave
 */
public record TrainingOptions(
    FitRequest fit,
    Function<Trainer<?>, double[]> regParams,
    @Nullable FoldOptions folds,
    InferenceOptions inference,
    @Nullable String validation,
    double validationFraction,
    boolean shrinkToStart,
    @Nullable String checkpoint,
    int checkpointEvery,
    double timeBudget,
    Map<String, Object> recorded,
    List<Decision> choices) {
  /** The same options, of which --auto took some of the time to choose these. */
  public TrainingOptions chosen(List<Decision> made, double seconds) {
    return new TrainingOptions(
        fit,
        regParams,
        folds,
        inference,
        validation,
        validationFraction,
        shrinkToStart,
        checkpoint,
        checkpointEvery,
        timeBudget - seconds,
        recorded,
        made);
  }
}
