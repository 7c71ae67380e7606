package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.GatheredRows;
import rpdg.data.block.SparseLines;
import rpdg.linalg.Vectors;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;

/**
 * The quadratic model of the smooth part, on the parameters that a step may move. It keeps the
 * rows' margins current, so that a parameter's slope or move costs only its column's entries.
 *
 * <p>A single free intercept is no member. It follows every move to its own minimum, which centres
 * the columns by their curvature while they stay sparse.
 */
final class WorkingSet {
  /** The share of a column's squares below which centring has left only rounding. */
  private static final double ROUNDING = 1e-12;

  private final Layout layout;
  private final SparseLines columns;
  private final RowCurvatures rows;
  private final double[] centres;
  private final double[] from;
  private final double interceptSlope;

  /** The intercept's curvature if it follows, and else 0. */
  private final double interceptCurvature;

  // For each member.
  private final int[] indices;
  private final int[] output;
  private final int[] column;
  private final double[] units;
  private final double[] start;
  private final double[] firstSlopes;
  private final double[] added;
  private final double[] means;
  private final double[] curvatures;

  /**
   * All that depends on the members' values, each part linearly: the values; the mean change in
   * margin, alone in its array; for each output, the rows' changes in margin times their q; and
   * under several outputs, the rows' changes averaged by their p.
   */
  private double[][] state;

  /** Takes the smooth part's gradient at a point, and what is added to the Hessian's diagonal. */
  WorkingSet(
      LinearSum sum,
      GatheredRows data,
      RowCurvatures rows,
      double[] diagonal,
      double[] from,
      double[] gradient) {
    this.layout = sum.layout();
    this.columns = data.byColumn();
    this.rows = rows;
    this.centres = sum.coordinates().centres();
    this.from = from;
    ElasticNet net = sum.coordinates().net();
    boolean follows = layout.outputs() == 1 && layout.intercept() && net.unbounded(0);
    double[][] own =
        IntStream.range(0, layout.outputs()).mapToObj(rows::diagonal).toArray(double[][]::new);
    this.interceptSlope = gradient[0];
    this.interceptCurvature = follows ? columns.dot(0, own[0]) + diagonal[0] : 0;

    int stride = layout.stride();
    this.indices =
        IntStream.range(0, from.length)
            .filter(
                j ->
                    net.movable(j, from[j], gradient[j])
                        && (j % stride > 0 || (layout.intercept() && !follows)))
            .toArray();
    this.output = Arrays.stream(indices).map(j -> j / stride).toArray();
    this.column = Arrays.stream(indices).map(j -> j % stride).toArray();
    this.units = Vectors.gather(data.units(), column);
    this.start = Vectors.gather(from, indices);
    this.firstSlopes = Vectors.gather(gradient, indices);
    this.added = Vectors.gather(diagonal, indices);
    this.means = new double[indices.length];
    this.curvatures = new double[indices.length];
    IntStream.range(0, indices.length)
        .parallel()
        .forEach(i -> measure(i, own[output[i]], gradient[output[i] * stride]));

    this.state = new double[2 + layout.outputs() + (layout.outputs() > 1 ? 1 : 0)][rows.rows()];
    state[0] = start.clone();
    state[1] = new double[1];
  }

  private void measure(int i, double[] rowCurvatures, double ownInterceptSlope) {
    means[i] =
        interceptCurvature > 0
            ? units[i] * columns.dot(column[i], rowCurvatures) / interceptCurvature
            : 0;
    firstSlopes[i] += (centres[column[i]] - means[i]) * ownInterceptSlope;
    double squares = units[i] * units[i] * columns.squaresDot(column[i], rowCurvatures);
    curvatures[i] =
        added[i] + Math.max(ROUNDING * squares, squares - means[i] * means[i] * interceptCurvature);
  }

  int[] indices() {
    return indices;
  }

  double[] start() {
    return start;
  }

  /** The members' values now. Only {@link #move} may change them. */
  double[] values() {
    return state[0];
  }

  double[] curvatures() {
    return curvatures;
  }

  int entries(int i) {
    return columns.entries(column[i]);
  }

  double slope(int i) {
    double product = columns.dot(column[i], state[2 + output[i]]);
    if (layout.outputs() > 1) {
      product -= columns.dot(column[i], rows.weights()[output[i]], state[state.length - 1]);
    }
    return firstSlopes[i]
        + added[i] * (state[0][i] - start[i])
        + units[i] * product
        - means[i] * interceptCurvature * state[1][0];
  }

  void move(int i, double to) {
    double step = to - state[0][i];
    state[0][i] = to;
    state[1][0] += step * means[i];
    columns.addTo(column[i], step * units[i], rows.weights()[output[i]], state[2 + output[i]]);
    if (layout.outputs() > 1) {
      columns.addTo(column[i], step * units[i], rows.shares()[output[i]], state[state.length - 1]);
    }
  }

  /** The model's change since the start. */
  double change() {
    double twice = -interceptCurvature * state[1][0] * state[1][0];
    for (int k = 0; k < layout.outputs(); k++) {
      double[] weights = rows.weights()[k];
      double[] weighted = state[2 + k];
      for (int r = 0; r < weights.length; r++) {
        twice += weights[r] > 0 ? weighted[r] * (weighted[r] / weights[r]) : 0;
      }
      twice -= layout.outputs() > 1 ? Vectors.dot(weighted, state[state.length - 1]) : 0;
    }
    for (int i = 0; i < start.length; i++) {
      double step = state[0][i] - start[i];
      twice += step * (2 * firstSlopes[i] + added[i] * step);
    }
    return twice / 2;
  }

  double[][] copyState() {
    return Arrays.stream(state).map(double[]::clone).toArray(double[][]::new);
  }

  /** Takes over an earlier state, or an affine combination of such. */
  void setState(double[][] other) {
    state = other;
  }

  /** The whole point, in the solver's coordinates. */
  double[] point() {
    double[] x = from.clone();
    for (int i = 0; i < indices.length; i++) {
      x[indices[i]] = state[0][i];
    }
    for (int i = 0; i < indices.length; i++) {
      x[output[i] * layout.stride()] += centres[column[i]] * (state[0][i] - start[i]);
    }
    x[0] -= interceptCurvature > 0 ? interceptSlope / interceptCurvature + state[1][0] : 0;
    return x;
  }
}
