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
}
