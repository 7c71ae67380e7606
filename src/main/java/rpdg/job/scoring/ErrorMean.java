package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import rpdg.problem.loss.Measure;
import rpdg.problem.loss.RowError;

/** The weighted mean of rows' errors, or of their differences, with its standard error. */
final class ErrorMean implements Serializable {
  private static final long serialVersionUID = 1;

  private double weight;
  private double sum;

  /** The sums of w^2, w^2 e and w^2 e^2. */
  private final double[] squares = new double[3];

  void add(double error, double w) {
    weight += w;
    sum += w * error;
    squares[0] += w * w;
    squares[1] += w * w * error;
    squares[2] += w * w * error * error;
  }

  void merge(ErrorMean other) {
    weight += other.weight;
    sum += other.sum;
    Arrays.setAll(squares, i -> squares[i] + other.squares[i]);
  }

  double mean() {
    return sum / weight;
  }

  double stdError() {
    double mean = mean();
    double spread = squares[2] - 2 * mean * squares[1] + mean * mean * squares[0];
    return Math.sqrt(Math.max(0, spread)) / weight;
  }

  /**
   * How far another's measure lies above this one's on the same rows, by the delta method.
   *
   * @param excess the other's errors less these, row by row
   */
  Score difference(ErrorMean other, ErrorMean excess, Measure measure) {
    double own = RowError.fromMean(measure, mean());
    double others = RowError.fromMean(measure, other.mean());
    double a = measure == Measure.RMSE && own > 0 ? 1 / (2 * own) : 1;
    double b = measure == Measure.RMSE && others > 0 ? 1 / (2 * others) : 1;
    double variance =
        a * b * Math.pow(excess.stdError(), 2)
            + (b - a) * (b * Math.pow(other.stdError(), 2) - a * Math.pow(stdError(), 2));
    return new Score(others - own, Math.sqrt(Math.max(0, variance)));
  }

  Score score(Measure measure) {
    double error = RowError.fromMean(measure, mean());
    return new Score(error, RowError.fromMean(measure, mean() + stdError()) - error);
  }
}
