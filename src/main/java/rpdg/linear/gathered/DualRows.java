package rpdg.linear.gathered;

import java.util.Arrays;
import rpdg.data.GatheredRows;
import rpdg.data.block.Interleaving;
import rpdg.data.block.RunRow;
import rpdg.data.block.SparseLines;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Layout;

/**
 * The step that a ridge takes from a point when the rows' weighted slopes change by t:
 *
 * <pre>step = -(gradient + sum of t_i a_i) / ridge</pre>
 *
 * <p>A row's margin under that step, and a change of its t, each cost only its entries, though the
 * columns count as centred. Columns are scaled so that all have one ridge, and rows a length near
 * 1. Under several outputs, t has an entry for each. A free intercept gets a ridge of its own,
 * which holds it to the point.
 */
final class DualRows {
  private final Layout layout;
  private final SparseLines rows;
  private final double[] units;
  private final double[] centres;
  private final double inverseRidge;
  private final int[] firstEquals;

  /** Each row's product with the centres. */
  private final double[] onCentres;

  private final double centresLength;
  private final double[] stiffness;

  /** The step if the columns were not centred, with the outputs interleaved. */
  private final double[] raw;

  /** For each output, that step's product with the centres. */
  private final double[] rawOnCentres;

  /** For each output, the multiple of the centres that completes the step. */
  private final double[] ofCentres;

  /** For each output, the intercept's step, and the step that its ridge holds it to. */
  private final double[] intercepts;

  private final double[] held;

  /** One over the intercept's ridge; 0 without an intercept. */
  private double interceptStiffness;

  private final RunRow runs;
  private final double[] factors;

  /** All 0 between uses. */
  private final double[] spread;

  DualRows(LinearSum sum, GatheredRows data) {
    this.layout = sum.layout();
    double[] ridge = sum.penalty().ridge().weights();
    this.inverseRidge = Arrays.stream(sum.reaches()).sum();
    this.units = new double[layout.stride()];
    Arrays.setAll(units, j -> Math.sqrt(ridge[j]) * Math.sqrt(inverseRidge));
    units[0] = Double.POSITIVE_INFINITY;
    this.rows = data.byRow(units);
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
    this.raw = new double[layout.dimension()];
    this.rawOnCentres = new double[layout.outputs()];
    this.ofCentres = new double[layout.outputs()];
    this.intercepts = new double[layout.outputs()];
    this.held = new double[layout.outputs()];
    this.runs = new RunRow(layout.outputs());
    this.factors = new double[layout.outputs()];
    this.spread = new double[units.length];
    // Weak beside all rows together, so that an iteration nearly settles the intercept, yet too
    // strong
    // for one row to upset.
    setInterceptStiffness(inverseRidge / Math.sqrt(sum.rows()));
  }

  /**
   * Whether the rows are nearly orthogonal under the ridge, which is what makes steps on single
   * rows converge. That takes as many columns as rows, counting only those of much the same weight.
   */
  static boolean nearlyOrthogonal(LinearSum sum) {
    double[] reaches = sum.reaches();
    double total = Arrays.stream(reaches).sum();
    return Arrays.stream(reaches).map(reach -> Math.pow(reach / total, 2)).sum() * sum.rows() <= 1;
  }

  /** From the product of two stored rows, how far the margin of one falls with the other's t. */
  private double centred(double product, int row, int other) {
    return inverseRidge * (product - onCentres[row] - onCentres[other] + centresLength);
  }

  double interceptStiffness() {
    return interceptStiffness;
  }

  void setInterceptStiffness(double value) {
    interceptStiffness = layout.intercept() ? value : 0;
  }

  /** Begins at a point's gradient, with every t at 0. */
  void start(double[] gradient) {
    Arrays.fill(rawOnCentres, 0);
    Arrays.fill(ofCentres, 0);
    Arrays.fill(held, 0);
    Arrays.setAll(intercepts, k -> -interceptStiffness * gradient[k * units.length]);
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < held.length; k++, at++) {
        raw[at] = -inverseRidge * gradient[k * units.length + j] / units[j];
        rawOnCentres[k] += raw[at] * centres[j];
      }
    }
  }

  /**
   * Moves what holds each intercept a share of the way to it, as the method of multipliers does.
   */
  void releaseIntercepts(double share) {
    for (int k = 0; k < held.length; k++) {
      double change = share * (intercepts[k] - held[k]);
      held[k] += change;
      intercepts[k] += change;
    }
  }

  /** See {@link SparseLines#firstEquals}. */
  int[] firstEquals() {
    return firstEquals;
  }

  int entries(int row) {
    return rows.entries(row);
  }

  /** Columns are numbered by their frequency. */
  int rarestColumn(int row) {
    return rows.lastIndex(row);
  }

  /** How far a row's margin falls when its own t rises by 1, leaving out the intercept. */
  double stiffness(int row) {
    return stiffness[row];
  }

  /** The same for every pair of some rows, as a square matrix. */
  double[] stiffness(int[] some) {
    int n = some.length;
    double[] matrix = new double[n * n];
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

  /** Sets what the step does to each of a row's margins. */
  void marginChanges(int row, double[] changes) {
    if (changes.length == 1) {
      changes[0] = rows.dot(row, raw);
    } else {
      rows.load(row, runs);
      runs.multiply(raw, changes);
    }
    for (int k = 0; k < changes.length; k++) {
      changes[k] +=
          intercepts[k] + ofCentres[k] * (onCentres[row] - centresLength) - rawOnCentres[k];
    }
  }

  /** Adds to a row's t. */
  void add(int row, double[] changes) {
    for (int k = 0; k < changes.length; k++) {
      factors[k] = -inverseRidge * changes[k];
      rawOnCentres[k] += factors[k] * onCentres[row];
      ofCentres[k] -= factors[k];
      intercepts[k] -= interceptStiffness * changes[k];
    }
    if (changes.length > 1) {
      rows.load(row, runs);
      runs.addTo(factors, raw);
    } else if (factors[0] != 0) {
      rows.addTo(row, factors[0], raw);
    }
  }

  /** Half the step's squared length in the ridge. */
  double size() {
    double squares = 0;
    for (int j = 0, at = 0; j < units.length; j++) {
      for (int k = 0; k < ofCentres.length; k++, at++) {
        double entry = raw[at] + ofCentres[k] * centres[j];
        squares += entry * entry;
      }
    }
    double own = layout.intercept() ? Vectors.dot(intercepts, intercepts) / interceptStiffness : 0;
    return (squares / inverseRidge + own) / 2;
  }

  /** In the solver's coordinates. */
  double[] step() {
    double[] step = Interleaving.separate(raw, layout.outputs());
    for (int k = 0, at = 0; k < ofCentres.length; k++) {
      for (int j = 0; j < units.length; j++, at++) {
        step[at] = (step[at] + ofCentres[k] * centres[j]) / units[j];
      }
      step[k * units.length] = intercepts[k];
    }
    layout.removeMeanOverOutputs(step);
    return step;
  }
}
