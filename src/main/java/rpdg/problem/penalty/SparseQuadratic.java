package rpdg.problem.penalty;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;

/**
 * The function {@code |D x|^2 / 2} of a sparse matrix D, such as the second differences of a
 * spline's coefficients. Its Hessian {@code D'D} is never formed.
 */
public record SparseQuadratic(List<PenaltyRow> rows) implements Serializable {
  public static final SparseQuadratic NONE = new SparseQuadratic(List.of());

  /** Terms that cancel to this share of their size leave only their rounding. */
  private static final double CANCELLED = 0x1p-46;

  /** A row of D: its entries, and their different indices in x. */
  public record PenaltyRow(int[] indices, double[] entries) implements Serializable {
    private double times(double[] x, double noise) {
      double sum = 0;
      double size = 0;
      for (int e = 0; e < indices.length; e++) {
        sum += entries[e] * x[indices[e]];
        size += Math.abs(entries[e] * x[indices[e]]);
      }
      return Math.abs(sum) <= noise * size ? 0 : sum;
    }
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public double value(double[] x) {
    return rows.stream().mapToDouble(row -> Math.pow(row.times(x, 0), 2)).sum() / 2;
  }

  /** Adds the gradient at x, which is also the Hessian times x. */
  public void addGradient(double[] x, double[] sum) {
    addProduct(x, 0, sum);
  }

  /** The same for a direction, which adds exactly 0 if D maps it to 0 but for rounding. */
  public void addCurvatureAlong(double[] direction, double[] sum) {
    addProduct(direction, CANCELLED, sum);
  }

  private void addProduct(double[] x, double noise, double[] sum) {
    for (PenaltyRow row : rows) {
      double product = row.times(x, noise);
      for (int e = 0; e < row.indices.length; e++) {
        sum[row.indices[e]] += product * row.entries[e];
      }
    }
  }

  /** Takes the terms of the Hessian, of which several may belong to one entry. */
  public interface HessianTerms {
    void add(int i, int j, double term);
  }

  public void forEachTerm(HessianTerms terms) {
    for (PenaltyRow row : rows) {
      for (int a = 0; a < row.indices.length; a++) {
        for (int b = 0; b < row.indices.length; b++) {
          terms.add(row.indices[a], row.indices[b], row.entries[a] * row.entries[b]);
        }
      }
    }
  }

  /** That of the Hessian. */
  public double trace() {
    return rows.stream().flatMapToDouble(row -> Arrays.stream(row.entries)).map(e -> e * e).sum();
  }

  /** A multiple of this function. */
  public SparseQuadratic times(double factor) {
    double root = Math.sqrt(factor);
    return new SparseQuadratic(
        rows.stream()
            .map(row -> new PenaltyRow(row.indices, Vectors.times(root, row.entries)))
            .toList());
  }

  public IntStream indices() {
    return rows.stream().flatMapToInt(row -> Arrays.stream(row.indices));
  }

  /** The same function of another vector. An index that maps to less than 0 is held at 0. */
  public SparseQuadratic renumbered(IntUnaryOperator index) {
    List<PenaltyRow> moved = new ArrayList<>();
    for (PenaltyRow row : rows) {
      int[] to = Arrays.stream(row.indices).map(index).toArray();
      int[] kept = IntStream.range(0, to.length).filter(e -> to[e] >= 0).toArray();
      moved.add(
          new PenaltyRow(
              Arrays.stream(kept).map(e -> to[e]).toArray(), Vectors.gather(row.entries, kept)));
    }
    return new SparseQuadratic(moved);
  }

  /** The function of some ascending indices alone. */
  public SparseQuadratic restrictedTo(int[] indices) {
    return renumbered(index -> Arrays.binarySearch(indices, index));
  }
}
