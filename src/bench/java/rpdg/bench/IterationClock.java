package rpdg.bench;

import java.util.ArrayList;
import java.util.List;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;

/** Notes when each of MLlib's iterations ends, from the line that its optimiser, Breeze, logs. */
final class IterationClock extends AbstractAppender implements AutoCloseable {
  private static final String BREEZE = "breeze.optimize";

  private final LoggerContext logging = LoggerContext.getContext(false);
  private final List<Double> seconds = new ArrayList<>(List.of(0.0));
  private final long start;

  IterationClock() {
    super("iterations", null, null, false, Property.EMPTY_ARRAY);
    start();
    LoggerConfig breeze = new LoggerConfig(BREEZE, Level.INFO, false);
    breeze.addAppender(this, Level.INFO, null);
    logging.getConfiguration().addLogger(BREEZE, breeze);
    logging.updateLoggers();
    start = System.nanoTime();
  }

  @Override
  public void append(LogEvent event) {
    String line = event.getMessage().getFormattedMessage();
    // A failed line search counts as an iteration too.
    if (line.startsWith("Val and Grad Norm") || line.startsWith("Failure")) {
      seconds.add((System.nanoTime() - start) / 1e9);
    }
  }

  /** The seconds from this clock's making to the end of each iteration, from iteration 0. */
  List<Double> seconds() {
    return seconds;
  }

  @Override
  public void close() {
    logging.getConfiguration().removeLogger(BREEZE);
    logging.updateLoggers();
  }
}
