package rpdg.linear.inference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.inference.Influence.Reliance;
import rpdg.data.inference.Influence.ResidualYield;

/**
 * How well the rows or clusters support each coefficient's standard error. A sandwich learns the
 * noise from residuals, and few units leave few of those: a level of one row leaves none. The
 * errors stay those of R. Where the usual law would make too much of them, the p-value and the
 * limits follow Student's law with the sandwich's own bias and degrees of freedom.
 *
 * @param laws for each variable, that of its statistic; null where no law can be trusted
 */
public record Support(List<@Nullable Tails> laws) {
  /** Residuals that show less than half of a variance are those of fewer than two equal units. */
  private static final double LEAST_SEEN = 0.4999;

  /** The model's errors take the noise from the family, or from all rows. */
  static Support ofModel(Tails usual, int order) {
    return new Support(Collections.nCopies(order, usual));
  }

  /**
   * Judges a robust or a clustered covariance.
   *
   * @param factor by which the sandwich was multiplied
   * @param dispersion Pearson's
   */
  static Support ofSandwich(
      Tails usual,
      double[] covariance,
      double factor,
      double dispersion,
      ErrorKind kind,
      List<Reliance> reliance) {
    List<@Nullable Tails> laws = new ArrayList<>();
    for (int v = 0; v < reliance.size(); v++) {
      Reliance on = reliance.get(v);
      ResidualYield evidence = weaker(on, kind);
      double freedom = Math.max(1, Math.min(usual.freedom(), evidence.freedom()));
      double bias = factor * evidence.seen();
      if (!(on.ownNoise().seen() >= LEAST_SEEN)) {
        laws.add(null);
      } else if (usual.failsUnder(new Tails(freedom, bias), 1)) {
        // A few skewed or whole-numbered labels are often alike by chance, which Student's law
        // does not expect. So the variance counts as no less than all rows' noise would make it.
        double ofModel = covariance[v * reliance.size() + v] / (dispersion * on.variance());
        laws.add(new Tails(freedom, Math.min(1, ofModel > 0 && ofModel < bias ? ofModel : bias)));
      } else {
        laws.add(usual);
      }
    }
    return new Support(laws);
  }

  /** The same, but for variables that a prior supports where rows are few. */
  Support usualFor(IntPredicate supported, Tails usual) {
    List<@Nullable Tails> all = new ArrayList<>(laws);
    IntStream.range(0, all.size()).filter(supported).forEach(v -> all.set(v, usual));
    return new Support(all);
  }

  /** The weaker of the two. Shocks to clusters move only a coefficient that compares clusters. */
  private static ResidualYield weaker(Reliance on, ErrorKind kind) {
    boolean shaken = kind == ErrorKind.CLUSTERED && on.between() > 0.5;
    return shaken && on.shocks().freedom() < on.ownNoise().freedom() ? on.shocks() : on.ownNoise();
  }
}
