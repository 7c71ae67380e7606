package rpdg.linear.folds;

import java.util.List;
import rpdg.linear.folds.Fold.HeldOutSum;
import rpdg.problem.loss.Measure;

/**
 * The held-out error at one penalty.
 *
 * @param error over all held-out rows, by their weights
 * @param stdError from the spread of the folds' errors
 * @param nonZero the coefficients of the fit of all rows that are not 0
 * @param converged whether every fold's fit converged
 */
public record FoldError(
    double regParam, double error, double stdError, long nonZero, boolean converged) {

  /**
   * With folds of weight w_k and mean error e_k, whose weighted mean is e, the standard error is
   * glmnet's: {@code sqrt(sum w_k (e_k - e)^2 / sum w_k / (K - 1))}. The RMSE is the root of such a
   * mean, and its standard error is how far that of the mean would move it.
   */
  public static FoldError of(
      double regParam, Measure measure, List<HeldOutSum> sums, long nonZero, boolean converged) {
    List<HeldOutSum> scored = sums.stream().filter(fold -> fold.weight() > 0).toList();
    double weight = scored.stream().mapToDouble(HeldOutSum::weight).sum();
    double mean = scored.stream().mapToDouble(HeldOutSum::sum).sum() / weight;
    double squares =
        scored.stream()
            .mapToDouble(fold -> fold.weight() * Math.pow(fold.sum() / fold.weight() - mean, 2))
            .sum();
    double spread = Math.sqrt(squares / weight / (scored.size() - 1));

    return measure == Measure.RMSE
        ? new FoldError(
            regParam,
            Math.sqrt(mean),
            Math.sqrt(mean + spread) - Math.sqrt(mean),
            nonZero,
            converged)
        : new FoldError(regParam, mean, spread, nonZero, converged);
  }
}
