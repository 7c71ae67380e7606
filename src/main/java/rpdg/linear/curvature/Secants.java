package rpdg.linear.curvature;

import static rpdg.linalg.Vectors.axpy;
import static rpdg.linalg.Vectors.dot;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import rpdg.linalg.LinearOperator;
import rpdg.linalg.Vectors;
import rpdg.solver.Saved;

/** The last few steps with their changes in gradient, which correct a matrix as in L-BFGS. */
final class Secants {
  /** A step, the change in gradient over it, and their product. */
  record Pair(double[] step, double[] change, double product) {
    Pair(double[] step, double[] change) {
      this(step, change, dot(step, change));
    }
  }

  private final int memory;
  @Saved private List<Pair> pairs = new ArrayList<>();

  Secants(int memory) {
    this.memory = memory;
  }

  int size() {
    return pairs.size();
  }

  void add(Pair pair) {
    if (pairs.size() == memory) {
      pairs.remove(0);
    }
    pairs.add(pair);
  }

  void clear() {
    pairs.clear();
  }

  /** Forgets all but the latest pairs. */
  void keep(int count) {
    pairs.subList(0, Math.max(0, pairs.size() - count)).clear();
  }

  /** Marks every parameter that a remembered step moved. */
  void markMoved(boolean[] indices) {
    double[] moves = new double[indices.length];
    for (Pair pair : pairs) {
      double[] step = pair.step;
      for (int j = 0; j < moves.length; j++) {
        moves[j] += Math.abs(step[j]);
      }
    }
    for (int j = 0; j < moves.length; j++) {
      indices[j] |= moves[j] != 0;
    }
  }

  /** Solves with the corrected matrix by the two-loop recursion, given a solver for the base. */
  double[] solve(double[] right, UnaryOperator<double[]> base) {
    double[] rest = right.clone();
    double[] shares = new double[pairs.size()];
    for (int i = pairs.size() - 1; i >= 0; i--) {
      Pair pair = pairs.get(i);
      shares[i] = dot(pair.step, rest) / pair.product;
      axpy(-shares[i], pair.change, rest);
    }
    double[] solution = base.apply(rest);
    for (int i = 0; i < pairs.size(); i++) {
      Pair pair = pairs.get(i);
      axpy(shares[i] - dot(pair.change, solution) / pair.product, pair.step, solution);
    }
    return solution;
  }

  /** The corrected matrix on parameters that hold every step, given the base there. */
  LinearOperator matrixOn(int[] indices, LinearOperator base) {
    List<double[]> vectors = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    LinearOperator corrected =
        (v, product) -> {
          base.multiply(v, product);
          for (int i = 0; i < vectors.size(); i++) {
            axpy(weights.get(i) * dot(vectors.get(i), v), vectors.get(i), product);
          }
        };
    for (Pair pair : pairs) {
      double[] step = Vectors.gather(pair.step, indices);
      double[] image = corrected.times(step);
      double product = dot(step, image);
      if (product > 0) {
        vectors.add(image);
        weights.add(-1 / product);
        vectors.add(Vectors.gather(pair.change, indices));
        weights.add(1 / pair.product);
      }
    }
    return corrected;
  }
}
