package rpdg.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fit between two stages, in the solver's own coordinates.
 *
 * @param best the best point so far
 * @param trace the stages so far; the last has the counts
 * @param state the schedule's variables; null where they are of no use, so it starts from the point
 */
public record Snapshot(double[] best, List<Progress> trace, @Nullable State state) {}
