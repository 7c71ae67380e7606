package rpdg.linear.inference;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import rpdg.data.inference.Influence;
import rpdg.data.sweep.OuterProducts;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.SparseQuadratic;

/**
 * The products that make a covariance of the coefficients. With T the change from regressors to
 * coefficients, it is {@code T inverse(A) M inverse(A) T'} for some meat M. Matrices are square and
 * row-major.
 */
final class Sandwich {
  /** So many rows stay in the processor's cache. */
  private static final int PANEL = 32;

  private final int order;

  /** The rows of W, and of {@code W T'}. Those of singular regressors are 0. */
  private final List<double[]> units;

  private final double[] changes;

  Sandwich(Information information) {
    order = information.variables().size();
    units = information.units();
    changes = new double[order * order];
    for (int i = 0; i < units.size(); i++) {
      System.arraycopy(information.toCoefficients(units.get(i)), 0, changes, i * order, order);
    }
  }

  /** The covariance where M is A itself. */
  double[] inverse() {
    return transposeTimes(changes, changes);
  }

  /** The covariance for a symmetric meat. */
  double[] around(double[] meat) {
    double[] bread = transposeTimes(whitening(), changes);
    return transposeTimes(transposeTimes(meat, bread), bread);
  }

  /** The trace of {@code inverse(A) M}. */
  double trace(double[] meat) {
    double[] whitening = whitening();
    return Vectors.dot(transposeTimes(whitening, whitening), meat);
  }

  /**
   * What each variable counts for in a joint test: 1, less the diagonal of {@code (inverse(A) S)^2}
   * for the smooths' penalty S. Over a smooth they add up to Wood's (2013) rank for its test.
   */
  double[] shares(Variables variables) {
    double[] shares = new double[order];
    Arrays.fill(shares, 1);
    int[] slots = new int[variables.stride()];
    Arrays.fill(slots, -1);
    IntStream.range(0, order).forEach(v -> slots[variables.indices()[v]] = v);
    SparseQuadratic prior = new SparseQuadratic(variables.priorRows()).renumbered(j -> slots[j]);
    if (!prior.isEmpty()) {
      double[] inverse = inverse();
      double[] shrinkage = new double[order * order];
      prior.forEachTerm(
          (i, j, term) ->
              Kernels.BEST.axpy(
                  variables.weight() * term, inverse, j * order, shrinkage, i * order, order));
      for (int at = 0; at < shrinkage.length; at++) {
        shares[at / order] -= shrinkage[at] * shrinkage[at % order * order + at / order];
      }
    }
    return shares;
  }

  /** What a sweep needs to measure each unit's influence on the coefficients. */
  Influence influence(Information information, long rows) {
    double[] probes = new double[order * Influence.PROBES];
    Random random = new Random(1);
    for (int i = 0; i < units.size(); i++) {
      double[] unit = units.get(i);
      for (int k = 0; k < Influence.PROBES; k++) {
        double draw = random.nextGaussian();
        for (int v = 0; v < unit.length; v++) {
          probes[v * Influence.PROBES + k] += draw * unit[v];
        }
      }
    }
    Variables variables = information.variables();
    double[] shifts = new double[order];
    Arrays.setAll(shifts, v -> variables.hasIntercept() ? variables.shift(v) : 0);
    double[] scales = new double[order];
    for (int at = 0; at < changes.length; at++) {
      scales[at % order] += changes[at] * changes[at];
    }
    Arrays.setAll(scales, v -> Math.sqrt(scales[v]));
    double[] whitening = whitening();
    return new Influence(
        information.fit().regressors(),
        rows,
        transposeTimes(whitening, whitening),
        probes,
        shifts,
        scales);
  }

  private double[] whitening() {
    double[] matrix = new double[order * order];
    for (int i = 0; i < units.size(); i++) {
      System.arraycopy(units.get(i), 0, matrix, i * order, units.get(i).length);
    }
    return matrix;
  }

  /** {@code a' b}, a panel of b's rows at a time. It skips the zeros of a triangular a. */
  private double[] transposeTimes(double[] a, double[] b) {
    double[] product = new double[order * order];
    for (int from = 0; from < order; from += PANEL) {
      int first = from;
      int count = Math.min(PANEL, order - first);
      IntStream.range(0, order)
          .parallel()
          .forEach(
              i -> {
                double[] weights = new double[count];
                Arrays.setAll(weights, r -> a[(first + r) * order + i]);
                if (Arrays.stream(weights).anyMatch(weight -> weight != 0)) {
                  Kernels.BEST.addRows(
                      b, first * order, count, order, weights, 0, product, i * order);
                }
              });
    }
    return product;
  }

  /** The symmetric matrix of a lower triangle that is packed by rows. */
  static double[] unpack(double[] triangle, int order) {
    double[] matrix = new double[order * order];
    Arrays.setAll(matrix, at -> OuterProducts.entry(triangle, 0, at / order, at % order));
    return matrix;
  }

  /**
   * The meat {@code sum (s - w m)(s - w m)'} of scores s with weights w, about their mean m for a
   * unit of weight. That mean is 0 at an unpenalised optimum, and a ridge moves it.
   *
   * @param triangle the outer products of the scores, each followed by its weight
   */
  static double[] centred(double[] triangle, double[] mean) {
    int order = mean.length;
    int weights = OuterProducts.start(order);
    double[] meat = unpack(triangle, order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        meat[i * order + j] +=
            triangle[weights + order] * mean[i] * mean[j]
                - (triangle[weights + i] * mean[j] + triangle[weights + j] * mean[i]);
      }
    }
    return meat;
  }
}
