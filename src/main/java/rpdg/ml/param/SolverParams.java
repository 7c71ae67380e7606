package rpdg.ml.param;

import java.util.List;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import rpdg.ml.compat.ParamFactory;

/**
 * How the optimum is sought. None of these changes where it lies.
 *
 * @param <E> the estimator, which the setters return
 */
public interface SolverParams<E> extends Params {
  /** The budget of passes over the data; 5,000 by default. */
  default IntParam maxIter() {
    return new IntParam(
        this, "maxIter", "the budget of passes over the data", ParamValidators.gtEq(0));
  }

  default int getMaxIter() {
    return (Integer) getOrDefault(maxIter());
  }

  default E setMaxIter(int value) {
    return Fluent.self(set(maxIter(), value));
  }

  /** The relative gap to stop at: 1e-6 unless set, or 1e-4 for hinge and quantile. */
  default DoubleParam tol() {
    return new DoubleParam(
        this,
        "tol",
        "the duality gap, relative to the objective, at which to stop",
        ParamValidators.gtEq(0));
  }

  default double getTol() {
    return (Double) getOrDefault(tol());
  }

  default E setTol(double value) {
    return Fluent.self(set(tol(), value));
  }

  /** {@code rpdg} (the default) or its full-pass baseline {@code pdg}. */
  default Param<String> method() {
    return ParamFactory.choice(
        this, "method", "sampled steps, or full passes only", List.of("rpdg", "pdg"));
  }

  default String getMethod() {
    return getOrDefault(method());
  }

  default E setMethod(String value) {
    return Fluent.self(set(method(), value));
  }

  /** {@code adaptive} (the default), or {@code paper} for the step sizes as printed. */
  default Param<String> schedule() {
    return ParamFactory.choice(
        this, "schedule", "the rule for step sizes", List.of("adaptive", "paper"));
  }

  default String getSchedule() {
    return getOrDefault(schedule());
  }

  default E setSchedule(String value) {
    return Fluent.self(set(schedule(), value));
  }

  /** {@code uniform} (the default), or {@code lipschitz} to draw steep partitions more often. */
  default Param<String> sampling() {
    return ParamFactory.choice(
        this, "sampling", "how partitions are drawn", List.of("uniform", "lipschitz"));
  }

  default String getSampling() {
    return getOrDefault(sampling());
  }

  default E setSampling(String value) {
    return Fluent.self(set(sampling(), value));
  }

  /** The partitions to cache; 0, the default, chooses from the data and the cluster. */
  default IntParam partitions() {
    return new IntParam(
        this, "partitions", "partitions to cache; 0 chooses", ParamValidators.gtEq(0));
  }

  default int getPartitions() {
    return (Integer) getOrDefault(partitions());
  }

  default E setPartitions(int value) {
    return Fluent.self(set(partitions(), value));
  }

  /** The partitions that a sampled step reads; 0, the default, chooses from the cluster. */
  default IntParam partitionsPerStep() {
    return new IntParam(
        this,
        "partitionsPerStep",
        "partitions that a sampled step reads; 0 chooses",
        ParamValidators.gtEq(0));
  }

  default int getPartitionsPerStep() {
    return (Integer) getOrDefault(partitionsPerStep());
  }

  default E setPartitionsPerStep(int value) {
    return Fluent.self(set(partitionsPerStep(), value));
  }

  /** The seed of the sampling; fixed by default. */
  default LongParam seed() {
    return new LongParam(this, "seed", "the seed of the sampling");
  }

  default long getSeed() {
    return (Long) getOrDefault(seed());
  }

  default E setSeed(long value) {
    return Fluent.self(set(seed(), value));
  }
}
