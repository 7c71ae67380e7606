package rpdg.linear.inference;

import java.io.Serializable;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The distributions of Wald statistics.
 *
 * @param freedom that of the variance's estimate; infinite for the normal and chi-squared laws
 * @param bias the estimate's mean over the true variance
 */
public record Tails(double freedom, double bias) implements Serializable {
  /** The most that a test at 5% may reject of true zeros under the usual law. */
  private static final double TOLERATED = 0.06;

  /** The chance of a greater Wald statistic, by the F law. Small chances keep their digits. */
  public double beyond(double wald, int restrictions) {
    if (Double.isInfinite(wald)) {
      return 0;
    }
    double fair = wald * bias;
    return Double.isInfinite(freedom)
        ? Gamma.regularizedGammaQ(restrictions / 2.0, fair / 2)
        : Beta.regularizedBeta(freedom / (freedom + fair), freedom / 2, restrictions / 2.0);
  }

  /** The standard errors from an estimate to either of its 95% limits. */
  public double margin() {
    return Math.sqrt(wald(0.05, 1));
  }

  /** The statistic that is exceeded with a given chance. */
  double wald(double chance, int restrictions) {
    double high = restrictions;
    while (beyond(high, restrictions) > chance) {
      high *= 2;
    }
    // The solver multiplies two values to compare their signs, so they must not be tiny.
    UnivariateFunction excess = at -> log(beyond(at, restrictions)) - log(chance);
    return Double.isInfinite(high)
        ? high
        : new BrentSolver(1e-14, 1e-300, 0).solve(Integer.MAX_VALUE, excess, 0, high);
  }

  private static double log(double chance) {
    return Math.log(Math.max(chance, Double.MIN_VALUE));
  }

  /** Whether a test by this law rejects too often a statistic that follows the other. */
  boolean failsUnder(Tails actual, int restrictions) {
    return actual.beyond(wald(0.05, restrictions), restrictions) > TOLERATED;
  }
}
