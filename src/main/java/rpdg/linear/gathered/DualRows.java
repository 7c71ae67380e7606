package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.data.block.Block;
import rpdg.data.block.SparseLayouts;
import rpdg.data.block.SparseLines;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;

/**
 * The step that a ridge takes from an anchor when the rows' weighted slopes change by t:
 *
 * <pre>step = -(gradient + sum of t_i a_i) / ridge</pre>
 *
 * <p>A row's margin under that step, and a change of its t, each cost only its entries, though the
 * columns count as centred. Columns are scaled so that all have one ridge, and rows a length near
 * 1.
 */
final class DualRows {
  private final SparseLines rows;
  private final double[] units;
  private final double[] centres;
  private final double inverseRidge;
  private final int[] firstEquals;

  /** Each row's product with the centres. */
  private final double[] onCentres;

  private final double centresLength;
  private final double[] stiffness;

  /** The step if the columns were not centred, and its product with the centres. */
  private final double[] raw;

  private double rawOnCentres;

  /** The multiple of the centres that completes the step. */
  private double ofCentres;

  DualRows(LinearSum sum, List<Block> blocks) {
    double[] ridge = sum.penalty().ridge().weights();
    this.inverseRidge = Arrays.stream(reaches(sum)).sum();
    this.units = new double[ridge.length];
    Arrays.setAll(units, j -> Math.sqrt(ridge[j]) * Math.sqrt(inverseRidge));
    // A free intercept is held to the anchor by a ridge of its own: weak beside all rows together,
    // so that a stage nearly settles it, yet too strong for one row to upset.
    units[0] = sum.shape().intercept() ? Math.pow(sum.rows(), 0.25) : Double.POSITIVE_INFINITY;
    this.rows = SparseLayouts.byRow(blocks, units);
    this.firstEquals = rows.firstEquals();
    this.centres = new double[units.length];
    Arrays.setAll(centres, j -> sum.coordinates().centres()[j] / units[j]);
    this.centresLength = Vectors.dot(centres, centres);
    this.onCentres = new double[rows.count()];
    Arrays.setAll(onCentres, i -> rows.dot(i, centres));
    double[] ones = new double[units.length];
    Arrays.fill(ones, 1);
    this.stiffness = new double[rows.count()];
    Arrays.setAll(stiffness, i -> Math.max(0, centred(rows.squaresDot(i, ones), i, i)));
    this.raw = new double[units.length];
  }

  /**
   * Whether the rows are nearly orthogonal under the ridge, which is what makes steps on single
   * rows converge. That takes as many columns as rows, counting only those of much the same weight.
   */
  static boolean nearlyOrthogonal(LinearSum sum) {
    double[] reaches = reaches(sum);
    double total = Arrays.stream(reaches).sum();
    return Arrays.stream(reaches).map(reach -> Math.pow(reach / total, 2)).sum() * sum.rows() <= 1;
  }

  /** Each column's variance over its ridge. */
  private static double[] reaches(LinearSum sum) {
    double[] ridge = sum.penalty().ridge().weights();
    return IntStream.range(1, ridge.length)
        .mapToDouble(j -> sum.scales().variances()[j] / ridge[j])
        .toArray();
  }

  /** From the product of two stored rows, how far the margin of one falls with the other's t. */
  private double centred(double product, int row, int other) {
    return inverseRidge * (product - onCentres[row] - onCentres[other] + centresLength);
  }

  /** Begins at an anchor's gradient, with every t at 0. */
  void start(double[] gradient) {
    Arrays.setAll(raw, j -> -inverseRidge * gradient[j] / units[j]);
    rawOnCentres = Vectors.dot(raw, centres);
    ofCentres = 0;
  }

  /** See {@link SparseLines#firstEquals}. */
  int[] firstEquals() {
    return firstEquals;
  }

  int entries(int row) {
    return rows.entries(row);
  }

  /** How far a row's margin falls when its own t rises by 1. */
  double stiffness(int row) {
    return stiffness[row];
  }

  /** The same for every pair of some rows, as a square matrix. */
  double[] stiffness(int[] some) {
    int n = some.length;
    double[] matrix = new double[n * n];
    double[] spread = new double[units.length];
    for (int a = 0; a < n; a++) {
      rows.addTo(some[a], 1, spread);
      for (int b = 0; b <= a; b++) {
        matrix[a * n + b] = centred(rows.dot(some[b], spread), some[a], some[b]);
        matrix[b * n + a] = matrix[a * n + b];
      }
      rows.addTo(some[a], -1, spread);
    }
    return matrix;
  }

  double marginChange(int row) {
    return rows.dot(row, raw) - rawOnCentres + ofCentres * (onCentres[row] - centresLength);
  }

  /** Adds to a row's t. */
  void add(int row, double change) {
    double factor = inverseRidge * change;
    if (factor != 0) {
      rows.addTo(row, -factor, raw);
      rawOnCentres -= factor * onCentres[row];
      ofCentres += factor;
    }
  }

  /** Half the step's squared length in the ridge. */
  double size() {
    double[] step = Vectors.plus(raw, ofCentres, centres);
    return Vectors.dot(step, step) / inverseRidge / 2;
  }

  /** In the solver's coordinates. */
  double[] step() {
    double[] step = Vectors.plus(raw, ofCentres, centres);
    Arrays.setAll(step, j -> step[j] / units[j]);
    return step;
  }
}
