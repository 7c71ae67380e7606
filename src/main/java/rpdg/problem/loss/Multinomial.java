package rpdg.problem.loss;

import static rpdg.problem.loss.Batch.CAPACITY;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.Elementary;

/**
 * The log loss of a softmax over all classes. Its flows are the probability that the rows of each
 * class give to each other class.
 */
record Multinomial(int outputs) implements Family {
  @Override
  public String name() {
    return "multinomial " + outputs;
  }

  @Override
  public Labels labels() {
    return Labels.CLASSES;
  }

  @Override
  public double maxCurvature() {
    return 0.5;
  }

  @Override
  public double curvatureRange(double scale) {
    return 1;
  }

  @Override
  public int sumCount() {
    return FLOWS + outputs * outputs;
  }

  @Override
  public double meanSlope(double[] sums) {
    double flows = 0;
    for (int at = FLOWS; at < sumCount(); at++) {
      flows += sums[at];
    }
    return 2 * flows;
  }

  @Override
  public void slopes(Batch rows, double[] sums) {
    double[] margins = rows.margins;
    double value = 0;
    for (int r = 0; r < rows.count; r++) {
      int label = (int) rows.labels[r];
      double weight = rows.weights[r];
      double own = margins[label * CAPACITY + r];
      value += weight * toProbabilities(margins, r, own);
      double missed = 0;
      for (int k = 0; k < outputs; k++) {
        double slope = k == label ? 0 : weight * margins[k * CAPACITY + r];
        margins[k * CAPACITY + r] = slope;
        sums[FLOWS + label * outputs + k] += slope;
        missed += slope;
      }
      margins[label * CAPACITY + r] = -missed;
    }
    sums[VALUE] += value;
  }

  @Override
  public double curvatures(Batch rows, double caution) {
    for (int r = 0; r < rows.count; r++) {
      toProbabilities(rows.margins, r, 0);
      for (int k = 0; k < outputs; k++) {
        double p = rows.margins[k * CAPACITY + r];
        rows.margins[k * CAPACITY + r] =
            rows.weights[r]
                * (k == (int) rows.labels[r]
                    ? (1 - p) * Math.max(p, caution)
                    : p * Math.max(1 - p, caution));
      }
    }
    return 0;
  }

  @Override
  public void ties(Batch rows, double caution, double[] factors) {
    for (int r = 0; r < rows.count; r++) {
      toProbabilities(rows.margins, r, 0);
      int label = (int) rows.labels[r];
      int own = label * CAPACITY + r;
      rows.margins[own] = Math.max(rows.margins[own], caution);
      double root = Math.sqrt(rows.weights[r]);
      double total = 0;
      for (int at = r; at < outputs * CAPACITY; at += CAPACITY) {
        factors[at] = root * rows.margins[at];
        total += factors[at];
      }
      for (int at = r; at < outputs * CAPACITY; at += CAPACITY) {
        rows.margins[at] = factors[at] * (total - factors[at]);
      }
    }
  }

  @Override
  public void derivatives(double[] margins, double label, double[] slopes, double[] q) {
    double greatest = margins[Softmax.greatest(margins)];
    double others = 0;
    for (int k = 0; k < outputs; k++) {
      q[k] = Elementary.exp(margins[k] - greatest);
      others += k == label ? 0 : q[k];
    }
    double inverse = 1 / (others + q[(int) label]);
    for (int k = 0; k < outputs; k++) {
      q[k] *= inverse;
      slopes[k] = k == label ? -others * inverse : q[k];
    }
  }

  /**
   * The factors are the stationary distribution of the flows, by the elimination of Grassmann,
   * Taksar and Heyman, which never subtracts. A class without rows gets factor 0, and no flow.
   */
  @Override
  public double[] balance(double[] sums) {
    int[] present = IntStream.range(0, outputs).filter(k -> outflow(sums, k) > 0).toArray();
    int n = present.length;
    double[][] flow = new double[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        flow[i][j] = sums[FLOWS + present[i] * outputs + present[j]];
      }
    }
    for (int k = n - 1; k > 0; k--) {
      double leaving = Arrays.stream(flow[k], 0, k).sum();
      for (int i = 0; i < k; i++) {
        flow[i][k] /= leaving;
        for (int j = 0; j < k; j++) {
          flow[i][j] += flow[i][k] * flow[k][j];
        }
      }
    }
    double[] factors = new double[outputs];
    for (int k = 0; k < n; k++) {
      factors[present[k]] = k == 0 ? 1 : 0;
      for (int i = 0; i < k; i++) {
        factors[present[k]] += factors[present[i]] * flow[i][k];
      }
    }
    double greatest = Arrays.stream(factors).max().orElseThrow();
    boolean solved = greatest > 0 && Double.isFinite(greatest);
    return Arrays.stream(factors).map(factor -> solved ? factor / greatest : 0).toArray();
  }

  @Override
  public double[] unbalanced() {
    double[] factors = new double[outputs];
    Arrays.fill(factors, 1);
    return factors;
  }

  @Override
  public double dualSlopes(Batch rows, double[] factors, double[] levels, double[] supports) {
    double[] margins = rows.margins;
    double[] raw = new double[outputs];
    for (int r = 0; r < rows.count; r++) {
      int label = (int) rows.labels[r];
      for (int k = 0; k < outputs; k++) {
        raw[k] = margins[k * CAPACITY + r];
      }
      toProbabilities(margins, r, 0);
      double missed = 0;
      double linear = 0;
      double entropy = 0;
      for (int k = 0; k < outputs; k++) {
        double slope =
            k == label || factors[k] == 0 ? 0 : factors[label] * margins[k * CAPACITY + r];
        margins[k * CAPACITY + r] = rows.weights[r] * slope;
        missed += slope;
        linear += slope * (raw[k] - raw[label]);
        entropy += Elementary.xLogX(slope);
      }
      margins[label * CAPACITY + r] = -rows.weights[r] * missed;
      for (int l = 0; l < levels.length; l++) {
        double t = levels[l];
        double conjugate =
            t * entropy + missed * Elementary.xLogX(t) + Elementary.xLogXAbove1(-t * missed);
        supports[l] += rows.weights[r] * (t * linear - conjugate);
      }
    }
    return 0;
  }

  private double outflow(double[] sums, int label) {
    return Arrays.stream(sums, FLOWS + label * outputs, FLOWS + (label + 1) * outputs).sum();
  }

  /** Replaces row r's margins with its probabilities; returns their log-sum-exp less a base. */
  private double toProbabilities(double[] margins, int r, double base) {
    int top = r;
    for (int at = r + CAPACITY; at < outputs * CAPACITY; at += CAPACITY) {
      top = margins[at] > margins[top] ? at : top;
    }
    double greatest = margins[top];
    double others = 0;
    for (int at = r; at < outputs * CAPACITY; at += CAPACITY) {
      margins[at] = Elementary.exp(margins[at] - greatest);
      others += at == top ? 0 : margins[at];
    }
    double inverse = 1 / (1 + others);
    for (int at = r; at < outputs * CAPACITY; at += CAPACITY) {
      margins[at] *= inverse;
    }
    return (greatest - base) + Elementary.log1p(others);
  }
}
