package rpdg.testing.fault;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;

/** Announces the solver's jobs to {@link Faults}, as events such as "job GradientSweep". */
public final class JobEvents extends SparkListener {
  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted submitted) {
    String name = submitted.stageInfo().name();
    if (name.startsWith("rpdg ")) {
      try {
        Faults.announce(name.replaceFirst("rpdg", "job"));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
