package rpdg.linear.inference;

import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Gamma;

/**
 * The distributions of Wald statistics.
 *
 * @param freedom that of the variance's estimate; infinite for the normal and chi-squared laws
 */
public record Tails(double freedom) {
  /** The chance of a greater Wald statistic, by the F law. Small chances keep their digits. */
  public double beyond(double wald, int restrictions) {
    if (Double.isInfinite(wald)) {
      return 0;
    }
    return Double.isInfinite(freedom)
        ? Gamma.regularizedGammaQ(restrictions / 2.0, wald / 2)
        : Beta.regularizedBeta(freedom / (freedom + wald), freedom / 2, restrictions / 2.0);
  }

  /** The standard errors from an estimate to either of its 95% limits. */
  public double margin() {
    return Double.isInfinite(freedom)
        ? new NormalDistribution(null, 0, 1).inverseCumulativeProbability(0.975)
        : new TDistribution(null, freedom, 1e-12).inverseCumulativeProbability(0.975);
  }
}
