package rpdg.data.entity;

import java.io.Serializable;
import java.util.Arrays;
import rpdg.problem.loss.Loss;

/**
 * A block at one value of the driver's vector, with the best local effects for that. Each entity's
 * are found by Newton's method from 0, so they depend on no earlier pass and a lost task has no
 * state.
 */
public final class Elimination implements Serializable {
  private static final long serialVersionUID = 1;

  /** Over this share of its range a loss is a quadratic, but for rounding. */
  private static final double QUADRATIC = 1e-7;

  /** Curvature that has underflowed counts as this. */
  private static final double LEAST_CURVATURE = 1e-290;

  private static final int MOST_STEPS = 100;

  final Loss loss;
  final double[] strengths;

  // For each row. The derivatives are those of its weighted loss.
  final double[] margins;
  final double[] slopes;
  final double[] curvatures;

  /** For each entity: its effects, and the inverse of their Hessian D. */
  final double[] effects;

  final double[] inverses;

  /** Takes the ridge on each local effect, which is 0 if they are absorbed. */
  public Elimination(EntityBlock rows, Loss loss, double[] x, double[] strengths) {
    this.loss = loss;
    this.strengths = strengths;
    margins = new double[rows.rows()];
    slopes = new double[rows.rows()];
    curvatures = new double[rows.rows()];
    effects = new double[rows.runCount() * rows.local];

    inverses = new double[effects.length * rows.local];
    double[] gradient = new double[rows.local];
    double[] uphill = new double[rows.local];
    for (int run = 0; run < rows.runCount(); run++) {
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        margins[row] = rows.offsets[row] + rows.times(row, x);
      }
      int left = MOST_STEPS;
      do {
        differentiate(rows, run, gradient);
        solve(run, gradient, uphill, 0);
      } while (left-- > 0 && descend(rows, run, uphill));
    }
  }

  private void differentiate(EntityBlock rows, int run, double[] gradient) {
    int width = rows.local;
    int at = run * width * width;
    Arrays.fill(inverses, at, at + width * width, 0);
    for (int k = 0; k < width; k++) {
      gradient[k] = strengths[k] * effects[run * width + k];
      inverses[at + k * width + k] = strengths[k];
    }
    for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
      slopes[row] = rows.weights[row] * loss.slope(margins[row], rows.labels[row]);
      double curvature = rows.weights[row] * loss.curvature(margins[row], rows.labels[row]);
      curvatures[row] = curvature;
      for (int k = 0; k < width; k++) {
        double multiplier = rows.multiplier(row, k);
        gradient[k] += multiplier * slopes[row];
        for (int l = 0; l < width; l++) {
          inverses[at + k * width + l] += curvature * multiplier * rows.multiplier(row, l);
        }
      }
    }
    invert(at, width);
  }

  /** By the sweep operator, in place. */
  private void invert(int at, int width) {
    double[] a = inverses;
    for (int k = 0; k < width; k++) {
      double pivot = 1 / Math.max(a[at + k * width + k], LEAST_CURVATURE);
      a[at + k * width + k] = 1;
      for (int j = 0; j < width; j++) {
        a[at + k * width + j] *= pivot;
      }
      for (int i = 0; i < width; i++) {
        if (i != k) {
          double factor = a[at + i * width + k];
          a[at + i * width + k] = 0;
          for (int j = 0; j < width; j++) {
            a[at + i * width + j] -= factor * a[at + k * width + j];
          }
        }
      }
    }
  }

  /**
   * Takes Newton's step, and tells whether another is needed. Curvature changes exponentially with
   * the margin, so a step of many ranges is cut to the logarithm of that number.
   */
  private boolean descend(EntityBlock rows, int run, double[] uphill) {
    double longest = 0;
    for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
      longest = Math.max(longest, Math.abs(rows.timesLocal(row, uphill, 0)));
    }
    double ranges = longest / loss.curvatureRange();
    double length = ranges > 0.5 ? Math.log1p(ranges) / ranges : 1;
    for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
      double fall = length * rows.timesLocal(row, uphill, 0);
      margins[row] -= fall;
      slopes[row] -= curvatures[row] * fall;
    }
    for (int k = 0; k < rows.local; k++) {
      effects[run * rows.local + k] -= length * uphill[k];
    }
    return ranges > QUADRATIC;
  }

  /** Writes the inverse of an entity's Hessian times a vector to a place in another array. */
  void solve(int run, double[] right, double[] solution, int to) {
    int width = right.length;
    for (int k = 0; k < width; k++) {
      double sum = 0;
      for (int l = 0; l < width; l++) {
        sum += inverses[(run * width + k) * width + l] * right[l];
      }
      solution[to + k] = sum;
    }
  }
}
