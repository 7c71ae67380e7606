package rpdg.data.inference;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.OuterProducts;
import rpdg.data.sweep.Sweep;

/** The sum of the outer products of the rows' scores, and then the sums of their influence. */
public record ScoreSweep(FittedModel fit) implements Sweep {
  @Override
  public int length() {
    return fit.triangleLength() + fit.knownInfluence().length();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    OuterProducts products = new OuterProducts(fit.scoreLength(), sums);
    Influence.LeverageSampler sampler = fit.knownInfluence().new LeverageSampler();
    Influence.UnitSums units = fit.knownInfluence().new UnitSums(sums, fit.triangleLength());
    KeyedVectors.SumSink alone =
        (key, indices, values, count) -> {
          units.addRow(indices, values, count);
          units.endUnit();
        };
    FittedRows row = new FittedRows(fit, blocks.iterator());
    while (row.next()) {
      sampler.offer(0, row, alone);
      row.score();
      products.add(row.entries.variables, row.entries.values, row.entries.count, 1);
    }
    products.finish();
    return sums;
  }
}
