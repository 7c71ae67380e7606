package rpdg.terms;

import java.util.Arrays;
import java.util.List;

/** A term whose features are levels, of which a row has at most one. */
public interface Factor extends Term {
  /** The name of the pool. */
  String OTHER = "(other)";

  /** Those that are listed, which the pool is not. */
  List<String> levels();

  /** Whether a last feature, the pool, stands for all levels that are not listed. */
  boolean pooled();

  /**
   * Each feature's share of the training rows, and 0 for one of which too little was learnt. A
   * level that is not known is taken for that mixture. A model of format 1 has none, and gives it
   * 0.
   */
  List<Double> shares();

  /** What they are the levels of, such as {@code city} or {@code day.month}. */
  default String factor() {
    return name();
  }

  /** The same under the {@link #plainName}. */
  default String plainFactor() {
    return plainName() + factor().substring(name().length());
  }

  default String level(int at) {
    return at < levels().size() ? levels().get(at) : OTHER;
  }

  @Override
  default int width() {
    return levels().size() + (pooled() ? 1 : 0);
  }

  @Override
  default String feature(int at) {
    return factor() + "=" + level(at);
  }

  @Override
  default boolean unitless() {
    return true;
  }

  @Override
  default boolean addsToOne() {
    return true;
  }

  @Override
  default void typical(int start, SparseRow row) {
    for (int at = 0; at < shares().size(); at++) {
      row.add(start + at, shares().get(at));
    }
  }

  /** The shares of levels whose rows have these weights. */
  static List<Double> sharesOf(double[] weights) {
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).mapToObj(weight -> weight / total).toList();
  }
}
