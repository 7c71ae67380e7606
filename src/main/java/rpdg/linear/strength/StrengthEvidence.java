package rpdg.linear.strength;

/**
 * What a fit says about the strengths of its penalties. Penalty k is {@code lambda_k b' S_k b / 2},
 * on the scale of the sum of the rows' losses. No two share a coefficient. A is the Hessian of that
 * sum with all penalties, in the coefficients that the likelihood integrates out.
 *
 * @param freedom each term's effective degrees of freedom, {@code rank(S_k) - lambda_k
 *     tr(inverse(A) S_k)}
 * @param energy each term's {@code lambda_k b' S_k b}
 * @param overlap for two terms, {@code lambda_k lambda_l (S_k b)' inverse(A) (S_l b)}
 * @param drift what the curvature's dependence on b adds to each energy; 0 where that is ignored
 * @param residualFreedom from which the dispersion is estimated; infinite if it is known
 */
public record StrengthEvidence(
    double[] freedom,
    double[] energy,
    double[][] overlap,
    double[] drift,
    double dispersion,
    double residualFreedom) {
  /** The derivative of the log marginal likelihood in the logarithm of a term's variance. */
  double score(int term) {
    return ((energy[term] + drift[term]) / dispersion - freedom[term]) / 2;
  }

  /**
   * The information about two such logarithms. It is the average information of Gilmour, Thompson
   * and Cullis (1995), scaled to what it would be if each term's energy were the expected one.
   */
  public double information(int k, int l) {
    double average =
        (k == l ? energy[k] : 0)
            - overlap[k][l]
            - energy[k] * energy[l] / (dispersion * residualFreedom);
    return average / 2 * Math.sqrt(freedom[k] / energy[k] * (freedom[l] / energy[l]));
  }
}
