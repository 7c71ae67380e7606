package rpdg.solver;

/** The running counts of a fit. Whatever reads rows adds to them. */
public final class Work {
  private double passes;
  private long jobs;
  private long sampledSteps;

  public void add(double passesTaken, long jobsRun) {
    passes += passesTaken;
    jobs += jobsRun;
  }

  public void addSampledStep() {
    sampledSteps++;
  }

  /** The rows read so far, over all rows. */
  public double passes() {
    return passes;
  }

  public long jobs() {
    return jobs;
  }

  public long sampledSteps() {
    return sampledSteps;
  }

  void restore(Progress earlier) {
    passes = earlier.passes();
    jobs = earlier.jobs();
    sampledSteps = earlier.sampledSteps();
  }
}
