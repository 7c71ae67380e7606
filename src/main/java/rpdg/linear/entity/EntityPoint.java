package rpdg.linear.entity;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.entity.Elimination;
import rpdg.data.entity.EntityBlock;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.NormalEquations;
import rpdg.data.entity.Shards;
import rpdg.data.entity.Shards.Extended;
import rpdg.linalg.Kernels;
import rpdg.problem.loss.Loss;

/**
 * A value of the driver's vector, and what one pass found there. The executors keep each row's
 * derivatives until it is closed.
 *
 * @param strengths the ridge on each effect, on the scale of the sum of the rows' losses
 */
public record EntityPoint(
    EntityData data,
    Loss loss,
    double[] x,
    double[] strengths,
    Shards<Extended<EntityBlock, Elimination>> rows,
    NormalEquations sums)
    implements AutoCloseable {
  static EntityPoint at(EntityData data, Loss loss, double[] x, double[] strengths) {
    Shards<Extended<EntityBlock, Elimination>> rows =
        data.blocks().extend(block -> new Elimination(block, loss, x, strengths));
    try {
      NormalEquations sums =
          rows.reduce(
              NormalEquations::of, NormalEquations::plus, NormalEquations.bytes(data.layout()));
      return new EntityPoint(data, loss, x, strengths, rows, sums);
    } catch (RuntimeException | Error failure) {
      rows.close();
      throw failure;
    }
  }

  /** An effect's strength times the sum of its squares. */
  double energy(int effect) {
    EntityLayout layout = data.layout();
    EntityLayout.Effect own = layout.effects().get(effect);
    int from = layout.head() + own.start();
    return strengths[effect]
        * (effect < layout.localWidth()
            ? sums.localSquares[effect]
            : Kernels.BEST.dot(x, from, x, from, own.size()));
  }

  /** The sum of the rows' losses and of the effects' penalties. */
  double value() {
    return sums.loss + IntStream.range(0, strengths.length).mapToDouble(this::energy).sum() / 2;
  }

  /** The ridge on each place in the tail. */
  double[] tailRidge() {
    EntityLayout layout = data.layout();
    double[] ridge = new double[layout.tail()];
    for (int k = layout.localWidth(); k < strengths.length; k++) {
      Arrays.fill(
          ridge, layout.effects().get(k).start(), layout.effects().get(k).end(), strengths[k]);
    }
    return ridge;
  }

  /** The tail of a vector like the driver's. */
  double[] tailOf(double[] vector) {
    return Arrays.copyOfRange(vector, data.layout().head(), x.length);
  }

  @Override
  public void close() {
    rows.close();
  }
}
