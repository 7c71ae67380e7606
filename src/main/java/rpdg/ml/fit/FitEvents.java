package rpdg.ml.fit;

import rpdg.solver.Progress;

/** What a running fit reports, in the solver's terms. */
public interface FitEvents {
  void progress(double regParam, Progress progress);

  /** Says what is being done now, in a short phrase. */
  void status(String text);

  void note(String note);

  void warn(String warning);
}
