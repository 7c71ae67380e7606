package rpdg.linear.strength;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.linalg.Cholesky;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.problem.penalty.SparseQuadratic;
import rpdg.problem.penalty.SparseQuadratic.PenaltyRow;

/**
 * An objective near a point, to second order and on the scale of the sum of the rows' losses. The
 * Hessian and the gradient hold all of it but the penalties whose strengths are sought.
 *
 * @param hessian row-major. It may be singular, if the gradient is 0 along its flat directions
 * @param penalties at the strength 1, in the point's indices. No two share an index
 */
public record WorkingQuadratic(
    double[] hessian, double[] gradient, double[] point, List<SparseQuadratic> penalties) {
  /** So many vectors stay in the processor's cache while the factor passes through it. */
  private static final int PANEL = 16;

  /**
   * The minimum under some strengths. For the arrays, see {@link StrengthEvidence}.
   *
   * @param change the minimum with the penalties, less the value at the point without them
   */
  public record PenalisedMinimum(
      double[] point, double change, double[] freedom, double[] energy, double[][] overlap) {}

  /** The rank of a penalty, which the degrees of freedom approach as its strength falls. */
  public int rank(int penalty) {
    SparseQuadratic own = penalties.get(penalty);
    return (int) Math.min(own.rows().size(), own.indices().distinct().count());
  }

  /** The strength at which a penalty's trace is the Hessian's, which frees about half its rank. */
  public double balance(int penalty) {
    SparseQuadratic own = penalties.get(penalty);
    double ofRows =
        own.indices().distinct().mapToDouble(j -> hessian[j * (point.length + 1)]).sum();
    return ofRows > 0 ? ofRows / own.trace() : 1;
  }

  public PenalisedMinimum minimise(double[] strengths) {
    int order = point.length;
    int count = strengths.length;
    List<SparseQuadratic> scaled =
        IntStream.range(0, count).mapToObj(k -> penalties.get(k).times(strengths[k])).toList();
    double[] matrix = hessian.clone();
    double[] slope = gradient.clone();
    for (SparseQuadratic penalty : scaled) {
      penalty.forEachTerm((i, j, term) -> matrix[i * order + j] += term);
      penalty.addGradient(point, slope);
    }
    for (int at = 0; at < matrix.length; at += order + 1) {
      matrix[at] = matrix[at] > 0 ? matrix[at] : 1;
    }
    Cholesky factor = new Cholesky(matrix, order);
    factor.selectAll();
    double[] step = Vectors.times(-1, factor.solve(slope));
    double[] minimiser = Vectors.plus(point, 1, step);
    double[] energy = scaled.stream().mapToDouble(each -> 2 * each.value(minimiser)).toArray();
    // A strong penalty's value at the point would cancel all digits of a fall from there.
    double change = Vectors.dot(gradient, step) + Arrays.stream(energy).sum() / 2;
    for (int i = 0; i < order; i++) {
      change += step[i] * Kernels.BEST.dot(hessian, i * order, step, 0, order) / 2;
    }
    double[][] pulls = new double[count][order];
    IntStream.range(0, count).forEach(k -> scaled.get(k).addGradient(minimiser, pulls[k]));
    factor.whiten(pulls);
    double[][] overlap = new double[count][count];
    IntStream.range(0, count)
        .forEach(k -> Arrays.setAll(overlap[k], l -> Vectors.dot(pulls[k], pulls[l])));
    double[] freedom =
        IntStream.range(0, count)
            .parallel()
            .mapToDouble(k -> Math.max(0, rank(k) - trace(factor, scaled.get(k).rows())))
            .toArray();
    return new PenalisedMinimum(minimiser, change, freedom, energy, overlap);
  }

  /** That of a penalty times the factored matrix's inverse. */
  private double trace(Cholesky factor, List<PenaltyRow> rows) {
    double trace = 0;
    for (int from = 0; from < rows.size(); from += PANEL) {
      double[][] panel = new double[Math.min(PANEL, rows.size() - from)][point.length];
      for (int r = 0; r < panel.length; r++) {
        Vectors.scatter(rows.get(from + r).entries(), rows.get(from + r).indices(), panel[r]);
      }
      factor.whiten(panel);
      trace += Arrays.stream(panel).mapToDouble(row -> Vectors.dot(row, row)).sum();
    }
    return trace;
  }
}
