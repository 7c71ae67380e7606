package rpdg.linear.exact;

import java.util.List;
import rpdg.problem.Finding;
import rpdg.solver.Minimum;
import rpdg.solver.Schedule;

/** A schedule whose points are uncentred, and whose verdicts a {@link Verifier} has checked. */
public interface VerifiedSchedule extends Schedule {
  /** What the user should know about a fit that has ended. */
  List<Finding> findings(Minimum minimum);
}
