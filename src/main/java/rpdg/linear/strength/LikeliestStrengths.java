package rpdg.linear.strength;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.linear.strength.StrengthSearch.StrengthStep;
import rpdg.linear.strength.WorkingQuadratic.PenalisedMinimum;

/**
 * The strengths that maximise the restricted likelihood of working quadratics, found without a look
 * at the rows. A fit alternates between this and new quadratics, as mgcv's {@code bam} does.
 *
 * @param strengths on the scale of the quadratics
 * @param freedom each penalty's effective degrees of freedom, without what it leaves unpenalised
 * @param points the minimiser of each quadratic under those strengths
 * @param gain about what the log-likelihood had to gain from the strengths that were given
 */
public record LikeliestStrengths(
    double[] strengths, double[] freedom, List<double[]> points, double dispersion, double gain) {
  /** What the log-likelihood may have left to gain. */
  private static final double TOLERANCE = 1e-4;

  private static final int MOST_STEPS = 40;

  /** Labels without noise would take a strength to 0, and leave the Hessian singular. */
  private static final double LEAST_SHARE = 1e-9;

  /**
   * Searches from some strengths, for which {@link WorkingQuadratic#balance} is a fair guess.
   *
   * @param parts one quadratic, or several that are independent and whose penalties share strengths
   */
  public static LikeliestStrengths of(
      List<WorkingQuadratic> parts, Dispersion noise, double[] start) {
    int count = start.length;
    double[] least = new double[count];
    Arrays.setAll(least, k -> LEAST_SHARE * parts.get(0).balance(k));
    double[] strengths = start.clone();
    StrengthSearch search = new StrengthSearch(count);
    double firstGain = 0;
    for (int steps = 0; ; steps++) {
      List<PenalisedMinimum> minima = parts.stream().map(part -> part.minimise(strengths)).toList();
      StrengthEvidence evidence = evidence(minima, noise);
      for (int k = 0; k < count; k++) {
        if (strengths[k] <= least[k] && evidence.score(k) > 0) {
          evidence.drift()[k] = -2 * evidence.dispersion() * evidence.score(k);
        }
      }
      StrengthStep step = search.step(evidence);
      firstGain = steps == 0 ? step.gain() : firstGain;
      if (step.settled(TOLERANCE) || steps == MOST_STEPS) {
        return new LikeliestStrengths(
            strengths,
            evidence.freedom(),
            minima.stream().map(PenalisedMinimum::point).toList(),
            evidence.dispersion(),
            firstGain);
      }
      Arrays.setAll(strengths, k -> Math.max(least[k], strengths[k] * step.factors()[k]));
    }
  }

  private static StrengthEvidence evidence(List<PenalisedMinimum> minima, Dispersion noise) {
    int count = minima.get(0).energy().length;
    double[] freedom = new double[count];
    double[] energy = new double[count];
    double[][] overlap = new double[count][count];
    for (PenalisedMinimum minimum : minima) {
      Vectors.axpy(1, minimum.freedom(), freedom);
      Vectors.axpy(1, minimum.energy(), energy);
      IntStream.range(0, count).forEach(k -> Vectors.axpy(1, minimum.overlap()[k], overlap[k]));
    }
    // Where rounding is all that is left of a freedom, it must not argue for a weaker penalty.
    Arrays.setAll(energy, k -> freedom[k] > StrengthSearch.VANISHED / 1e3 ? energy[k] : 0);
    double dispersion = noise.after(minima.stream().mapToDouble(PenalisedMinimum::change).sum());
    return new StrengthEvidence(
        freedom, energy, overlap, new double[count], dispersion, noise.freedom());
  }
}
