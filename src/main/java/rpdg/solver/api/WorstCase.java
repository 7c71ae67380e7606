package rpdg.solver.api;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;

/**
 * The problem of Section 3.3, on which no randomized incremental gradient method is fast. Minimise
 * its components over the whole space with its mu, from the origin.
 *
 * @param count m, the number of components
 * @param blockSize the number of variables that each component has to itself
 * @param condition the paper's Q, above 1; each L_i, and L_f too, is {@code mu (Q - 1)}
 */
public record WorstCase(int count, int blockSize, double condition, double mu) {
  public WorstCase {
    if (!(count > 0 && blockSize > 0 && condition > 1 && mu > 0)) {
      throw new BadInputException(
          "The worst case needs a count, a block size and mu above 0, and a condition above 1");
    }
  }

  public int dimension() {
    return Math.multiplyExact(count, blockSize);
  }

  public List<Component> components() {
    return IntStream.range(0, count)
        .<Component>mapToObj(i -> new Chain(i * blockSize, blockSize, condition, mu))
        .toList();
  }

  /** The closed form: {@code q, q^2, ...} in each block. */
  public double[] solution() {
    return IntStream.range(0, dimension())
        .mapToDouble(j -> Math.pow(q(), j % blockSize + 1))
        .toArray();
  }

  /**
   * Theorem 3: after k gradients, the expected squared distance to the solution is at least this
   * share of the start's. It is 0 where the blocks are too short for the theorem.
   */
  public double lowerBound(long k) {
    double q = q();
    double leastBlock = (k * Math.log1p(-(1 - q * q) / count) - Math.log(2)) / (2 * Math.log(q));
    double root = Math.sqrt(condition);
    double rate = 4 * root / (count * (root + 1) * (root + 1) - 4 * root);
    return blockSize >= leastBlock ? Math.exp(-k * rate) / 2 : 0;
  }

  private double q() {
    return (Math.sqrt(condition) - 1) / (Math.sqrt(condition) + 1);
  }

  /** {@code mu (Q - 1) / 4 (x' A x / 2 - x_1)} on one block, where A is tridiagonal. */
  private record Chain(int first, int size, double condition, double mu) implements Component {
    @Override
    public double value(double[] x) {
      return (Vectors.dot(gradient(x), x) - scale() * x[first]) / 2;
    }

    @Override
    public double[] gradient(double[] x) {
      double kappa = (Math.sqrt(condition) + 3) / (Math.sqrt(condition) + 1);
      int last = first + size - 1;
      double[] gradient = new double[x.length];
      for (int j = first; j <= last; j++) {
        // The linear term acts as a fixed neighbour of the first variable.
        double before = j == first ? 1 : x[j - 1];
        gradient[j] = scale() * ((j == last ? kappa * x[j] : 2 * x[j] - x[j + 1]) - before);
      }
      return gradient;
    }

    @Override
    public OptionalDouble lipschitz() {
      return OptionalDouble.of(4 * scale());
    }

    private double scale() {
      return mu * (condition - 1) / 4;
    }
  }
}
