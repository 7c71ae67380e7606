package rpdg.problem.entity;

import java.io.Serializable;
import java.util.Objects;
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

  /** What was given to {@link #join}. */
  public double[] joined(int term) {
    return Objects.requireNonNull(joined == null ? null : joined[term], "No effects were joined");
  }
}
