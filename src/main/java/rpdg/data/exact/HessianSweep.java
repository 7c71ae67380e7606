package rpdg.data.exact;

import java.util.Arrays;
import java.util.List;
import rpdg.data.block.Block;
import rpdg.data.sweep.Gram;
import rpdg.data.sweep.OuterProducts;
import rpdg.data.sweep.Sweep;
import rpdg.problem.loss.Expansion;

/** The mean loss, and the gradient and curvature in the subspace of all that is not left out. */
public record HessianSweep(Site site, Subspace subspace) implements Sweep {
  /** Beyond this many Gram matrices, their panels would take too much memory. */
  private static final int MOST_PANELS = 64;

  private static final int VALUE = 0;
  private static final int PARTIAL_ROWS = 1;
  private static final int INEXACT_ROWS = 2;
  private static final int IN_SCALE = 3;
  private static final int GRADIENT = 4;

  /**
   * What the sweep found.
   *
   * @param anySettled whether anything was left out
   * @param exact whether every row is fitted exactly
   * @param inScale what the derivative in Huber's scale has beyond its entry in the gradient
   * @param gross the gradient, had all its terms one sign
   */
  public record Hessian(
      double value,
      boolean anySettled,
      boolean exact,
      double inScale,
      double[] gradient,
      double[] gross,
      double[][] matrix) {}

  private List<Gram> grams() {
    int outputs = site.layout().outputs();
    return outputs == 1 ? Gram.ofOutputs(1) : Gram.ofPairs(outputs);
  }

  private int triangleStart(int gram) {
    int order = subspace.columns().length;
    return GRADIENT + 2 * subspace.size() + gram * OuterProducts.start(order);
  }

  @Override
  public int length() {
    return triangleStart(grams().size());
  }

  @Override
  public double[] run(int partition, List<Block> blocks) {
    double[] result = new double[length()];
    List<Gram> grams = grams();
    int order = subspace.columns().length;
    int[] slots = subspace.slots();
    int[] listed = new int[order];
    double[] entries = new double[order];
    OuterProducts[] products = new OuterProducts[grams.size()];
    boolean roomy = grams.size() <= MOST_PANELS;
    Arrays.setAll(products, g -> new OuterProducts(order, result, triangleStart(g), roomy));
    RowWalk row = new RowWalk(site, blocks);
    while (row.next()) {
      row.appendScale();
      int size = 0;
      for (int e = 0; e < row.size; e++) {
        if (slots[row.columns[e]] >= 0) {
          listed[size] = slots[row.columns[e]];
          entries[size++] = row.values[e];
        }
      }
      addFirstOrder(row, listed, entries, size, result);
      for (int g = 0; g < grams.size(); g++) {
        Gram gram = grams.get(g);
        double weight = row.weight * row.loss.curvature(gram.output(), gram.partner());
        if (weight > 0 || weight < 0) {
          products[g].add(listed, entries, size, weight);
        }
      }
    }
    Arrays.stream(products).forEach(OuterProducts::finish);
    return result;
  }

  private void addFirstOrder(RowWalk row, int[] listed, double[] entries, int size, double[] sums) {
    Expansion loss = row.loss;
    sums[VALUE] += row.weight * loss.value();
    sums[PARTIAL_ROWS] += loss.whole() ? 0 : 1;
    sums[INEXACT_ROWS] += loss.exact() ? 0 : 1;
    sums[IN_SCALE] += row.weight * (1 + loss.slope(0) * loss.slope(0)) / 2;
    int toGross = subspace.size();
    for (int k = 0; k < site.layout().outputs(); k++) {
      double slope = row.weight * loss.slope(k);
      int start = GRADIENT + k * subspace.columns().length;
      for (int e = 0; e < size; e++) {
        sums[start + listed[e]] += slope * entries[e];
        sums[start + toGross + listed[e]] += Math.abs(slope * entries[e]);
      }
    }
  }

  /** Reads the total of all partitions. */
  public Hessian read(double[] sums) {
    int size = subspace.size();
    int order = subspace.columns().length;
    double[][] matrix = new double[size][size];
    List<Gram> grams = grams();
    for (int g = 0; g < grams.size(); g++) {
      int first = grams.get(g).output() * order;
      int second = grams.get(g).partner() * order;
      for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
          double entry = OuterProducts.entry(sums, triangleStart(g), i, j);
          matrix[first + i][first + j] += entry;
          if (first != second) {
            matrix[second + i][second + j] += entry;
            matrix[first + i][second + j] -= entry;
            matrix[second + i][first + j] -= entry;
          }
        }
      }
    }
    return new Hessian(
        sums[VALUE],
        sums[PARTIAL_ROWS] > 0,
        sums[INEXACT_ROWS] == 0,
        sums[IN_SCALE],
        Arrays.copyOfRange(sums, GRADIENT, GRADIENT + size),
        Arrays.copyOfRange(sums, GRADIENT + size, GRADIENT + 2 * size),
        matrix);
  }
}
