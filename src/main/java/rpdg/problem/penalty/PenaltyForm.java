package rpdg.problem.penalty;

import java.util.List;
import java.util.function.BiFunction;
import rpdg.problem.Shape;

/**
 * A kind of penalty.
 *
 * @param name checkpoints store it, so it never changes
 * @param factory takes the user's weights and bounds for each place, and the layout of the places
 */
public record PenaltyForm(String name, BiFunction<ElasticNet, Shape, Penalty> factory) {
  public static final PenaltyForm ELASTIC_NET = new PenaltyForm("elastic-net", (net, shape) -> net);

  /** The catalogue. The tests of the contract and of the gap run over it. */
  public static final List<PenaltyForm> ALL = List.of(ELASTIC_NET);
}
