package rpdg.data.exact;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;
import rpdg.problem.Layout;
import rpdg.problem.loss.Expansion;

/** Tries a step: as the correction of a dual point, and as a line to move along. */
public record StepSweep(Site site, double[] step, double[] lengths) implements Sweep {
  private static final int VALUE = 0;
  private static final int INEXACT_ROWS = 1;
  private static final int GAP = 2;
  private static final int PULL = 3;
  private static final int ROOM = 4;
  private static final int BLOCKING_ROWS = 5;
  private static final int SLOPES = 6;

  /**
   * What the sweep found. The corrected slopes are the rows' own plus their change under the step.
   *
   * @param value the mean loss at the site
   * @param exact whether every row is fitted exactly there
   * @param gap bounds the value less the corrected slopes' minorant; infinity if they give none
   * @param pull that minorant's change over the step, at a fixed scale
   * @param room its derivative in Huber's scale
   * @param blocked whether the step would unsettle something that is left out
   * @param slopes the loss's derivative along the step, at each length
   */
  public record Trial(
      double value,
      boolean exact,
      double gap,
      double pull,
      double room,
      boolean blocked,
      double[] slopes) {}

  @Override
  public int length() {
    return SLOPES + lengths.length;
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    Layout layout = site.layout();
    double inScale = layout.scale() ? step[layout.scaleIndex()] : 0;
    double[] move = new double[layout.outputs()];
    double[] felt = new double[move.length];
    double[] change = new double[move.length];
    RowWalk row = new RowWalk(site, blocks);
    Expansion loss = row.loss;
    while (row.next()) {
      row.moveOf(step, move);
      System.arraycopy(move, 0, felt, 0, move.length);
      felt[0] -= loss.slope(0) * inScale;
      loss.times(felt, change);
      sums[VALUE] += row.weight * loss.value();
      sums[INEXACT_ROWS] += loss.exact() ? 0 : 1;
      sums[GAP] += row.weight * (loss.leftOut() + loss.gap(felt, change, row.roundingOf(step)));
      for (int k = 0; k < move.length; k++) {
        sums[PULL] += row.weight * (loss.slope(k) + change[k]) * move[k];
      }
      double corrected = loss.slope(0) + change[0];
      sums[ROOM] += row.weight * (1 - corrected * corrected) / 2;
      sums[BLOCKING_ROWS] += loss.blocks(row.after(move, 1)) ? 1 : 0;
      for (int l = 0; l < lengths.length; l++) {
        double scale = site.scale() + lengths[l] * inScale;
        sums[SLOPES + l] +=
            row.weight * loss.slopeAlong(row.after(move, lengths[l]), scale, move, inScale);
      }
    }
    return sums;
  }

  /** Reads the total of all partitions. */
  public Trial read(double[] sums) {
    return new Trial(
        sums[VALUE],
        sums[INEXACT_ROWS] == 0,
        sums[GAP],
        sums[PULL],
        sums[ROOM],
        sums[BLOCKING_ROWS] > 0,
        Arrays.copyOfRange(sums, SLOPES, sums.length));
  }
}
