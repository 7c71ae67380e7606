package rpdg.job.auto;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * A term that a search may add: a curve, a curve for each level, a surface, or a cross of levels.
 *
 * @param columns one or two, numbers before levels
 * @param knots of each column of numbers
 */
record TrialTerm(List<SampledColumn> columns, int knots) {
  /** The first of each is what {@code s()} has unless it is told otherwise. */
  private static final int[] OF_CURVE = {20, 40, 100};

  private static final int[] OF_CYCLE = {24};
  private static final int[] OF_PAIR = {8, 16, 24};

  private static final int MOST_FEATURES = 600;

  /** The rank correlation from which columns nearly agree. */
  private static final double AGREEMENT = 0.95;

  static TrialTerm curve(SampledColumn column) {
    return new TrialTerm(List.of(column), sizes(List.of(column))[0]);
  }

  /**
   * Nothing if it would be too large, or a surface of two columns that nearly agree. That is known
   * only along its diagonal, and would give anything for a new row in which they differ.
   */
  static Optional<TrialTerm> pair(SampledColumn a, SampledColumn b) {
    return Optional.of(
            new TrialTerm(a.levelled && !b.levelled ? List.of(b, a) : List.of(a, b), OF_PAIR[0]))
        .filter(term -> term.width() <= MOST_FEATURES)
        .filter(term -> a.levelled || b.levelled || !(Math.abs(a.correlation(b)) > AGREEMENT));
  }

  private static int[] sizes(List<SampledColumn> columns) {
    return columns.size() > 1 ? OF_PAIR : columns.get(0).period > 0 ? OF_CYCLE : OF_CURVE;
  }

  /** The same with more knots, if its columns have the values for them. */
  Optional<TrialTerm> finer() {
    return Arrays.stream(sizes(columns))
        .mapToObj(more -> new TrialTerm(columns, more))
        .filter(term -> term.width() > width() && term.width() <= MOST_FEATURES)
        .findFirst();
  }

  /** Whether it has no curve. */
  boolean crossesLevels() {
    return columns.get(0).levelled;
  }

  int width() {
    return columns.stream().mapToInt(column -> column.width(knots)).reduce(1, (a, b) -> a * b);
  }

  /** What stands in for it in trials. */
  TrialBasis basis() {
    return columns.stream()
        .map(column -> column.basis(knots))
        .reduce(TrialBasis::times)
        .orElseThrow();
  }

  /** As a formula has it. */
  String written() {
    SampledColumn first = columns.get(0);
    SampledColumn last = columns.get(columns.size() - 1);
    if (crossesLevels()) {
      return first.written + ":" + last.written;
    }
    boolean surface = columns.size() > 1 && !last.levelled;
    StringJoiner call = new StringJoiner(", ", "s(", ")").add(first.written);
    if (columns.size() > 1) {
      call.add(surface ? last.written : "by = " + last.written);
    }
    if (surface && first.period + last.period > 0) {
      call.add("period = c(%s, %s)".formatted(first.period, last.period));
    } else if (first.period > 0) {
      call.add("period = " + first.period);
    }
    int usual = surface ? OF_PAIR[0] : curve(first).knots;
    boolean same =
        first.width(knots) == first.width(usual) && last.width(knots) == last.width(usual);
    return (same ? call : call.add("k = " + knots)).toString();
  }
}
