package rpdg.spark;

import org.jspecify.annotations.Nullable;
import rpdg.problem.loss.Labels;
import rpdg.solver.SolverOptions;

/**
 * How to read a DataFrame for training.
 *
 * @param features a column of ML vectors, or of arrays of numbers
 * @param labels the labels to accept
 * @param freeIntercept whether every model to be fitted has an intercept without bounds, which lets
 *     columns be centred
 * @param partitions how many partitions to cache; 0 chooses from the data, the cluster and the
 *     schedule
 */
public record ReadOptions(
    String features,
    String label,
    @Nullable String weight,
    @Nullable String offset,
    Labels labels,
    boolean freeIntercept,
    int partitions,
    SolverOptions.ScheduleKind schedule) {}
