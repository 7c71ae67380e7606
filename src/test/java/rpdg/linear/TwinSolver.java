package rpdg.linear;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linear.NaiveModel.Kind;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.testing.Rows;

/**
 * Solves an {@link IllScaled} problem's twin by the ellipsoid method, and scores any model of it
 * from margins that are summed without rounding. It shares no arithmetic with the product.
 * Objectives are in the twin's units.
 */
final class TwinSolver {
  private static final double RADIUS = 200;

  private final IllScaled problem;
  private final Rows tame;
  private final Kind kind;
  private final int outputs;
  private final int stride;
  private final double[] shares;
  private final double[] l1;
  private final double[] l2;
  private final boolean bounded;

  TwinSolver(IllScaled problem) {
    this.problem = problem;
    tame = problem.tame;
    kind = problem.kind;
    outputs = kind.family.outputs();
    stride = tame.width() + 1;
    double total = Arrays.stream(tame.weights()).sum();
    shares = Arrays.stream(tame.weights()).map(weight -> weight / total).toArray();
    PenaltySpec penalty = problem.spec.penalty();
    l1 = new double[tame.width()];
    l2 = new double[tame.width()];
    for (int j = 0; j < l1.length; j++) {
      double scale = penalty.scaling() == PenaltySpec.Scaling.NONE ? 1 : deviation(j);
      l1[j] = penalty.l1() / problem.lossScale() * penalty.factor(j) * scale;
      l2[j] = penalty.l2() / problem.lossScale() * penalty.factor(j) * scale * scale;
    }
    bounded = !problem.spec.bounds().equals(Bounds.NONE);
  }

  /** The unbiased variance is half the weighted mean square of all pairs' differences. */
  private double deviation(int j) {
    double squares = 0;
    double pairs = 0;
    for (int a = 0; a < shares.length; a++) {
      for (int b = 0; b < a; b++) {
        double apart = problem.rows.x()[a][j] - problem.rows.x()[b][j];
        squares += shares[a] * shares[b] * apart * apart;
        pairs += shares[a] * shares[b];
      }
    }
    return Math.sqrt(squares / pairs / 2);
  }

  /** The objective of a model of the hard problem. */
  double objective(Coefficients model) {
    double value = 0;
    double[] z = new double[outputs];
    for (int i = 0; i < shares.length; i++) {
      BigDecimal origin = BigDecimal.ZERO;
      for (int k = 0; k < outputs; k++) {
        BigDecimal margin = new BigDecimal(model.intercepts()[k]);
        for (int j = 0; j < l1.length; j++) {
          margin =
              margin.add(
                  new BigDecimal(model.get(k, j)).multiply(new BigDecimal(problem.rows.x()[i][j])));
        }
        origin = k == 0 && outputs > 1 ? margin : origin;
        double target = target(i) * problem.marginScale() + problem.marginShift();
        z[k] =
            margin.subtract(origin).subtract(new BigDecimal(target)).doubleValue()
                / problem.marginScale();
      }
      value +=
          shares[i] * loss(z, tame.y()[i], model.scale() / problem.marginScale(), new double[4]);
    }
    for (int at = 0; at < outputs * l1.length; at++) {
      value += penalty(at % l1.length, model.get(at / l1.length, at % l1.length));
    }
    return value;
  }

  private double penalty(int j, double coefficient) {
    return l1[j] * Math.abs(coefficient) + l2[j] * coefficient * coefficient / 2;
  }

  /**
   * What is taken off a row's margin before it is rounded, so that a close fit keeps its digits.
   */
  private double target(int row) {
    double y = tame.y()[row];
    return switch (kind) {
      case SQUARED, QUANTILE, HUBER -> y;
      case HINGE, SQUARED_HINGE -> 2 * y - 1;
      case POISSON, GAMMA, TWEEDIE -> y > 0 ? Math.log(y) : 0;
      case LOGISTIC, MULTINOMIAL -> 0;
    };
  }

  /** Takes margins less their target. Writes the slopes in them, and then that in the scale. */
  private double loss(double[] margins, double y, double scale, double[] slopes) {
    double r = margins[0];
    double wrong = 1 - 2 * y;
    switch (kind) {
      case LOGISTIC -> {
        slopes[0] = wrong / (1 + Math.exp(-wrong * r));
        return Math.max(0, wrong * r) + Math.log1p(Math.exp(-Math.abs(r)));
      }
      case SQUARED, SQUARED_HINGE -> {
        double factor = kind == Kind.SQUARED ? 1 : wrong * r > 0 ? 2 : 0;
        slopes[0] = factor * r;
        return slopes[0] * r / 2;
      }
      case HINGE, QUANTILE -> {
        slopes[0] = kind == Kind.QUANTILE ? (r < 0 ? -0.3 : 0.7) : wrong * r > 0 ? wrong : 0;
        return slopes[0] * r;
      }
      case POISSON -> {
        slopes[0] = y == 0 ? Math.exp(r) : y * Math.expm1(r);
        return y == 0 ? slopes[0] : y * bend(r);
      }
      case GAMMA -> {
        slopes[0] = -Math.expm1(-r);
        return bend(-r);
      }
      case TWEEDIE -> {
        slopes[0] = y == 0 ? Math.exp(r / 2) : 2 * Math.sqrt(y) * Math.sinh(r / 2);
        return y == 0 ? 2 * slopes[0] : 8 * Math.sqrt(y) * Math.pow(Math.sinh(r / 4), 2);
      }
      case HUBER -> {
        slopes[0] = r == 0 ? 0 : Math.max(-1.35, Math.min(1.35, r / scale));
        slopes[1] = (1 - slopes[0] * slopes[0]) / 2;
        return slopes[0] * r + scale * slopes[1];
      }
      case MULTINOMIAL -> {
        int own = (int) y;
        double top = Math.max(margins[0], Math.max(margins[1], margins[2]));
        double others = 0;
        for (int k = 0; k < outputs; k++) {
          slopes[k] = Math.exp(margins[k] - top);
          others += k == own ? 0 : slopes[k];
        }
        double total = others + slopes[own];
        for (int k = 0; k < outputs; k++) {
          slopes[k] = (k == own ? -others : slopes[k]) / total;
        }
        return top == margins[own] ? Math.log1p(others) : top - margins[own] + Math.log(total);
      }
    }
    throw new AssertionError(kind);
  }

