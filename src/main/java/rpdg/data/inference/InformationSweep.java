package rpdg.data.inference;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.OuterProducts;
import rpdg.data.sweep.Sweep;

/** The expected curvature of the weighted loss, its gradient, and the measures of fit. */
public record InformationSweep(FittedModel fit) implements Sweep {
  private static final int DEVIANCE = 0;
  private static final int PEARSON = 1;
  private static final int GRADIENT = 2;

  /**
   * What the sweep found.
   *
   * @param triangle starts with the lower triangle of the expected curvature, packed by rows
   * @param pearson the weighted sum of squared residuals, each over its variance function
   */
  public record InformationSums(
      double[] triangle, double[] gradient, double deviance, double pearson) {}

  private int triangleLength() {
    return OuterProducts.start(fit.regressors().size());
  }

  @Override
  public int length() {
    return triangleLength() + GRADIENT + fit.regressors().size();
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] sums = new double[length()];
    int at = triangleLength();
    Likelihood likelihood = fit.likelihood();
    OuterProducts products = new OuterProducts(fit.regressors().size(), sums);
    FittedRows row = new FittedRows(fit, blocks.iterator());
    Regressors.RegressorRow entries = row.entries;
    while (row.next()) {
      double information = likelihood.glm().information(row.margin);
      double slope = likelihood.loss().slope(row.margin, row.label);
      products.add(entries.variables, entries.values, entries.count, row.weight * information);
      for (int e = 0; e < entries.count; e++) {
        sums[at + GRADIENT + entries.variables[e]] += row.weight * slope * entries.values[e];
      }
      sums[at + DEVIANCE] += 2 * row.weight * likelihood.loss().value(row.margin, row.label);
      sums[at + PEARSON] += information > 0 ? row.weight * slope * (slope / information) : 0;
    }
    products.finish();
    return sums;
  }

  /** Reads the total of all partitions. */
  public InformationSums read(double[] sums) {
    int at = triangleLength();
    return new InformationSums(
        sums,
        Arrays.copyOfRange(sums, at + GRADIENT, sums.length),
        sums[at + DEVIANCE],
        sums[at + PEARSON]);
  }
}
