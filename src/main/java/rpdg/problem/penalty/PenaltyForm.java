package rpdg.problem.penalty;

import rpdg.problem.Shape;

/**
 * A kind of penalty.
 *
 * @param name with any arguments. Checkpoints store it, so it never changes
 */
public record PenaltyForm(String name, Factory factory) {
  public static final PenaltyForm ELASTIC_NET =
      new PenaltyForm("elastic-net", (net, shape, columns) -> net);

  /** Makes the penalty of one fit. */
  public interface Factory {
    /**
     * Takes the user's weights and bounds for each place, and the layout of the places.
     *
     * @param columns the data's column at each place of an output, after the intercept's
     */
    Penalty make(ElasticNet net, Shape shape, int[] columns);
  }
}
