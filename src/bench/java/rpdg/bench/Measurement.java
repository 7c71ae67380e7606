package rpdg.bench;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One workload's results. Whatever was not run is null.
 *
 * @param share of the data's rows; 1 except in a trial of the benchmark itself
 * @param single for a path, the fit of its weakest penalty alone
 */
record Measurement(
    Workload workload,
    double share,
    OurFit ours,
    @Nullable OurFit pdg,
    @Nullable OurFit single,
    @Nullable Peers peers) {

  /** The ending is the stop reason, and any other doubt about the fit. */
  record OurFit(
      double seconds, double passes, long sampledSteps, double objective, String ending) {}

  record PeerFit(String solver, double seconds, double objective) {}

  /**
   * @param run in which these were measured
   * @param mllibDefaults null where MLlib refuses the workload
   * @param mllibAccurate MLlib's first iteration that is accurate, else its last
   */
  record Peers(
      String run,
      @Nullable PeerFit mllibDefaults,
      @Nullable PeerFit mllibAccurate,
      @Nullable PeerSearch singleMachine) {
    @Nullable PeerFit fastest() {
      return singleMachine == null ? null : singleMachine.best;
    }
  }

  /**
   * @param best the fastest fit that is accurate, else the nearest; null where none ended
   * @param cap the seconds that each fit had
   * @param failed the solvers that crashed
   */
  record PeerSearch(@Nullable PeerFit best, double cap, List<String> failed) {}

  /** The least objective that any contestant reached. */
  double best() {
    return peers == null
        ? ours.objective
        : Stream.of(peers.mllibDefaults, peers.mllibAccurate, peers.fastest())
            .filter(Objects::nonNull)
            .mapToDouble(PeerFit::objective)
            .reduce(ours.objective, Math::min);
  }

  double error(double objective) {
    return objective / best() - 1;
  }

  /** Measured from our objective, which is above the optimum, so any doubt favours the peer. */
  boolean accurate(PeerFit peer) {
    return peer.objective <= ours.objective * (1 + workload.accuracy());
  }
}
