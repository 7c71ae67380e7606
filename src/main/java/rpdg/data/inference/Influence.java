package rpdg.data.inference;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;

/**
 * Measures on how few units, which are rows or clusters, each coefficient rests. A unit g carries a
 * share v of a coefficient's variance, and its residuals lose a share h of that, its leverage, to
 * the fit. The sums over g of {@code v}, {@code v (1 - h)} and {@code v^2 (1 - h)} give the bias
 * and the degrees of freedom of a sandwich, after Bell and McCaffrey (2002). They are taken twice:
 * for noise that is each row's own, and for shocks that a cluster's rows share, under which large
 * clusters weigh far more.
 *
 * <p>A row costs a product with the inverse, so rows are sampled by their leverage. All that matter
 * on their own are taken, and the work does not grow with the others.
 */
public final class Influence implements Serializable {
  private static final long serialVersionUID = 1;

  /** A row of this leverage is sure to be taken. Sampling adds at most as much to any h. */
  private static final double SURE = 0.005;

  /** So many rows are taken whatever their leverage, which leaves a small table exact. */
  private static final double LEAST_ROWS = 4000;

  /** The random directions in which a row's leverage is estimated. */
  public static final int PROBES = 8;

  // Where a coefficient's sums lie.
  private static final int OWN_NOISE = 0;
  private static final int SHOCKS = 3;
  private static final int BETWEEN = 6;
  private static final int SUMS = 7;

  private final Regressors regressors;
  private final int order;
  private final double leastChance;
  private final double[] inverse;
  private final double[] probes;
  private final double[] shifts;
  private final double[] scales;

  /**
   * Takes matrices with a row for each regressor.
   *
   * @param inverse that of A, the curvature plus any ridge
   * @param probes {@link #PROBES} columns, each a normal draw whose covariance is that inverse
   * @param shifts what each stored column's coefficient takes off the intercept, the first
   * @param scales the root of each coefficient's entry on the diagonal of the inverse
   */
  public Influence(
      Regressors regressors,
      long rows,
      double[] inverse,
      double[] probes,
      double[] shifts,
      double[] scales) {
    this.regressors = regressors;
    this.order = regressors.size();
    this.leastChance = LEAST_ROWS / (double) rows;
    this.inverse = inverse;
    this.probes = probes;
    this.shifts = shifts;
    this.scales = scales;
  }

  /**
   * What the three sums say of one coefficient.
   *
   * @param seen the share of its variance that the residuals show
   */
  public record ResidualYield(double seen, double freedom) {
    private static ResidualYield read(double[] sums, int at) {
      return new ResidualYield(sums[at + 1] / sums[at], sums[at + 1] * sums[at + 1] / sums[at + 2]);
    }

    private static void add(double[] sums, int at, double share, double leverage) {
      double seen = share * Math.max(0, 1 - leverage);
      sums[at] += share;
      sums[at + 1] += seen;
      sums[at + 2] += share * seen;
    }
  }

  /**
   * The sums of one coefficient.
   *
   * @param variance for a dispersion of 1, as the model's errors have it
   * @param between the share of that which comes from differences between units
   */
  public record Reliance(
      double variance, double between, ResidualYield ownNoise, ResidualYield shocks) {}

  /** That of the sums of all coefficients. */
  int length() {
    return SUMS * order;
  }

  /** Reads the total of all tasks, which starts at an index of the array. */
  List<Reliance> read(double[] sums, int from) {
    List<Reliance> all = new ArrayList<>();
    for (int j = 0; j < order; j++) {
      int at = from + SUMS * j;
      double total = sums[at + OWN_NOISE];
      all.add(
          new Reliance(
              total * scales[j] * scales[j],
              sums[at + BETWEEN] / total,
              ResidualYield.read(sums, at + OWN_NOISE),
              ResidualYield.read(sums, at + SHOCKS)));
    }
    return all;
  }

