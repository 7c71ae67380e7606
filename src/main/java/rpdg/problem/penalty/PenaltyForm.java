package rpdg.problem.penalty;

import rpdg.problem.Layout;

/**
 * A kind of penalty.
 *
 * @param name with any arguments. Checkpoints store it, so it never changes
 */
public record PenaltyForm(String name, Factory factory) {
  public static final PenaltyForm ELASTIC_NET =
      new PenaltyForm("elastic-net", (net, layout, columns) -> net);

  /** Makes the penalty of one fit. */
  public interface Factory {
    /**
     * Takes the user's weights and bounds for each parameter, and the layout of the parameters.
     *
     * @param columns the data's column at each parameter of an output, after the intercept's
     */
    Penalty make(ElasticNet net, Layout layout, int[] columns);
  }
}
