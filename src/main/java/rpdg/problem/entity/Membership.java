package rpdg.problem.entity;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The entities that a row belongs to. A class, since Spark's Kryo cannot serialise records. */
public final class Membership implements Serializable {
  private static final long serialVersionUID = 1;

  public static final Membership NONE = new Membership(new String[0], new double[0]);

  /** One for each entity term. */
  public final String[] levels;

  /** The values that the terms' slopes multiply, one term after another. */
  public final double[] slopes;

  private final double @Nullable [][] joined;

  public Membership(String[] levels, double[] slopes) {
    this(levels, slopes, null);
  }

  private Membership(String[] levels, double[] slopes, double @Nullable [][] joined) {
    this.levels = levels;
    this.slopes = slopes;
    this.joined = joined;
  }

  /** The same with a term's effects, from a table that is not at hand. A new entity has none. */
  public Membership join(int term, double[] effects) {
    double[][] all = joined == null ? new double[levels.length][] : joined.clone();
    all[term] = effects;
    return new Membership(levels, slopes, all);
  }

  /**
   * What one term adds to the row's margin.
   *
   * @param features gives the row's value of a feature, which a group's slope multiplies
   */
  public double effect(
      List<EntitySpec> terms, int term, EffectStore store, IntToDoubleFunction features) {
    double[] effects = store instanceof EffectTable table ? table.of(levels[term]) : joined(term);
    boolean group = terms.get(term).role() == EntityRole.GROUP;
    double sum = 0;
    for (int k = 0; k < effects.length; k++) {
      sum +=
          effects[k]
              * (!group ? multiplier(terms, term, k) : k == 0 ? 1 : features.applyAsDouble(k - 1));
    }
    return sum;
  }

  /** What the row multiplies one of a term's random or absorbed effects by. */
  double multiplier(List<EntitySpec> terms, int term, int effect) {
    int slope = effect - (terms.get(term).width() - terms.get(term).slopes());
    int start = 0;
    for (int earlier = 0; earlier < term; earlier++) {
      start += terms.get(earlier).slopes();
    }
    return slope < 0 ? 1 : slopes[start + slope];
  }

  /** What was given to {@link #join}. */
  public double[] joined(int term) {
    return Objects.requireNonNull(joined == null ? null : joined[term], "No effects were joined");
  }
}
