package rpdg.data.entity;

import java.util.Arrays;

/**
 * Makes a dual point of Newton's step. A row whose margin the step moves by d gets the dual
 * variable {@code u = slope + curvature d}. While d is well within the loss's range, the line of
 * slope u that supports the loss lies within {@code curvature d^2} of it at the margin, and half
 * that for a quadratic. Any other row keeps its slope.
 *
 * @param step of the driver's vector, as a bundle of one
 */
public record DualPointSweep(Bundle step)
    implements Shards.ShardStep<Shards.Extended<EntityBlock, Elimination>, double[]> {
  // The result is the sum of the rows times their dual variables, and then these.

  /**
   * The rows' distances from their lines, and the share of the gap that local random effects have.
   */
  public static final int SLACK = 0;

  /** The sum of the sizes of the local absorbed effects' gradients, which rounding leaves. */
  public static final int RESIDUE = 1;

  /** The rows that keep their slopes. */
  public static final int FAR = 2;

  public static final int SUMS = 3;

  @Override
  public double[] apply(Shards.Extended<EntityBlock, Elimination> shard) {
    EntityBlock rows = shard.base();
    Elimination at = shard.added();
    int size = rows.head + rows.tail;
    double[] sums = new double[size + SUMS];
    double near = at.loss.curvatureRange() / 4;
    double share = Double.isInfinite(near) ? 0.5 : 1;
    Projection projection = new Projection(rows, at, 1);
    double[] own = new double[rows.local];
    for (int run = 0; run < rows.runCount(); run++) {
      projection.of(run, step);
      Arrays.fill(own, 0);
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        double move = projection.residuals[row - rows.runs[run]];
        if (!(Math.abs(move) <= near)) {
          sums[size + FAR]++;
          move = 0;
        }
        double dual = at.slopes[row] + at.curvatures[row] * move;
        sums[size + SLACK] += share * at.curvatures[row] * move * move;
        rows.addTo(sums, row, dual);
        for (int k = 0; k < own.length; k++) {
          own[k] += dual * rows.multiplier(row, k);
        }
      }
      for (int k = 0; k < own.length; k++) {
        double gradient = own[k] + at.strengths[k] * at.effects[run * rows.local + k];
        if (at.strengths[k] > 0) {
          sums[size + SLACK] += gradient * gradient / (2 * at.strengths[k]);
        } else {
          sums[size + RESIDUE] += Math.abs(gradient);
        }
      }
    }
    return sums;
  }
}
