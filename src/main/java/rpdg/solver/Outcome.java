package rpdg.solver;

import java.io.Serializable;
import java.util.List;

/**
 * How a fit went.
 *
 * @param trace a row for each stage; the last describes the result
 * @param resumed whether it continued from a checkpoint
 */
public record Outcome(StopReason stopReason, List<Progress> trace, boolean resumed)
    implements Serializable {

  public Progress last() {
    return trace.get(trace.size() - 1);
  }

  /** The share of the objective's fall, from 0 to 1, that came in stages of sampled steps. */
  public double sampledShare() {
    double least = trace.get(0).objective();
    double sampled = 0;
    for (int i = 1; i < trace.size(); i++) {
      double fall = Math.max(0, least - trace.get(i).objective());
      sampled += trace.get(i).sampledSteps() > trace.get(i - 1).sampledSteps() ? fall : 0;
      least -= fall;
    }
    return sampled > 0 ? Math.min(1, sampled / (trace.get(0).objective() - least)) : 0;
  }
}
