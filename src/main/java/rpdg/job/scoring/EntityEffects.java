package rpdg.job.scoring;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import rpdg.job.features.FeatureRow;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntityRole;
import rpdg.problem.entity.Membership;
import rpdg.terms.EntityTerm;

/**
 * What the entities of a row add to its margin. Effects that are not in an {@link EffectTable} must
 * have been joined to the row, as {@link JoinedRows} does.
 *
 * @param stores one for each term
 */
public record EntityEffects(List<EntityTerm> terms, List<EffectStore> stores)
    implements Serializable {
  public static final EntityEffects NONE = new EntityEffects(List.of(), List.of());

  /** Whether training found effects for the row's entity in a term. */
  public boolean knows(int term, Membership row) {
    return stores.get(term) instanceof EffectTable table
        ? table.levels.find(row.levels[term]) >= 0
        : row.joined(term).length > 0;
  }

  public double sum(Membership row, Vector features) {
    return sum(row, FeatureRow.of(features));
  }

  /** What all terms add. */
  public double sum(Membership row, FeatureRow features) {
    double sum = 0;
    for (int term = 0; term < terms.size(); term++) {
      sum += of(term, row, features);
    }
    return sum;
  }

  /** What one term adds. */
  public double of(int term, Membership row, Vector features) {
    return of(term, row, FeatureRow.of(features));
  }

  private double of(int term, Membership row, FeatureRow features) {
    double[] effects =
        stores.get(term) instanceof EffectTable table
            ? table.of(row.levels[term])
            : row.joined(term);
    if (effects.length == 0) {
      return 0;
    }
    int first = terms.get(term).intercept() ? 1 : 0;
    double sum = first == 1 ? effects[0] : 0;
    boolean group = terms.get(term).role() == EntityRole.GROUP;
    int start = 0;
    for (int earlier = 0; earlier < term; earlier++) {
      start += terms.get(earlier).slopes().width();
    }
    for (int slope = 0; first + slope < effects.length; slope++) {
      sum += effects[first + slope] * (group ? features.get(slope) : row.slopes[start + slope]);
    }
    return sum;
  }

  /** How many entities have effects, in all terms. */
  public long entities() {
    return stores.stream().mapToLong(EffectStore::entities).sum();
  }
}
