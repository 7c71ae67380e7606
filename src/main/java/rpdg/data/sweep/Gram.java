package rpdg.data.sweep;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.problem.loss.Family;

/**
 * One Gram matrix of a curvature. Its rows are weighted by an output's own curvature or, if the
 * partner is another output, by the {@linkplain Family#ties tie} between the two.
 */
public record Gram(int output, int partner) implements Serializable {
  /** One for each output. */
  public static List<Gram> ofOutputs(int outputs) {
    return IntStream.range(0, outputs).mapToObj(k -> new Gram(k, k)).toList();
  }

  /** One for each pair of outputs. */
  public static List<Gram> ofPairs(int outputs) {
    return IntStream.range(0, outputs)
        .boxed()
        .flatMap(k -> IntStream.range(0, k).mapToObj(l -> new Gram(k, l)))
        .toList();
  }

  public boolean tie() {
    return partner != output;
  }

  /** A row's weight, from what the family gave for the output and for the partner. */
  double weight(double own, double partners) {
    return tie() ? own * partners : own;
  }
}
