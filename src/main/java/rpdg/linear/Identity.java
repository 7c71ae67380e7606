package rpdg.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import rpdg.data.ColumnStatistics;
import rpdg.linear.model.Coordinates;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.SolverOptions;

/** What a checkpoint must match, under names that users know. Budgets are left out. */
final class Identity {
  private Identity() {}

  static Map<String, String> of(
      Coordinates coordinates, SolverOptions options, int partitions, int components) {
    ColumnStatistics table = coordinates.table();
    ElasticNet regulariser = coordinates.regulariser();
    long rows = Stream.of(table.census().parts()).mapToLong(part -> part.fingerprint(false)).sum();
    Map<String, String> identity = new LinkedHashMap<>();
    identity.put("data", table.summary().rows() + " rows, hash " + Long.toHexString(rows));
    identity.put("loss", coordinates.model().family().toString());
    identity.put("intercept", String.valueOf(coordinates.shape().intercept()));
    identity.put("standardization", coordinates.model().penalty().scaling().toString());
    identity.put("L1 penalty", String.valueOf(coordinates.model().penalty().l1()));
    identity.put("L2 penalty", rounded(coordinates.model().penalty().l2()));
    double[] factors =
        Arrays.stream(table.columns()).mapToDouble(coordinates.model().penalty()::factor).toArray();
    identity.put("penalty factors", hash(factors));
    identity.put("model pulled towards", hash(regulariser.prior()));
    identity.put("bounds", hash(regulariser.lower()) + hash(regulariser.upper()));
    identity.put("method", options.method().toString());
    identity.put("schedule", options.schedule().toString());
    identity.put("sampling", options.sampling().toString());
    if (options.schedule() == SolverOptions.Schedule.PAPER) {
      identity.put("paper-steps", String.valueOf(options.paper().steps()));
      identity.put("paper-iterate", options.paper().iterate().toString());
    }
    identity.put("tol", String.valueOf(options.tolerance()));
    identity.put("seed", String.valueOf(options.seed()));
    identity.put("partitions", String.valueOf(partitions));
    identity.put("components (partitions-per-step)", String.valueOf(components));
    return identity;
  }

  /** For a number that may come from a sum over the data, whose last bits vary by processor. */
  private static String rounded(double value) {
    return String.valueOf((float) value);
  }

  private static String hash(double[] values) {
    long hash = 0;
    for (double value : values) {
      hash = Long.rotateLeft(hash ^ Double.doubleToLongBits(value), 29) * 0x9E3779B97F4A7C15L;
    }
    return Long.toHexString(hash);
  }
}
