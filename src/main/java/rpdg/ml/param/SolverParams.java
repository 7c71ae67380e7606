package rpdg.ml.param;

import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.IntParam;
import org.apache.spark.ml.param.LongParam;
import org.apache.spark.ml.param.Param;
import rpdg.ml.compat.ParamFactory;
import rpdg.option.SolverEntries;

/**
 * How the optimum is sought. None of these changes where it lies.
 *
 * @param <E> the estimator, which the setters return
 */
public interface SolverParams<E> extends TableParams<E> {
  default IntParam maxIter() {
    return (IntParam) ParamFactory.of(this, SolverEntries.MAX_PASSES);
  }

  default int getMaxIter() {
    return value(SolverEntries.MAX_PASSES);
  }

  default E setMaxIter(int value) {
    return with(SolverEntries.MAX_PASSES, value);
  }

  default DoubleParam tol() {
    return (DoubleParam) ParamFactory.of(this, SolverEntries.TOL);
  }

  default double getTol() {
    return value(SolverEntries.TOL);
  }

  default E setTol(double value) {
    return with(SolverEntries.TOL, value);
  }

  default Param<String> method() {
    return ParamFactory.text(this, SolverEntries.METHOD);
  }

  default String getMethod() {
    return value(SolverEntries.METHOD);
  }

  default E setMethod(String value) {
    return with(SolverEntries.METHOD, value);
  }

  default Param<String> schedule() {
    return ParamFactory.text(this, SolverEntries.SCHEDULE);
  }

  default String getSchedule() {
    return value(SolverEntries.SCHEDULE);
  }

  default E setSchedule(String value) {
    return with(SolverEntries.SCHEDULE, value);
  }

  default Param<String> sampling() {
    return ParamFactory.text(this, SolverEntries.SAMPLING);
  }

  default String getSampling() {
    return value(SolverEntries.SAMPLING);
  }

  default E setSampling(String value) {
    return with(SolverEntries.SAMPLING, value);
  }

  default IntParam partitions() {
    return (IntParam) ParamFactory.of(this, SolverEntries.PARTITIONS);
  }

  default int getPartitions() {
    return value(SolverEntries.PARTITIONS);
  }

  default E setPartitions(int value) {
    return with(SolverEntries.PARTITIONS, value);
  }

  default IntParam partitionsPerStep() {
    return (IntParam) ParamFactory.of(this, SolverEntries.PARTITIONS_PER_STEP);
  }

  default int getPartitionsPerStep() {
    return value(SolverEntries.PARTITIONS_PER_STEP);
  }

  default E setPartitionsPerStep(int value) {
    return with(SolverEntries.PARTITIONS_PER_STEP, value);
  }

  default LongParam seed() {
    return (LongParam) ParamFactory.of(this, SolverEntries.SEED);
  }

  default long getSeed() {
    return value(SolverEntries.SEED);
  }

  default E setSeed(long value) {
    return with(SolverEntries.SEED, value);
  }
}
