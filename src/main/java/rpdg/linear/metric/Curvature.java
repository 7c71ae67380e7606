package rpdg.linear.metric;

/**
 * The loss's second derivatives at a point, as far as the metric uses them.
 *
 * @param head the places that a dense block covers: ascending, from the intercept's
 * @param blocks a full row-major block for each output, or a single one whose head runs through all
 *     outputs
 * @param diagonal the diagonal over all places
 */
public record Curvature(int[] head, double[][] blocks, double[] diagonal) {
  /** The most places in an output's dense block, unless a slow fit widens it. */
  public static final int MAX_HEAD = 1024;
}
