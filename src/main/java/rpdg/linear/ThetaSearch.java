package rpdg.linear;

import java.util.OptionalDouble;
import rpdg.data.DataSummary;
import rpdg.data.sweep.ThetaSweep;
import rpdg.linear.model.LinearSum;
import rpdg.problem.glm.NegativeBinomialDistribution;
import rpdg.solver.Budget;

/** Finds the likeliest theta for a model's means, by Newton's method in its logarithm. */
final class ThetaSearch {
  private static final double LEAST = 1e-12;

  /** At this many mean labels, theta leaves Poisson's variance but for rounding in its score. */
  private static final double MOST = 1e7;

  /** What rounding leaves of a standardised score. */
  private static final double NOISE = 1e-11;

  private static final int MOST_STEPS = 60;

  private final LinearSum sum;
  private final DataSummary data;
  private final double accuracy;

  /**
   * Takes the fit's tolerance.
   *
   * <p>Theta is settled within a hundredth of that, in units of the error that one row would leave.
   */
  ThetaSearch(LinearSum sum, double tolerance) {
    this.sum = sum;
    this.data = sum.coordinates().columns().summary();
    this.accuracy = Math.max(NOISE, tolerance / 100);
  }

  /** Stands for infinity. */
  double greatest() {
    return MOST * Math.max(1, data.labelMean());
  }

  /**
   * A pass for each step. Returns the given theta itself if that is settled, and nothing if the
   * budget runs out or the score is not finite.
   */
  OptionalDouble from(double start, double[] storedModel, Budget budget) {
    double theta = start;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double last = 0;
    for (int i = 0; i < MOST_STEPS && budget.allows(1); i++) {
      double[] sums =
          sum.sumAll(new ThetaSweep(new NegativeBinomialDistribution(theta), storedModel), 1);
      double score = sums[0] / data.weight();
      double information = -sums[1] / data.weight();
      if (!Double.isFinite(score + information)) {
        break;
      }
      double step = information > 0 ? score / information : Math.signum(score);
      boolean near = Math.abs(step) < 0.5;
      boolean atEnd = score > 0 ? theta >= greatest() : theta <= LEAST;
      if (atEnd || (near && Math.abs(score) <= accuracy * Math.sqrt(information))) {
        return OptionalDouble.of(theta);
      }
      low = score > 0 ? theta : low;
      high = score > 0 ? high : theta;
      // Where the likelihood levels off, Newton's steps are all about 1. These double.
      last = near ? step : Math.copySign(Math.max(1, 2 * Math.abs(last)), step);
      double next = Math.max(LEAST, Math.min(greatest(), theta * Math.exp(last)));
      if (next == theta || high <= low * (1 + NOISE)) {
        return OptionalDouble.of(theta);
      }
      theta = next > low && next < high ? next : Math.sqrt(low * high);
      // The next step is about this one's square, and a later fit will ask again in any case.
      if (Math.abs(step) < 1e-3) {
        return OptionalDouble.of(theta);
      }
    }
    return OptionalDouble.empty();
  }
}
