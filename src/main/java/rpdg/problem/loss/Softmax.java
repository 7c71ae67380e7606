package rpdg.problem.loss;

import java.util.Arrays;

/** From one row's log-odds to its classes. Two classes share one margin. */
final class Softmax {
  private Softmax() {}

  static double[] logProbabilities(double[] margins) {
    double[] scores = scores(margins);
    int best = greatest(scores);
    double others = 0;
    for (int k = 0; k < scores.length; k++) {
      others += k == best ? 0 : Math.exp(scores[k] - scores[best]);
    }
    double logTotal = Math.log1p(others);
    return Arrays.stream(scores).map(score -> score - scores[best] - logTotal).toArray();
  }

  /** One for each class. */
  static double[] scores(double[] margins) {
    return margins.length == 1 ? new double[] {0, margins[0]} : margins;
  }

  static int greatest(double[] scores) {
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }
}
