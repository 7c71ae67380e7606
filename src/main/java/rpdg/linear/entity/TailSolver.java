package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rpdg.data.entity.Bundle;
import rpdg.linalg.ConjugateGradients;
import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;

/**
 * Solves systems in the tail's Hessian, with the local effects eliminated, by conjugate gradients.
 * A product may be a pass, so several systems are solved as one. Each starts from its last
 * solution.
 */
final class TailSolver {
  /**
   * Absorbed terms can trade a constant, which leaves the Hessian singular. This share of its gross
   * diagonal keeps rounding from running off that way. It changes steps, and not the optimum.
   */
  private static final double JITTER = 1e-12;

  /** A place that keeps less of its diagonal than this is a sum of local entities. */
  private static final double NESTED = 1e-10;

  /** The most systems that share a pass over many rows, and the most numbers that they may send. */
  private static final int MOST_SYSTEMS = 32;

  private static final int MOST_NUMBERS = 1 << 22;

  /** Without rounding, one would do. */
  private static final int STEPS_A_PLACE = 20;

  private final EntityPoint point;
  private final TailHessian ofLoss;
  private final double[] added;
  private final double[] scales;

  TailSolver(EntityPoint point, Meter meter) {
    this.point = point;
    ofLoss = new TailHessian(point, meter);
    added = point.tailRidge();
    scales = point.tailOf(point.sums().diagonal);
    double[] gross = point.tailOf(point.sums().gross);
    for (int i = 0; i < added.length; i++) {
      double diagonal = added[i] + Math.max(0, scales[i]);
      scales[i] = diagonal > NESTED * gross[i] && diagonal > Double.MIN_NORMAL ? 1 / diagonal : 0;
      added[i] += JITTER * gross[i];
    }
  }

  /**
   * A system and how far it has been solved.
   *
   * @param residual the right side, less the Hessian times the solution
   */
  record TailSystem(double[] right, double[] solution, double[] residual) {
    /** This right side times the inverse times another's, with an error of second order. */
    double product(TailSystem other) {
      return Vectors.dot(right, other.solution) + Vectors.dot(solution, other.residual);
    }
  }

  /** How many vectors of some length share a pass. */
  static int bundleSize(EntityData data, int length) {
    long most = Math.max(MOST_SYSTEMS, MOST_NUMBERS / data.totals().rows());
    return (int) Math.max(1, Math.min(most, MOST_NUMBERS / Math.max(1, length)));
  }

  /** A vector's squared length in the preconditioner, which is about what solving for it gains. */
  double size(double[] vector) {
    double size = 0;
    for (int i = 0; i < scales.length; i++) {
      size += scales[i] * vector[i] * vector[i];
    }
    return size;
  }

  /**
   * Solves until each residual's {@link #size} is within its tolerance.
   *
   * @param starts earlier solutions; there may be fewer, and any may be empty
   */
  List<TailSystem> solve(List<double[]> rights, double[][] starts, double[] tolerances) {
    List<TailSystem> all = new ArrayList<>();
    for (int j = 0; j < rights.size(); j++) {
      boolean warm =
          j < starts.length
              && starts[j].length == scales.length
              && size(rights.get(j)) > tolerances[j];
      all.add(
          new TailSystem(
              rights.get(j),
              warm ? starts[j].clone() : new double[scales.length],
              rights.get(j).clone()));
    }
    inBundles(all, j -> Vectors.norm(all.get(j).solution) > 0, some -> subtractStarts(all, some));
    inBundles(
        all,
        j -> size(all.get(j).residual) > tolerances[j],
        some -> iterate(all, some, tolerances));
    return all;
  }

  private void inBundles(List<TailSystem> all, IntPredicate wanted, Consumer<int[]> work) {
    int[] chosen = IntStream.range(0, all.size()).filter(wanted).toArray();
    int most = bundleSize(point.data(), scales.length);
    for (int from = 0; from < chosen.length; from += most) {
      work.accept(Arrays.copyOfRange(chosen, from, Math.min(chosen.length, from + most)));
    }
  }

  private void subtractStarts(List<TailSystem> all, int[] some) {
    double[] starts =
        Bundle.of(Arrays.stream(some).mapToObj(j -> all.get(j).solution).toList(), 0).tail();
    double[] products = hessian(some.length).times(starts);
    for (int i = 0; i < some.length; i++) {
      Vectors.axpy(-1, Bundle.one(products, some.length, i), all.get(some[i]).residual);
    }
  }

  /** Each system is scaled to a tolerance of 1. */
  private void iterate(List<TailSystem> all, int[] some, double[] tolerances) {
    int count = some.length;
    double[] units =
        Arrays.stream(some)
            .mapToDouble(j -> Math.sqrt(Math.max(tolerances[j], 1e-30 * size(all.get(j).residual))))
            .toArray();
    List<double[]> scaled =
        IntStream.range(0, count)
            .mapToObj(i -> Vectors.times(1 / units[i], all.get(some[i]).residual))
            .toList();
    double[] residuals = Bundle.of(scaled, 0).tail();
    LinearOperator preconditioner = (v, product) -> scale(scales, v, product, 0);
    double[] changes =
        new ConjugateGradients(hessian(count), preconditioner)
            .solve(
                residuals,
                1 / scaled.stream().mapToDouble(this::size).sum(),
                STEPS_A_PLACE * (scales.length + 1));
    for (int i = 0; i < count; i++) {
      TailSystem system = all.get(some[i]);
      Vectors.axpy(units[i], Bundle.one(changes, count, i), system.solution);
      System.arraycopy(
          Vectors.times(units[i], Bundle.one(residuals, count, i)),
          0,
          system.residual,
          0,
          scales.length);
    }
  }

  private LinearOperator hessian(int count) {
    return (v, product) -> {
      System.arraycopy(ofLoss.times(v, count), 0, product, 0, v.length);
      scale(added, v, product, 1);
    };
  }

  /** Adds a diagonal matrix times some vectors to a multiple of the product. */
  private static void scale(double[] diagonal, double[] v, double[] product, int kept) {
    int count = v.length / diagonal.length;
    for (int i = 0, at = 0; i < diagonal.length; i++) {
      for (int j = 0; j < count; j++, at++) {
        product[at] = kept * product[at] + diagonal[i] * v[at];
      }
    }
  }
}
