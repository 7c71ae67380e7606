package rpdg.job.review;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Variance;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/**
 * Finds terms of which the label is all but a function. Rows are put in the order of what a term
 * adds to their margin. Neighbours' labels then differ far less than those of random pairs: in
 * class, or for numbers in the square of their ranks.
 */
final class Leaks {
  /** The share of random pairs' difference that a leak leaves: one class in a hundred is wrong. */
  private static final double LEFT_OF_CLASSES = 0.05;

  /** The same for numbers, where it is one less the square of a rank correlation. */
  private static final double LEFT_OF_NUMBERS = 0.02;

  /** With fewer rows outside the commonest label, a clean split may be chance. */
  private static final int LEAST_ROWS = 15;

  private final List<ScoredRow> rows;
  private final boolean classes;
  private final double[] labels;
  private final boolean varied;

  /** A term leaks if the labels differ less than this in its order. */
  private final double bound;

  /** Takes rows in random order, which is what breaks ties. */
  Leaks(List<ScoredRow> rows, boolean classes) {
    this.rows = rows;
    this.classes = classes;
    double[] given = rows.stream().mapToDouble(ScoredRow::label).toArray();
    int size = given.length;
    labels = classes || size == 0 ? given : new NaturalRanking().rank(given);
    Collection<Long> counts =
        Arrays.stream(given)
            .boxed()
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()))
            .values();
    varied = size - counts.stream().mapToLong(Long::longValue).max().orElse(0) >= LEAST_ROWS;
    double byChance =
        classes
            ? size - counts.stream().mapToDouble(count -> Math.pow((double) count, 2)).sum() / size
            : 2 * size * new Variance(false).evaluate(labels);
    // Even a perfect order has a step from each label to the next.
    double least = steps(Arrays.stream(labels).sorted().toArray());
    bound = least + (classes ? LEFT_OF_CLASSES : LEFT_OF_NUMBERS) * (byChance - least);
  }

  boolean through(int term) {
    if (!varied || rows.get(0).byTerm().length == 0) {
      return false;
    }
    double[] keys = rows.stream().mapToDouble(row -> row.byTerm()[term]).toArray();
    double[] sorted = keys.clone();
    Arrays.sort(sorted);
    // A stable sort by counting. A search finds the same one of equal keys each time.
    int[] bins = Arrays.stream(keys).mapToInt(key -> Arrays.binarySearch(sorted, key)).toArray();
    int[] next = new int[keys.length + 1];
    Arrays.stream(bins).forEach(bin -> next[bin + 1]++);
    for (int bin = 1; bin < next.length; bin++) {
      next[bin] += next[bin - 1];
    }
    double[] ordered = new double[keys.length];
    for (int i = 0; i < keys.length; i++) {
      ordered[next[bins[i]]++] = labels[i];
    }
    return steps(ordered) < bound;
  }

  private double steps(double[] ordered) {
    return IntStream.range(1, ordered.length)
        .mapToDouble(i -> ordered[i] - ordered[i - 1])
        .map(step -> classes ? Math.abs(Math.signum(step)) : step * step)
        .sum();
  }
}
