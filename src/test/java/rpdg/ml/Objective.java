package rpdg.ml;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import rpdg.ml.fit.StockModels;
import rpdg.problem.Coefficients;

/**
 * MLlib's objectives, written out plainly so that a test can score any model.
 *
 * @param population whether variances are divided by the sum of weights, as in the normal solver
 */
record Objective(
    String loss, double regParam, double l1Share, boolean standardization, boolean population) {
  private static final double HUBER_EPSILON = 1.35;

  static Objective unpenalised(String loss) {
    return new Objective(loss, 0, 0, false, false);
  }

  double of(Model<?> fitted, Sample sample) {
    Coefficients model = StockModels.coefficients(fitted);
    double sum = 0;
    for (int i = 0; i < sample.x().length; i++) {
      double[] margins = model.intercepts().clone();
      for (int k = 0; k < margins.length; k++) {
        for (int j = 0; j < sample.width(); j++) {
          margins[k] += model.get(k, j) * sample.x()[i][j];
        }
      }
      sum += sample.weight()[i] * loss(margins, sample.label()[i], model.scale());
    }
    return sum / Arrays.stream(sample.weight()).sum() + penalty(model, sample);
  }

  private double loss(double[] margins, double y, double scale) {
    double z = margins[0];
    double u = Math.abs(y - z) / scale;
    return switch (loss) {
      case "logistic" -> Math.log1p(Math.exp(z)) - y * z;
      case "multinomial" ->
          Math.log(Arrays.stream(margins).map(Math::exp).sum()) - margins[(int) y];
      case "squared" -> (y - z) * (y - z) / 2;
      case "huber" ->
          scale / 2 * (1 + (u <= HUBER_EPSILON ? u * u : HUBER_EPSILON * (2 * u - HUBER_EPSILON)));
      case "hinge" -> Math.max(0, 1 - (2 * y - 1) * z);
      default -> throw new IllegalArgumentException(loss);
    };
  }

  private double penalty(Coefficients model, Sample sample) {
    if (regParam == 0) {
      return 0;
    }
    double l2Divisor = loss.equals("squared") ? deviation(sample.label(), sample.weight()) : 1;
    double sum = 0;
    for (int j = 0; j < sample.width(); j++) {
      double scale = standardization ? deviation(sample.column(j), sample.weight()) : 1;
      for (int k = 0; k < model.outputs(); k++) {
        double size = Math.abs(scale * model.get(k, j));
        sum += l1Share * size + (1 - l1Share) / 2 * size * size / l2Divisor;
      }
    }
    return regParam * sum;
  }

  private double deviation(double[] values, double[] w) {
    double total = Arrays.stream(w).sum();
    double mean = IntStream.range(0, w.length).mapToDouble(i -> w[i] * values[i]).sum() / total;
    double squares =
        IntStream.range(0, w.length).mapToDouble(i -> w[i] * Math.pow(values[i] - mean, 2)).sum();
    double lost = population ? 0 : Arrays.stream(w).map(each -> each * each).sum() / total;
    return Math.sqrt(squares / (total - lost));
  }
}
