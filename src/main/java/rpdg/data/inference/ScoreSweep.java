package rpdg.data.inference;

import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.OuterProducts;
import rpdg.data.sweep.Sweep;

/** The sum of the outer products of the rows' scores, as a lower triangle packed by rows. */
public record ScoreSweep(FittedModel fit) implements Sweep {
  @Override
  public int length() {
    return OuterProducts.start(fit.scoreLength());
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] triangle = new double[length()];
    OuterProducts products = new OuterProducts(fit.scoreLength(), triangle);
    FittedRows row = new FittedRows(fit, blocks.iterator());
    while (row.next()) {
      row.score();
      products.add(row.entries.variables, row.entries.values, row.entries.count, 1);
    }
    products.finish();
    return triangle;
  }
}
