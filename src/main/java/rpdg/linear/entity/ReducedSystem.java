package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.NormalEquations;
import rpdg.linalg.Kernels;
import rpdg.linalg.OrderedCholesky;
import rpdg.linalg.Vectors;
import rpdg.linear.curvature.BlockFaces;
import rpdg.linear.entity.TailSolver.TailSystem;
import rpdg.linear.newton.ActiveSet;
import rpdg.problem.penalty.ElasticNet;

/**
 * Newton's equations in the head alone. With H the tail's Hessian and B its cross terms with the
 * head, {@code Y = inverse(H) B} holds the effects that best explain each feature, as fixest's
 * demeaning finds them. The head's Hessian less {@code B'Y} is then small enough to factorise.
 */
final class ReducedSystem {
  /**
   * A column that keeps less of its sum of squares than this, given the earlier ones, is theirs.
   */
  static final double COLLINEAR = 1e-9;

  /**
   * The share of a column's sum of squares that solving for Y may leave. Absorbed effects take more
   * digits, as they must tell which columns they explain wholly.
   */
  private static final double ABSORBED_ACCURACY = 1e-16;

  private static final double RANDOM_ACCURACY = 1e-12;

  final EntityPoint point;
  final TailSolver tail;

  /** The loss's Hessian and gradient, with all effects at their best. */
  final double[] hessian;

  final double[] gradient;

  private final int size;

  /** That of each column of B, and last that of the tail's gradient. */
  private final List<TailSystem> systems;

  /**
   * Takes the passes that solving needs.
   *
   * @param held the places of the head that do not move
   * @param tolerance of the tail's gradient, given its {@link TailSolver#size}
   */
  ReducedSystem(
      EntityPoint point,
      boolean[] held,
      double[][] starts,
      DoubleUnaryOperator tolerance,
      Meter meter) {
    this.point = point;
    size = held.length;
    tail = new TailSolver(point, meter);
    NormalEquations sums = point.sums();
    double[] ridge = point.tailRidge();
    List<double[]> rights = new ArrayList<>();
    double[] tolerances = new double[size + 1];
    for (int j = 0; j < size; j++) {
      rights.add(
          held[j] ? new double[ridge.length] : point.tailOf(Bundle.one(sums.columns, size, j)));
      tolerances[j] = sums.gross[j] * (point.data().random() ? RANDOM_ACCURACY : ABSORBED_ACCURACY);
    }
    double[] slope = point.tailOf(sums.gradient);
    Arrays.setAll(slope, i -> slope[i] + ridge[i] * point.x()[size + i]);
    rights.add(slope);
    tolerances[size] = tolerance.applyAsDouble(tail.size(slope));
    systems = tail.solve(rights, starts, tolerances);
    hessian = new double[size * size];
    gradient = new double[size];
    for (int i = 0; i < size; i++) {
      gradient[i] = held[i] ? 0 : sums.gradient[i] - systems.get(i).product(systems.get(size));
      for (int j = 0; j <= i && !held[i]; j++) {
        hessian[i * size + j] =
            held[j] ? 0 : sums.columns[i * size + j] - systems.get(i).product(systems.get(j));
        hessian[j * size + i] = hessian[i * size + j];
      }
    }
  }

  /** The columns of Y, from which the next point's can start. */
  double[][] solutions() {
    return systems.stream().limit(size).map(TailSystem::solution).toArray(double[][]::new);
  }

  /** A change in the head, followed by the change in the tail that best makes up for it. */
  double[] extended(double[] change) {
    double[] whole = Arrays.copyOf(change, point.x().length);
    for (int j = 0; j < size; j++) {
      if (change[j] != 0) {
        Kernels.BEST.axpy(
            -change[j], systems.get(j).solution(), 0, whole, size, whole.length - size);
      }
    }
    return whole;
  }

  /** What a gradient like the driver's comes to in the head, once the tail has answered it. */
  double[] reduced(double[] slope) {
    double[] head = new double[size];
    Arrays.setAll(
        head,
        j ->
            slope[j]
                - Kernels.BEST.dot(systems.get(j).solution(), 0, slope, size, slope.length - size));
    return head;
  }

  /**
   * Factorises a matrix like the Hessian on some places, less those that the earlier ones explain.
   */
  OrderedCholesky factor(double[] matrix, IntStream places) {
    return new OrderedCholesky(
        matrix,
        places.toArray(),
        Vectors.times(COLLINEAR, Arrays.copyOf(point.sums().gross, size)));
  }

  /**
   * The minimum of the quadratic model.
   *
   * @param end the driver's vector there
   * @param decrease what the model says that it gains
   */
  record NewtonStep(double[] end, double decrease) {}

  /** Takes a linear term that is added to the objective. */
  NewtonStep step(HeadModel head, boolean[] held, double[] tilt) {
    double[] from = Arrays.copyOf(point.x(), size);
    double[] matrix = head.plusHessian(hessian);
    for (int j = 0; j < size; j++) {
      // A column that rounding alone has left keeps a positive diagonal.
      double least = Math.max(Math.ulp(point.sums().gross[j]), Double.MIN_NORMAL / COLLINEAR);
      matrix[j * size + j] = Math.max(matrix[j * size + j], held[j] ? 1 : least);
    }
    double[] slope = head.plusGradient(Vectors.plus(gradient, 1, tilt), from);
    ElasticNet limits = head.limits(from, held);
    double[] to =
        BlockFaces.dense(matrix, slope.clone()).minimise(limits, from, ActiveSet.MOST_STEPS);
    double[] change = Vectors.minus(to, from);
    TailSystem ofGradient = systems.get(size);
    double decrease =
        ofGradient.product(ofGradient) / 2
            - Vectors.dot(slope, change)
            - quadratic(matrix, change) / 2
            - limits.nonsmoothChange(from, to);
    double[] end = Vectors.plus(point.x(), 1, extended(change));
    System.arraycopy(to, 0, end, 0, size);
    Kernels.BEST.axpy(-1, ofGradient.solution(), 0, end, size, end.length - size);
    return new NewtonStep(end, decrease);
  }

  static double quadratic(double[] matrix, double[] v) {
    double sum = 0;
    for (int i = 0; i < v.length; i++) {
      sum += v[i] * Kernels.BEST.dot(matrix, i * v.length, v, 0, v.length);
    }
    return sum;
  }
}
