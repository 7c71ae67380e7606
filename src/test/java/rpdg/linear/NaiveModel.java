package rpdg.linear;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Hinge;
import rpdg.problem.loss.Logistic;
import rpdg.problem.loss.Quantile;
import rpdg.problem.loss.Squared;
import rpdg.problem.loss.SquaredHinge;
import rpdg.problem.loss.Tweedie;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.testing.Rows;

/**
 * A model's objective from its textbook formulas, sharing no arithmetic with the product. A point
 * is each output's intercept and coefficients, and last Huber's scale.
 */
record NaiveModel(Kind kind, Rows rows, ModelSpec spec, double[] scales) {
  enum Kind {
    LOGISTIC(Family.of(new Logistic())),
    SQUARED(Family.of(new Squared())),
    SQUARED_HINGE(Family.of(new SquaredHinge())),
    HINGE(Family.of(new Hinge())),
    QUANTILE(Family.of(new Quantile(0.3))),
    POISSON(Family.of(Tweedie.POISSON)),
    GAMMA(Family.of(Tweedie.GAMMA)),
    TWEEDIE(Family.of(new Tweedie(1.5))),
    HUBER(Family.huber(1.35)),
    MULTINOMIAL(Family.multinomial(3));

    @SuppressWarnings("ImmutableEnumChecker") // Families are records of numbers.
    final Family family;

    Kind(Family family) {
      this.family = family;
    }

    double label(Random random, double margin) {
      double noisy = Rows.noisy(random, margin);
      return switch (this) {
        case LOGISTIC, SQUARED_HINGE, HINGE -> Rows.coin(random, margin);
        case SQUARED, QUANTILE, HUBER -> noisy;
        case POISSON, TWEEDIE -> Math.floor(Math.exp(noisy / 2));
        case GAMMA -> Math.exp(noisy / 2);
        case MULTINOMIAL -> noisy < -0.3 ? 0 : noisy < 0.8 ? 1 : 2;
      };
    }
  }

  NaiveModel(Kind kind, Rows rows, ModelSpec spec) {
    this(
        kind,
        rows,
        spec,
        IntStream.range(0, rows.width())
            .mapToDouble(
                j -> spec.penalty().scaling() == PenaltySpec.Scaling.NONE ? 1 : deviation(rows, j))
            .toArray());
  }

  static double deviation(Rows rows, int j) {
    double[] w = rows.weights();
    double total = Arrays.stream(w).sum();
    double mean =
        IntStream.range(0, w.length).mapToDouble(i -> w[i] * rows.x()[i][j]).sum() / total;
    double squares =
        IntStream.range(0, w.length)
            .mapToDouble(i -> w[i] * Math.pow(rows.x()[i][j] - mean, 2))
            .sum();
    return Math.sqrt(squares / (total - Arrays.stream(w).map(v -> v * v).sum() / total));
  }

  int stride() {
    return rows.width() + 1;
  }

  int dimension() {
    return kind.family.outputs() * stride() + (kind == Kind.HUBER ? 1 : 0);
  }

  double[] point(Coefficients model) {
    double[] x = new double[dimension()];
    Arrays.fill(x, model.scale());
    for (int at = 0; at < model.outputs() * stride(); at++) {
      int k = at / stride();
      x[at] = at % stride() == 0 ? model.intercepts()[k] : model.get(k, at % stride() - 1);
    }
    return x;
  }

  /** Returns the objective, and adds a subgradient to the array. */
  double objective(double[] x, double[] subgradient) {
    int outputs = kind.family.outputs();
    double total = Arrays.stream(rows.weights()).sum();
    double value = 0;
    double[] z = new double[outputs];
    double[] slopes = new double[outputs + 1];
    for (int i = 0; i < rows.size(); i++) {
      double share = rows.weights()[i] / total;
      Arrays.fill(z, rows.offsets()[i]);
      for (int at = 0; at < outputs * stride(); at++) {
        z[at / stride()] += x[at] * feature(i, at % stride());
      }
      value += share * loss(z, rows.y()[i], x[x.length - 1], slopes);
      for (int at = 0; at < x.length; at++) {
        subgradient[at] +=
            share
                * slopes[at / stride()]
                * (at / stride() < outputs ? feature(i, at % stride()) : 1);
      }
    }
    PenaltySpec penalty = spec.penalty();
    for (int at = 0; at < outputs * stride(); at++) {
      int feature = at % stride() - 1;
      boolean own =
          penalty.blocks().stream()
              .flatMapToInt(b -> IntStream.of(b.features()))
              .anyMatch(j -> j == feature);
      double scale = feature < 0 || own ? 0 : scales[feature];
      double size = scale * x[at];
      value += penalty.l1() * Math.abs(size) + penalty.l2() / 2 * size * size;
      subgradient[at] += scale * (penalty.l1() * Math.signum(size) + penalty.l2() * size);
    }
    for (int k = 0; k < outputs; k++) {
      for (ParameterBlock block : penalty.blocks()) {
        value += blockPenalty(block, x, k * stride() + 1, subgradient);
      }
    }
    return value;
  }

