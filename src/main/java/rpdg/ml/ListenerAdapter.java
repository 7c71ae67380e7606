package rpdg.ml;

import java.io.Serializable;
import org.apache.spark.ml.param.Params;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import rpdg.Internal;
import rpdg.ml.fit.FitEvents;
import rpdg.solver.Progress;

/** Passes an estimator's events to its listener and the log. Serialisation drops the listener. */
@Internal
public final class ListenerAdapter implements FitEvents, Serializable {
  private static final long serialVersionUID = 1;

  private final Params estimator;
  transient @Nullable FitListener listener;

  ListenerAdapter(Params estimator) {
    this.estimator = estimator;
  }

  @Override
  public void progress(double regParam, Progress progress) {
    if (listener != null) {
      listener.onStage(regParam, FitSummary.stage(progress));
    }
  }

  @Override
  public void status(String text) {
    if (listener != null) {
      listener.onStatus(text);
    }
  }

  @Override
  public void note(String note) {
    LoggerFactory.getLogger(estimator.getClass()).info("{}: {}", estimator.uid(), note);
    if (listener != null) {
      listener.onNote(note);
    }
  }

  @Override
  public void warn(String warning) {
    LoggerFactory.getLogger(estimator.getClass()).warn("{}: {}", estimator.uid(), warning);
    if (listener != null) {
      listener.onWarning(warning);
    }
  }
}
