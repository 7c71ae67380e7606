package rpdg.job.review;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import rpdg.job.scoring.Experience;

/** What the rows show of a model's terms: how far each varies, and the totals of some features. */
final class TermTotals implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] counted;
  private final transient BitSet isCounted = new BitSet();

  /** For each of those features, the size of its rows, their actual and their expected. */
  private final double[] sums;

  private Experience all = Experience.NONE;

  // Welford's sums for each of the contributions.
  private double weight;
  private final double[] means;
  private final double[] squares;

  /** Takes the features, ascending, and the number of a row's contributions. */
  TermTotals(int[] counted, int contributions) {
    this.counted = counted;
    Arrays.stream(counted).forEach(isCounted::set);
    sums = new double[3 * counted.length];
    means = new double[contributions];
    squares = new double[contributions];
  }

  void count(Vector features, Experience row) {
    all = all.plus(row);
    int[] indices = features instanceof SparseVector sparse ? sparse.indices() : null;
    double[] values =
        features instanceof SparseVector sparse ? sparse.values() : features.toArray();
    for (int i = 0; counted.length > 0 && i < values.length; i++) {
      int index = indices == null ? i : indices[i];
      if (values[i] != 0 && isCounted.get(index)) {
        int at = 3 * Arrays.binarySearch(counted, index);
        sums[at] += row.size();
        sums[at + 1] += row.actual();
        sums[at + 2] += row.expected();
      }
    }
  }

  /** Adds rows of some weight whose contributions have these means. */
  void vary(double[] contributions, double size) {
    double share = size > 0 ? size / (weight + size) : 0;
    for (int at = 0; at < means.length; at++) {
      double shift = contributions[at] - means[at];
      squares[at] += shift * shift * weight * share;
      means[at] += shift * share;
    }
    weight += size;
  }

  void merge(TermTotals other) {
    all = all.plus(other.all);
    Arrays.setAll(sums, at -> sums[at] + other.sums[at]);
    Arrays.setAll(squares, at -> squares[at] + other.squares[at]);
    vary(other.means, other.weight);
  }

  Experience all() {
    return all;
  }

  /** That of the rows that have a feature; none if it was not counted. */
  Experience of(int feature) {
    int at = 3 * Arrays.binarySearch(counted, feature);
    return at < 0 ? Experience.NONE : new Experience(sums[at], sums[at + 1], sums[at + 2]);
  }

  /** The standard deviation of a part's contribution, as the root mean square over the outputs. */
  double spread(int part, int outputs) {
    double sum = Arrays.stream(squares, part * outputs, (part + 1) * outputs).sum();
    return sum == 0 ? 0 : Math.sqrt(sum / outputs / weight);
  }
}
