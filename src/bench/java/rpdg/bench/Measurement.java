package rpdg.bench;

import org.jspecify.annotations.Nullable;

/**
 * One workload's results, all from one JVM. Errors are relative to the least objective that any
 * contestant reached.
 *
 * @param mllib with just the iterations that reach the accuracy, or with the cap
 */
record Measurement(
    String workload,
    double objective,
    Run rpdg,
    Run pdg,
    Run mllib,
    Run mllibDefaults,
    SingleMachine.@Nullable Result liblinear) {

  /** One contestant. For MLlib, the passes are its iterations. */
  record Run(double seconds, double passes, long jobs, long sampledSteps, double error) {}

  double speedUp() {
    return mllib.seconds / rpdg.seconds;
  }
}
