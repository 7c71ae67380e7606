package rpdg.problem.loss;

import java.util.Arrays;

/** How a margin becomes a prediction. */
public enum Link {
  /** The margin is the prediction. */
  IDENTITY,
  /** The margin is the logarithm of the predicted mean. */
  LOG,
  /** Margins are the log-odds of two or more classes, and the likeliest is predicted. */
  LOGIT,
  /** The margin's sign picks one of two classes. */
  SIGN;

  public boolean classifies() {
    return this == LOGIT || this == SIGN;
  }

  /** Whether a model under this link is a sensible start for a fit under the other. */
  public boolean sharesScaleWith(Link other) {
    return this == other || (classifies() && other.classifies());
  }

  /** A number, or the index of a class. Two classes share one margin. */
  public double predict(double[] margins) {
    return switch (this) {
      case IDENTITY -> margins[0];
      case LOG -> Math.exp(margins[0]);
      case LOGIT, SIGN -> greatest(scores(margins));
    };
  }

  /** The logarithm of each class's probability under {@link #LOGIT}. */
  public static double[] logProbabilities(double[] margins) {
    double[] scores = scores(margins);
    int best = greatest(scores);
    double others = 0;
    for (int k = 0; k < scores.length; k++) {
      others += k == best ? 0 : Math.exp(scores[k] - scores[best]);
    }
    double logTotal = Math.log1p(others);
    return Arrays.stream(scores).map(score -> score - scores[best] - logTotal).toArray();
  }

  private static double[] scores(double[] margins) {
    return margins.length == 1 ? new double[] {0, margins[0]} : margins;
  }

  private static int greatest(double[] scores) {
    int best = 0;
    for (int k = 1; k < scores.length; k++) {
      best = scores[k] > scores[best] ? k : best;
    }
    return best;
  }
}
