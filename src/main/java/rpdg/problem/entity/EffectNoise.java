package rpdg.problem.entity;

import java.io.Serializable;
import java.util.List;

/**
 * How far the random effects of one term may lie from their predictions.
 *
 * @param priors for each effect, its variance among all entities, which is that of a new one's
 * @param given the variances given an entity's rows, in the order of the term's {@link
 *     EffectTable}; none if there is no such table, so that the priors, which are greater, stand in
 */
public record EffectNoise(double[] priors, double[] given) implements Serializable {
  /** That of what a term adds to a row's margin. */
  public double variance(List<EntitySpec> terms, int term, EffectStore store, Membership row) {
    int entity =
        store instanceof EffectTable table && given.length > 0
            ? table.levels.find(row.levels[term])
            : -1;
    double sum = 0;
    for (int k = 0; k < priors.length; k++) {
      double multiplier = row.multiplier(terms, term, k);
      sum += multiplier * multiplier * (entity < 0 ? priors[k] : given[entity * priors.length + k]);
    }
    return sum;
  }
}
