package rpdg.job;

import java.util.List;
import rpdg.job.input.Table;
import rpdg.ml.FitListener;

/** Where a run tells its user what is going on. */
public interface RunLog extends FitListener {
  /** Says what the run is doing now. The next message replaces it. */
  void status(String text);

  void note(String text);

  /** Shows a warning once, and keeps it. */
  void warn(String warning);

  /** The warnings so far, for the summary and the report. */
  List<String> warnings();

  /** A text without the secrets in it, fit to be stored. */
  String hide(String text);

  @Override
  default void onStatus(String text) {
    status(text);
  }

  @Override
  default void onNote(String note) {
    note(note);
  }

  @Override
  default void onWarning(String warning) {
    warn(warning);
  }

  /** Says which version of each Delta table an input reads. */
  default void noteVersions(Table input) {
    input
        .versions()
        .forEach((table, version) -> note("Reading version " + version + " of " + table + "."));
  }
}
