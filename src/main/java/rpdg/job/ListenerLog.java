package rpdg.job;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.apache.spark.SparkConf;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import rpdg.ml.FitListener;
import rpdg.ml.FitSummary;
import rpdg.option.Options;

/** Passes what a run has to say to a program's listener and to Spark's log, without secrets. */
final class ListenerLog implements RunLog {
  private static final Logger LOG = LoggerFactory.getLogger("rpdg.ml.RpdgFormula");

  private final FitListener listener;
  private final Secrets secrets = new Secrets();
  private final Set<String> warnings = new CopyOnWriteArraySet<>();

  ListenerLog(FitListener listener, Options options, SparkConf settings) {
    this.listener = listener;
    secrets.learn(OptionReader.arguments(options));
    secrets.learn(settings);
  }

  @Override
  public void onStage(double regParam, FitSummary.Stage stage) {
    listener.onStage(regParam, stage);
  }

  @Override
  public void status(String text) {
    listener.onStatus(text);
  }

  @Override
  public void note(String text) {
    LOG.info(hide(text));
    listener.onNote(hide(text));
  }

  @Override
  public void warn(String warning) {
    if (warnings.add(hide(warning))) {
      listener.onWarning(hide(warning));
    }
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public String hide(String text) {
    return secrets.hide(text);
  }
}
