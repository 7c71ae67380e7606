package rpdg.examples;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.api.Component;
import rpdg.solver.api.FiniteSum;
import rpdg.solver.api.Solution;
import rpdg.solver.api.Solver;
import rpdg.spark.api.RddSum;

final class Portfolio {
  /** Half the squared amount by which a mix x of assets falls short of 1 in one scenario. */
  record Shortfall(double[] returns) implements Component {
    private double amount(double[] x) {
      return Math.max(
          0, 1 - IntStream.range(0, x.length).mapToDouble(j -> returns[j] * x[j]).sum());
    }

    @Override
    public double value(double[] x) {
      return amount(x) * amount(x) / 2;
    }

    @Override
    public double[] gradient(double[] x) {
      double amount = amount(x);
      return Arrays.stream(returns).map(r -> -amount * r).toArray();
    }

    /** In the l1 norm, which goes with entropy, L_i is the greatest squared return. */
    @Override
    public OptionalDouble lipschitz() {
      return Arrays.stream(returns).map(r -> r * r).max();
    }
  }

  static final List<Shortfall> SCENARIOS =
      List.of(
          new Shortfall(new double[] {1.5, 0.2, 0.4}),
          new Shortfall(new double[] {0.3, 1.4, 0.4}),
          new Shortfall(new double[] {0.9, 0.8, 0.4}));

  /** Minimises the shortfalls plus 0.1 times the negative entropy, over the simplex. */
  static Solution solve(FiniteSum f) {
    double[] even = {1 / 3.0, 1 / 3.0, 1 / 3.0};
    return Solver.rpdg().withAccuracy(1e-6).minimise(f, Geometry.entropicSimplex(), 0.1, even);
  }

  static Solution inMemory() {
    return solve(FiniteSum.of(SCENARIOS));
  }

  static Solution onSpark(JavaSparkContext spark) {
    return solve(RddSum.of(spark.parallelize(SCENARIOS)));
  }
}
