package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Scales;
import rpdg.problem.loss.Family;

/** Each gathered row's smooth loss: its label, its weight, and its margins at a point. */
final class SmoothRows {
  private final Family family;
  private final int outputs;
  private final double curvature;
  private final double[] labels;
  private final double[] weights;

  /** Row by row. */
  private final double[] margins;

  /** Takes for each row the first with the same features. */
  SmoothRows(LinearSum sum, List<Block> blocks, double[] x, int[] firstEquals) {
    this.family = sum.family();
    this.outputs = family.outputs();
    this.curvature = Scales.rowCurvature(sum.coordinates());
    this.labels = new double[firstEquals.length];
    this.weights = new double[labels.length];
    this.margins = new double[labels.length * outputs];
    double[] model = sum.coordinates().toStored(x);
    double totalWeight = sum.coordinates().columns().summary().weight();
    // Rows that repeat give their weight to the first. Apart, their slopes are slow to even out.
    record Repeat(int row, double label, double offset) {}
    Map<Repeat, Integer> seen = new HashMap<>();
    RowCursor row = new RowCursor(blocks.iterator(), family, model);
    for (int i = 0; row.next(); i++) {
      labels[i] = row.label();
      Integer first = seen.putIfAbsent(new Repeat(firstEquals[i], labels[i], row.offset()), i);
      weights[first == null ? i : first] += row.weight() / totalWeight;
      for (int k = 0; k < outputs; k++) {
        margins[i * outputs + k] = row.margin(k);
      }
    }
  }

  int outputs() {
    return outputs;
  }

  /** The rows that have weight. */
  int[] members() {
    return IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
  }

  /** The weights sum to 1. */
  double weight(int i) {
    return weights[i];
  }

  double[] margins(int i) {
    return Arrays.copyOfRange(margins, i * outputs, (i + 1) * outputs);
  }

  double margin(int i, int output) {
    return margins[i * outputs + output];
  }

  /** See {@link Family#derivatives}. */
  void derivatives(int i, double[] at, double[] slopes, double[] q) {
    family.derivatives(at, labels[i], slopes, q);
  }

  /** That of a row which is not fitted yet. */
  double curvature() {
    return curvature;
  }

  /** See {@link Family#curvatureRange}. */
  double range() {
    return family.curvatureRange(1);
  }
}
