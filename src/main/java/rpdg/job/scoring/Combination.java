package rpdg.job.scoring;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import rpdg.problem.Coefficients;
import rpdg.terms.SparseRow;

/**
 * Weights for some of a model's coefficients, such as the features of a row.
 *
 * @param indices ascending
 */
public record Combination(int[] indices, double[] values) implements Serializable {
  public static final Combination NONE = new Combination(new int[0], new double[0]);

  /** One coefficient alone. */
  public static Combination of(int index) {
    return new Combination(new int[] {index}, new double[] {1});
  }

  /** The entries of a vector that are not 0. */
  public static Combination of(Vector vector) {
    SparseVector sparse = vector.toSparse();
    return new Combination(sparse.indices(), sparse.values());
  }

  public int size() {
    return indices.length;
  }

  /** The entries from one index to below another, of which the first becomes 0. */
  Combination within(int from, int to) {
    int[] kept =
        IntStream.range(0, size()).filter(i -> indices[i] >= from && indices[i] < to).toArray();
    return new Combination(
        Arrays.stream(kept).map(i -> indices[i] - from).toArray(),
        Arrays.stream(kept).mapToDouble(i -> values[i]).toArray());
  }

  /** This and a multiple of another. Entries that cancel are left out. */
  public Combination plus(double factor, Combination other) {
    SparseRow sum = new SparseRow(size() + other.size());
    int i = 0;
    int j = 0;
    while (i < size() || j < other.size()) {
      boolean own = j == other.size() || (i < size() && indices[i] <= other.indices[j]);
      int index = own ? indices[i] : other.indices[j];
      double value = own ? values[i++] : 0;
      if (j < other.size() && other.indices[j] == index) {
        value += factor * other.values[j++];
      }
      if (value != 0) {
        sum.add(index, value);
      }
    }
    return new Combination(sum.indices(), sum.values());
  }

  /** Its value under one output's coefficients, without the intercept. */
  public double times(Coefficients coefficients, int output) {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum += values[i] * coefficients.get(output, indices[i]);
    }
    return sum;
  }
}
