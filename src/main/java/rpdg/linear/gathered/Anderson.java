package rpdg.linear.gathered;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import rpdg.linalg.Cholesky;
import rpdg.linalg.Vectors;

/**
 * Anderson's extrapolation of a fixed-point iteration, as Bertrand and Massias apply it to sweeps.
 */
final class Anderson {
  private Anderson() {}

  /**
   * The affine combination of states whose steps cancel best.
   *
   * @param states successive ones, each a list of arrays of which the first is the iterate
   * @param weights of the norm that steps are measured in
   */
  static Optional<double[][]> extrapolate(List<double[][]> states, double[] weights) {
    int count = states.size() - 1;
    double[][] steps = new double[count][];
    for (int a = 0; a < count; a++) {
      double[] step = Vectors.minus(states.get(a + 1)[0], states.get(a)[0]);
      Arrays.setAll(step, i -> step[i] * Math.sqrt(weights[i]));
      steps[a] = step;
    }
    double[] gram = new double[count * count];
    Arrays.setAll(gram, at -> Vectors.dot(steps[at / count], steps[at % count]));
    if (count < 2
        || !IntStream.range(0, count)
            .mapToDouble(a -> gram[a * (count + 1)])
            .allMatch(size -> size > 1e-280 && size < 1e280)) {
      return Optional.empty();
    }
    Cholesky factor = new Cholesky(gram, count);
    factor.selectAll();
    double[] shares = factor.solve(DoubleStream.generate(() -> 1).limit(count).toArray());
    Vectors.scale(1 / Arrays.stream(shares).sum(), shares);

    // As changes to the last state, so that whatever never moved stays exact.
    double[][] last = states.get(count);
    double[][] combined = Arrays.stream(last).map(double[]::clone).toArray(double[][]::new);
    for (int a = 0; a < count - 1; a++) {
      for (int part = 0; part < last.length; part++) {
        double[] earlier = states.get(a + 1)[part];
        for (int i = 0; i < earlier.length; i++) {
          combined[part][i] += shares[a] * (earlier[i] - last[part][i]);
        }
      }
    }
    return Optional.of(combined);
  }
}