  private static double blockPenalty(
      ParameterBlock block, double[] x, int first, double[] gradient) {
    double value = 0;
    for (int j : block.features()) {
      value += block.l2() * x[first + j] * x[first + j] / 2;
      gradient[first + j] += block.l2() * x[first + j];
    }
    for (SparseQuadratic.PenaltyRow row : block.quadratic().rows()) {
      int[] at = IntStream.of(row.indices()).map(i -> first + block.features()[i]).toArray();
      double product =
          IntStream.range(0, at.length).mapToDouble(e -> row.entries()[e] * x[at[e]]).sum();
      value += product * product / 2;
      IntStream.range(0, at.length).forEach(e -> gradient[at[e]] += product * row.entries()[e]);
    }
    return value;
  }

  private double feature(int row, int index) {
    return index > 0 ? rows.x()[row][index - 1] : spec.intercept() ? 1 : 0;
  }

  /** Writes the slopes in the margins, and after them that in the scale. */
  private double loss(double[] margins, double y, double scale, double[] slopes) {
    double z = margins[0];
    double sign = 2 * y - 1;
    double mean = Math.exp(z);
    switch (kind) {
      case LOGISTIC -> {
        slopes[0] = 1 / (1 + 1 / mean) - y;
        return Math.log1p(mean) - y * z;
      }
      case SQUARED -> {
        slopes[0] = z - y;
        return (z - y) * (z - y) / 2;
      }
      case SQUARED_HINGE -> {
        slopes[0] = -2 * sign * Math.max(0, 1 - sign * z);
        return slopes[0] * slopes[0] / 4;
      }
      case HINGE -> {
        slopes[0] = sign * z < 1 ? -sign : 0;
        return Math.max(0, 1 - sign * z);
      }
      case QUANTILE -> {
        slopes[0] = y > z ? -0.3 : 0.7;
        return slopes[0] * (z - y);
      }
      case POISSON -> {
        slopes[0] = mean - y;
        return (y > 0 ? y * Math.log(y / mean) : 0) - y + mean;
      }
      case GAMMA -> {
        slopes[0] = 1 - y / mean;
        return y / mean - Math.log(y / mean) - 1;
      }
      case TWEEDIE -> {
        slopes[0] = (mean - y) / Math.sqrt(mean);
        return 2 * Math.pow(Math.sqrt(y) - Math.sqrt(mean), 2) / Math.sqrt(mean);
      }
      case HUBER -> {
        double u = (z - y) / scale;
        slopes[0] = Math.max(-1.35, Math.min(1.35, u));
        slopes[1] = (1 - slopes[0] * slopes[0]) / 2;
        return scale / 2 * (1 + (Math.abs(u) <= 1.35 ? u * u : 2.7 * Math.abs(u) - 1.35 * 1.35));
      }
      case MULTINOMIAL -> {
        double top = Arrays.stream(margins).max().orElseThrow();
        double sum = Arrays.stream(margins).map(m -> Math.exp(m - top)).sum();
        for (int k = 0; k < margins.length; k++) {
          slopes[k] = Math.exp(margins[k] - top) / sum - (k == y ? 1 : 0);
        }
        return Math.log(sum) + (top - margins[(int) y]);
      }
    }
    throw new AssertionError(kind);
  }

  /** The least objective that the ellipsoid method finds at a feasible point. */
  double optimum() {
    int n = dimension();
    double[] x = new double[n];
    // The ellipsoid is x + axes * (the unit ball).
    double[][] axes = new double[n][n];
    IntStream.range(0, n).forEach(j -> axes[j][j] = 25);
    double best = Double.POSITIVE_INFINITY;
    for (int t = 0; t < 60 * n * n; t++) {
      double[] cut = violation(x);
      if (Arrays.stream(cut).allMatch(entry -> entry == 0)) {
        double value = objective(x, cut);
        best = value < best ? value : best;
      }
      double[] normal = new double[n];
      for (int at = 0; at < n * n; at++) {
        normal[at % n] += axes[at / n][at % n] * cut[at / n];
      }
      double length = Math.sqrt(Arrays.stream(normal).map(v -> v * v).sum());
      if (!(length > 1e-13)) {
        break;
      }
      double growth = n / Math.sqrt(n * n - 1.0);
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

  /** The normal of a constraint that x breaks, or zeros. */
  private double[] violation(double[] x) {
    double[] normal = new double[x.length];
    for (int at = 0; at < x.length; at++) {
      boolean scale = at == kind.family.outputs() * stride();
      double lower = scale ? 1e-9 : at % stride() == 0 ? -20 : spec.bounds().lower().others();
      double upper = at % stride() == 0 ? 20 : spec.bounds().upper().others();
      if (x[at] < lower || x[at] > upper) {
        normal[at] = x[at] < lower ? -1 : 1;
        break;
      }
    }
    return normal;
  }
}
