package rpdg.problem.penalty;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;

/**
 * The Euclidean length of all coefficients, each times its L1 weight: a group lasso of one group.
 * It takes neither a ridge nor bounds.
 */
public record GroupNorm(ElasticNet net) implements Penalty {
  public static final PenaltyForm FORM =
      new PenaltyForm("group", (net, shape) -> new GroupNorm(net));

  private double length(IntToDoubleFunction entry) {
    IntStream members = IntStream.range(0, net.dimension()).filter(this::confines);
    return Math.sqrt(members.mapToDouble(j -> Math.pow(entry.applyAsDouble(j), 2)).sum());
  }

  @Override
  public Ridge ridge() {
    return Ridge.none(net.dimension());
  }

  @Override
  public boolean confines(int j) {
    return net.l1()[j] > 0;
  }

  @Override
  public double nonsmooth(double[] x) {
    return length(j -> net.l1()[j] * x[j]);
  }

  /** The answer's value v solves {@code |l1 point / (v + l1^2 / weights)| = 1}, or is 0. */
  @Override
  public double[] prox(double[] point, double[] weights) {
    double[] l1 = net.l1();
    double low = 0;
    double high = nonsmooth(point);
    for (int i = 0; i < 60; i++) {
      double v = (low + high) / 2;
      boolean above = length(j -> l1[j] * point[j] / (v + l1[j] * l1[j] / weights[j])) < 1;
      low = above ? low : v;
      high = above ? v : high;
    }
    double v = low;
    double[] x = point.clone();
    Arrays.setAll(x, j -> confines(j) ? x[j] * v / (v + l1[j] * l1[j] / weights[j]) : x[j]);
    return x;
  }

  @Override
  public double dualScale(double[] slope) {
    return Math.min(1, Math.nextDown(1 / length(j -> slope[j] / net.l1()[j])));
  }

  @Override
  public double conjugate(double[] slope, double[] origin) {
    return -Vectors.dot(slope, origin);
  }
}