  /** Draws from one run of rows. */
  final class LeverageSampler {
    private final double[] along = new double[PROBES];
    private final double[] values = new double[order + 1];

    /** It follows the rows, or else every partition would draw the same positions. */
    private long seed;

    /**
     * Passes a row on, or does not. It then stands for those like it that were left: its regressors
     * are scaled by the root of all their curvature, and that root follows as a last entry.
     */
    void offer(long key, FittedRows row, KeyedVectors.SumSink sink) {
      Regressors.RegressorRow entries = row.entries;
      Arrays.fill(along, 0);
      for (int e = 0; e < entries.count; e++) {
        for (int k = 0; k < PROBES; k++) {
          along[k] += entries.values[e] * probes[entries.variables[e] * PROBES + k];
        }
      }
      double curvature = row.curvature();
      double leverage = curvature * Vectors.dot(along, along) / PROBES;
      double chance = Math.min(1, Math.max(leastChance, leverage / SURE));
      seed = 31 * seed + 1 + key + Double.hashCode(row.label);
      if (new SplittableRandom(seed).nextDouble() < chance) {
        double root = Math.sqrt(curvature / chance);
        for (int e = 0; e < entries.count; e++) {
          values[e] = root * entries.values[e];
        }
        values[entries.count] = root;
        sink.add(key, entries.variables, values, entries.count + 1);
      }
    }
  }

  /**
   * Takes the sampled rows, one unit after another, and adds to the sums at an index of an array.
   */
  final class UnitSums {
    private final double[] sums;
    private final int at;
    private final double[] solved = new double[order];
    private final double[] shares = new double[order];

    // The unit's rows taken together, as a shock to all their margins would move them.
    private final double[] common = new double[order];
    private final double[] commonSolved = new double[order];
    private double curvature;

    UnitSums(double[] sums, int at) {
      this.sums = sums;
      this.at = at;
    }

    void addRow(int[] indices, double[] values, int count) {
      double root = values[count - 1];
      Arrays.fill(solved, 0);
      for (int e = 0; e < count - 1; e++) {
        Kernels.BEST.axpy(values[e], inverse, indices[e] * order, solved, 0, order);
        common[indices[e]] += root * values[e];
      }
      Vectors.axpy(root, solved, commonSolved);
      curvature += root * root;
      double[] pulls = pulls(solved);
      for (int j = 0; j < order; j++) {
        shares[j] += pulls[j] * pulls[j];
      }
    }

    /**
     * A row's leverage is exact. A cluster's is the greater of two lower bounds: its leverage in
     * the coefficient's own direction, and that in the direction of a shock to all its rows.
     */
    void endUnit() {
      if (curvature == 0) {
        return;
      }
      double ofShock = Vectors.dot(common, commonSolved) / curvature;
      double[] pulls = pulls(commonSolved);
      for (int j = 0; j < order; j++) {
        double share = shares[j];
        double shock = pulls[j] * pulls[j];
        if (share > 0) {
          double leverage = Math.max(share, ofShock * shock / curvature / share);
          ResidualYield.add(sums, at + SUMS * j + OWN_NOISE, share, leverage);
          ResidualYield.add(sums, at + SUMS * j + SHOCKS, shock, leverage);
          sums[at + SUMS * j + BETWEEN] += shock / curvature;
        }
      }
      Arrays.fill(shares, 0);
      Arrays.fill(common, 0);
      Arrays.fill(commonSolved, 0);
      curvature = 0;
    }
  }

  /** A change in the regressors' coefficients, as one in the data's, in their standard errors. */
  private double[] pulls(double[] change) {
    double[] pulls = regressors.toStored(change);
    // Bounds may leave no coefficient free.
    if (order > 0) {
      pulls[0] -= Vectors.dot(shifts, pulls);
    }
    for (int j = 0; j < order; j++) {
      pulls[j] = scales[j] > 0 ? pulls[j] / scales[j] : 0;
    }
    return pulls;
  }
}
