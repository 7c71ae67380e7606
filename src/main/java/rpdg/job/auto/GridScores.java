package rpdg.job.auto;

import java.util.List;

/**
 * Ranks columns and pairs of columns by what a step function on a small grid of them would gain, as
 * the FAST of Lou, Caruana, Gehrke and Hooker does. It takes one pass over the sample for each.
 */
final class GridScores {
  /** Each cell's step is shrunk as by so many further rows. */
  private static final double PRIOR_ROWS = 10;

  private final int[] voters;

  /** By output and then by voter. */
  private final double[][] slopes;

  private final double[][] curvatures;
  private final double prior;

  /** Looks at what a model's held-out predictions leave unexplained. */
  GridScores(TrialFolds model) {
    voters = model.voters;
    int outputs = model.loss.outputs();
    slopes = new double[outputs][voters.length];
    curvatures = new double[outputs][voters.length];
    double[][] margins = model.heldMargins();
    double[] first = new double[outputs];
    double[] second = new double[outputs];
    double total = 0;
    for (int i = 0; i < voters.length; i++) {
      int row = voters[i];
      model.loss.family().derivatives(margins[row], model.rows.labels()[row], first, second);
      for (int k = 0; k < outputs; k++) {
        slopes[k][i] = model.rows.weights()[row] * first[k];
        curvatures[k][i] = model.rows.weights()[row] * second[k];
        total += curvatures[k][i];
      }
    }
    prior = PRIOR_ROWS * total / ((double) voters.length * outputs);
  }

  /**
   * Steps gain a signal, less the noise that they fit, which the rows' own squared slopes measure.
   * Shrunk by the best factor, they gain {@code signal^2 / (signal + noise)}.
   */
  double promise(List<SampledColumn> columns) {
    SampledColumn first = columns.get(0);
    SampledColumn second = columns.get(columns.size() - 1);
    int stride = columns.size() > 1 ? second.bins : 0;
    int[] coarse = first.bin;
    int[] fine = second.bin;
    double signal = 0;
    double noise = 0;
    for (int k = 0; k < slopes.length; k++) {
      double[] sums = new double[3 * (first.bins * stride + second.bins)];
      for (int i = 0; i < voters.length; i++) {
        int cell = 3 * (coarse[voters[i]] * stride + fine[voters[i]]);
        sums[cell] += slopes[k][i];
        sums[cell + 1] += slopes[k][i] * slopes[k][i];
        sums[cell + 2] += curvatures[k][i];
      }
      for (int cell = 0; cell < sums.length; cell += 3) {
        signal += (sums[cell] * sums[cell] - sums[cell + 1]) / (sums[cell + 2] + prior);
        noise += sums[cell + 1] / (sums[cell + 2] + prior);
      }
    }
    return signal > 0 ? signal * signal / (signal + noise) : signal;
  }
}
