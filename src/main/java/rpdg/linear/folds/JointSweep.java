package rpdg.linear.folds;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/** Several sweeps on one read of the blocks. Their results follow each other. */
record JointSweep(List<Sweep> sweeps) implements Sweep {
  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] results = new double[length()];
    int at = 0;
    for (Sweep sweep : sweeps) {
      System.arraycopy(sweep.run(partition, blocks), 0, results, at, sweep.length());
      at += sweep.length();
    }
    return results;
  }

  @Override
  public int length() {
    return sweeps.stream().mapToInt(Sweep::length).sum();
  }
}
