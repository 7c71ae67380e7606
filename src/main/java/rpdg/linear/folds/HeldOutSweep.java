package rpdg.linear.folds;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
import rpdg.data.sweep.Sweep;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;

/**
 * Scores a model on one fold's rows. Sweeps can only be added up, so each partition puts its worst
 * row into a slot of its own; then come the other rows' sum, and each class's sum and weight.
 *
 * @param classFactors what each class's weights are multiplied by; empty for no classes
 */
record HeldOutSweep(int fold, Family family, Measure measure, double[] model, double[] classFactors)
    implements Sweep {
  /** Further partitions share slots, so a few rows may count as the worst one. */
  private static final int SLOTS = 256;

  private static final int OTHERS = SLOTS;
  private static final int SUMS = OTHERS + 1;

  @Override
  public int length() {
    return SUMS + 2 * strata();
  }

  private int strata() {
    return Math.max(1, classFactors.length);
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    int slot = partition % SLOTS;
    RowError error = RowError.of(measure, family);
    double[] margins = new double[family.outputs()];
    Iterator<Block> held = blocks.stream().filter(block -> block.fold() == fold).iterator();
    for (RowCursor row = new RowCursor(held, family, model); row.next(); ) {
      for (int k = 0; k < margins.length; k++) {
        margins[k] = row.margin(k);
      }
      int stratum = classFactors.length == 0 ? 0 : (int) row.label();
      double weight = row.weight() * (classFactors.length == 0 ? 1 : classFactors[stratum]);
      double added = weight == 0 ? 0 : weight * error.at(margins, row.label());
      sums[OTHERS] += Math.min(added, sums[slot]);
      sums[slot] = Math.max(added, sums[slot]);
      sums[SUMS + stratum] += added;
      sums[SUMS + strata() + stratum] += weight;
    }
    return sums;
  }

  /** Reads the total of all partitions. */
  HeldOutSum result(double[] total) {
    double[] slots = Arrays.stream(total, 0, SLOTS).sorted().toArray();
    return new HeldOutSum(
        slots[SLOTS - 1],
        total[OTHERS] + Arrays.stream(slots, 0, SLOTS - 1).sum(),
        Arrays.copyOfRange(total, SUMS, SUMS + strata()),
        Arrays.copyOfRange(total, SUMS + strata(), length()));
  }
}
