package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;

/**
 * Ends a prox step by moving all coefficients of each {@linkplain OneHotFields field} alike, to
 * where the penalty is least. The loss is all but flat that way, so this needs no pass; a diagonal
 * and secants take tens of iterations to find it.
 */
final class FieldShifts {
  private final LinearSum sum;
  private final ElasticNet net;
  private final OneHotFields fields;

  FieldShifts(LinearSum sum, OneHotFields fields) {
    this.sum = sum;
    this.net = sum.coordinates().net();
    this.fields = fields;
  }

  /** Whether only an elastic net resists a shift, while the intercepts follow it. */
  static boolean suit(LinearSum sum) {
    Layout layout = sum.layout();
    ElasticNet net = sum.coordinates().net();
    return sum.penalty().separable()
        && layout.intercept()
        && IntStream.range(0, layout.coefficients()).allMatch(net::unbounded)
        && IntStream.range(0, layout.coefficients()).anyMatch(net::confines);
  }

  /** Shifts the target of a step from a point, in place, and returns it. */
  double[] apply(LossEvaluation evaluation, HessianBlocks curvature, double[] target) {
    Layout layout = sum.layout();
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      for (OneHotFields.Field field : fields.fields()) {
        int first = start;
        int[] indices = Arrays.stream(field.indices()).map(j -> first + j).toArray();
        // The rows outside the field are taken to have the mean curvature.
        double bend = curvature.diagonal()[start] * field.outside();
        double slope = 0;
        for (int j : indices) {
          double mean = sum.coordinates().centres()[j - start];
          slope += evaluation.gradient()[j] + bend * mean * (target[j] - evaluation.x()[j]);
        }
        double shift = least(net, indices, target, slope, bend);
        Arrays.stream(indices).forEach(j -> target[j] += shift);
      }
    }
    return target;
  }

  /**
   * The c that minimises {@code slope c + bend c^2 / 2} plus the penalty of x moved by c at some
   * parameters; 0 if they have none.
   */
  static double least(ElasticNet net, int[] indices, double[] x, double slope, double bend) {
    double smoothSlope = slope;
    double ridge = 0;
    double kinkSlope = 0;
    double atZero = 0;
    for (int j : indices) {
      smoothSlope += net.ridge().weights()[j] * (x[j] - net.ridge().centre()[j]);
      ridge += net.ridge().weights()[j];
      kinkSlope += net.l1()[j] * Math.signum(x[j]);
      atZero += x[j] == 0 ? net.l1()[j] : 0;
    }
    double sign = -Math.signum(smoothSlope + kinkSlope);
    double fall = Math.abs(smoothSlope + kinkSlope) - atZero;
    if (!(fall > 0) || Arrays.stream(indices).noneMatch(net::confines)) {
      return 0;
    }
    // Downhill, the slope rises at this rate, and jumps at each coefficient that passes 0.
    double rate = bend + ridge;
    int[] ahead =
        Arrays.stream(indices)
            .filter(j -> net.l1()[j] > 0 && sign * x[j] < 0)
            .boxed()
            .sorted((a, b) -> Double.compare(Math.abs(x[a]), Math.abs(x[b])))
            .mapToInt(j -> j)
            .toArray();
    double passed = 0;
    for (int i = 0; i < ahead.length && rate * Math.abs(x[ahead[i]]) < fall; i++) {
      passed = Math.abs(x[ahead[i]]);
      fall -= 2 * net.l1()[ahead[i]];
    }
    return sign * Math.max(passed, fall / rate);
  }
}
