package rpdg.linear.strength;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linalg.PivotedCholesky;
import rpdg.linalg.Vectors;
import rpdg.solver.Saved;

/**
 * Seeks the strengths that maximise the marginal likelihood. Its fixed point is that of Fellner and
 * Schall's update (Wood and Fasiolo, 2017), at which each term's energy is the dispersion times its
 * degrees of freedom. That update crawls where a term's levels say little each, so the step is one
 * of Fisher's scoring in the variances, which are the strengths' reciprocals.
 */
public final class StrengthSearch {
  /** The most by which a step changes the logarithm of a strength. */
  private static final double LONGEST = Math.log(100);

  /** A term with fewer degrees of freedom than this changes no prediction. */
  public static final double VANISHED = 1e-4;

  @Saved private double[] reach;
  @Saved private double[] last;

  public StrengthSearch(int terms) {
    reach = new double[terms];
    Arrays.fill(reach, LONGEST);
    last = new double[terms];
  }

  /**
   * A proposal.
   *
   * @param factors by which the strengths are to be multiplied
   * @param gain about what the log-likelihood has left to gain
   * @param change the greatest relative change of a strength that would gain it
   */
  public record StrengthStep(double[] factors, double gain, double change) {
    /** On many rows a likelihood tells strengths apart to more digits than any fit depends on. */
    public boolean settled(double tolerance) {
      return gain <= tolerance || change <= Math.sqrt(tolerance) / 10;
    }
  }

  /** A term whose step turns back may go only half as far as it came, which ends any swinging. */
  public StrengthStep step(StrengthEvidence evidence) {
    double[] wanted = scoring(evidence);
    double[] factors = new double[wanted.length];
    reach = reach.clone();
    last = last.clone();
    double gain = 0;
    double change = 0;
    for (int k = 0; k < wanted.length; k++) {
      double step = Math.log1p(wanted[k]);
      reach[k] = step * last[k] < 0 ? Math.abs(last[k]) / 2 : Math.min(LONGEST, 2 * reach[k]);
      last[k] = Math.max(-reach[k], Math.min(reach[k], step));
      factors[k] = Math.exp(-last[k]);
      gain += Math.abs(evidence.score(k) * wanted[k]) / 2;
      change = Math.max(change, Math.abs(step));
    }
    return new StrengthStep(factors, gain, change);
  }

  /**
   * The relative change in each variance. The one that would go furthest is held at its limit, in
   * turn.
   */
  private static double[] scoring(StrengthEvidence evidence) {
    int terms = evidence.freedom().length;
    double[] changes = new double[terms];
    boolean[] held = new boolean[terms];
    for (int k = 0; k < terms; k++) {
      double score = evidence.score(k);
      boolean vanished = evidence.freedom()[k] < VANISHED && !(score > 0);
      held[k] = vanished || !(evidence.information(k, k) > 0);
      changes[k] = held[k] && !vanished ? Math.expm1(Math.signum(score) * LONGEST) : 0;
    }
    while (true) {
      int[] free = IntStream.range(0, terms).filter(k -> !held[k]).toArray();
      double[] solved = solve(evidence, free);
      int furthest = -1;
      double excess = 1;
      for (int i = 0; i < free.length; i++) {
        double beyond = solved[i] / Math.expm1(Math.copySign(LONGEST, solved[i]));
        furthest = beyond > excess ? i : furthest;
        excess = Math.max(excess, beyond);
      }
      if (furthest < 0) {
        Vectors.scatter(solved, free, changes);
        return changes;
      }
      int term = free[furthest];
      held[term] = true;
      // It goes to the limit only if its own score agrees.
      double score = evidence.score(term);
      changes[term] = score * solved[furthest] > 0 ? solved[furthest] / excess : 0;
    }
  }

  private static double[] solve(StrengthEvidence evidence, int[] free) {
    // Terms that the rows cannot tell apart would leave the information singular.
    double damping = 1e-3;
    return new PivotedCholesky(
            (i, j) -> evidence.information(free[i], free[j]) * (i == j ? 1 + damping : 1),
            Arrays.stream(free)
                .mapToDouble(k -> damping / 2 * evidence.information(k, k))
                .toArray())
        .solve(Arrays.stream(free).mapToDouble(evidence::score).toArray());
  }
}