  /** {@code e^r - 1 - r}. */
  private static double bend(double r) {
    return Math.abs(r) < 1e-3
        ? r * r / 2 * (1 + r / 3 * (1 + r / 4 * (1 + r / 5)))
        : Math.expm1(r) - r;
  }

  /** The objective at a tame point, with a subgradient; or infinity, with a separating normal. */
  private double cut(double[] x, double[] normal) {
    double scale = x[x.length - 1];
    if (kind == Kind.HUBER && scale <= 0) {
      normal[x.length - 1] = -1;
      return Double.POSITIVE_INFINITY;
    }
    // A softmax is flat where all classes move alike, and a point far along that loses digits.
    for (int at = 0; outputs > 1 && at < x.length; at++) {
      if (Math.abs(x[at]) > RADIUS / 4) {
        normal[at] = Math.signum(x[at]);
        return Double.POSITIVE_INFINITY;
      }
    }
    double value = 0;
    for (int at = 0; at < outputs * l1.length; at++) {
      int j = at % l1.length;
      int first = at / l1.length * stride + 1;
      double hard = 0;
      for (int l = 0; l < l1.length; l++) {
        hard += problem.hardPerTame(j, l) * x[first + l];
      }
      boolean outside = bounded && hard < 0;
      if (outside) {
        Arrays.fill(normal, 0);
      }
      for (int l = 0; l < l1.length; l++) {
        normal[first + l] +=
            problem.hardPerTame(j, l) * (outside ? -1 : l1[j] * Math.signum(hard) + l2[j] * hard);
      }
      if (outside) {
        return Double.POSITIVE_INFINITY;
      }
      value += penalty(j, hard);
    }
    return value + meanLoss(x, normal);
  }

  private double meanLoss(double[] x, double[] gradient) {
    double value = 0;
    double[] z = new double[outputs];
    double[] slopes = new double[4];
    double one = problem.spec.intercept() ? 1 : 0;
    for (int i = 0; i < shares.length; i++) {
      double[] row = tame.x()[i];
      for (int k = 0; k < outputs; k++) {
        // Neumaier's sum, with each product's error: a heavy row needs its residual to all digits.
        double sum = -target(i);
        double error = 0;
        for (int j = 0; j < stride; j++) {
          double entry = j == 0 ? one : row[j - 1];
          double term = entry * x[k * stride + j];
          double next = sum + term;
          error +=
              Math.fma(entry, x[k * stride + j], -term)
                  + (Math.abs(sum) > Math.abs(term) ? sum - next + term : term - next + sum);
          sum = next;
        }
        z[k] = sum + error;
      }
      if (overflows(z[0], tame.y()[i])) {
        Arrays.setAll(gradient, j -> Math.signum(z[0]) * (j == 0 ? one : row[j - 1]));
        return Double.POSITIVE_INFINITY;
      }
      value += shares[i] * loss(z, tame.y()[i], x[x.length - 1], slopes);
      for (int at = 0; at < x.length; at++) {
        int j = at % stride;
        gradient[at] +=
            shares[i]
                * slopes[at / stride]
                * (at == outputs * stride ? 1 : j == 0 ? one : row[j - 1]);
      }
    }
    return value;
  }

  /** Whether a row is so far up an exponential that it alone costs more than any useful model. */
  private boolean overflows(double r, double y) {
    return switch (kind) {
      case POISSON -> r > 100;
      case GAMMA -> r < -100;
      case TWEEDIE -> r > 100 || (r < -100 && y > 0);
      default -> false;
    };
  }

  /** The least objective that it finds, which is never below the optimum. */
  double optimum() {
    int n = outputs * stride + (kind == Kind.HUBER ? 1 : 0);
    double[] x = new double[n];
    // The ellipsoid is x + axes * (the unit ball).
    double[][] axes = new double[n][n];
    double radius =
        RADIUS * (kind == Kind.SQUARED ? Arrays.stream(tame.y()).map(Math::abs).sum() : 1);
    IntStream.range(0, n).forEach(j -> axes[j][j] = radius);
    double growth = n / Math.sqrt(n * n - 1.0);
    double best = Double.POSITIVE_INFINITY;
    for (int t = 0; t < 150 * n * n; t++) {
      double[] cut = new double[n];
      double value = cut(x, cut);
      best = value < best ? value : best;
      double[] normal = new double[n];
      double length = 0;
      for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
          normal[j] += axes[i][j] * cut[i];
        }
        length += normal[j] * normal[j];
      }
      length = Math.sqrt(length);
      if (!(length > (Double.isFinite(value) ? 1e-12 * best : 0))) {
        break;
      }
      for (int i = 0; i < n; i++) {
        double along = 0;
        for (int j = 0; j < n; j++) {
          along += axes[i][j] * normal[j] / length;
        }
        x[i] -= along / (n + 1);
        for (int j = 0; j < n; j++) {
          axes[i][j] = growth * axes[i][j] + (n / (n + 1.0) - growth) * along * normal[j] / length;
        }
      }
    }
    return best;
  }
}
