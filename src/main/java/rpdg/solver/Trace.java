package rpdg.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The progress of a fit so far, and its clock. Nothing but reports may depend on that clock. */
public final class Trace {
  private static final int FIELDS = 7;

  private final List<Progress> rows = new ArrayList<>();
  private final long started = System.nanoTime();
  private double earlierSeconds;

  /** Adds a stage's row, or replaces it if it is the last; returns the row. */
  public Progress record(
      int stage, double passes, long jobs, long sampledSteps, double objective, double gap) {
    if (!rows.isEmpty() && rows.get(rows.size() - 1).stage() == stage) {
      rows.remove(rows.size() - 1);
    }
    double seconds = earlierSeconds + (System.nanoTime() - started) / 1e9;
    Progress row = new Progress(stage, passes, jobs, sampledSteps, seconds, objective, gap);
    rows.add(row);
    return row;
  }

  public List<Progress> rows() {
    return List.copyOf(rows);
  }

  public void save(State state) {
    state.put("trace", rows.stream().flatMapToDouble(Trace::fields).toArray());
  }

  private static DoubleStream fields(Progress row) {
    return DoubleStream.of(
        row.stage(),
        row.passes(),
        (double) row.jobs(),
        (double) row.sampledSteps(),
        row.seconds(),
        row.objective(),
        row.gap());
  }

  public void restore(State state) {
    double[] all = state.array("trace");
    for (int at = 0; at < all.length; at += FIELDS) {
      double[] f = Arrays.copyOfRange(all, at, at + FIELDS);
      rows.add(new Progress((int) f[0], f[1], (long) f[2], (long) f[3], f[4], f[5], f[6]));
      earlierSeconds = f[4];
    }
  }
}
