package rpdg.solver.metric;

/**
 * The loss's second derivatives at a point, as far as the metric uses them.
 *
 * @param head how many of each output's first places its dense block covers
 * @param blocks a full row-major block for each output
 * @param diagonal the exact diagonal over all places
 */
public record Curvature(int head, double[][] blocks, double[] diagonal) {}
