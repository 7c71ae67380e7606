package rpdg.data.entity;

import java.io.Serializable;
import java.util.List;
import rpdg.linalg.Vectors;
import rpdg.problem.glm.Glm;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Loss;

/**
 * Measures how uncertain the local effects and the margins are, given the rows. The covariance of
 * the driver's vector is given as a sum of products {@code a b'} of pairs of directions.
 *
 * <p>Laplace's approximation adds half the log determinant of the effects' Hessian to the loss. Its
 * derivative in a row's margin is {@code c = W' h / 2}, where W is the row's curvature and h the
 * variance of its margin.
 *
 * @param firsts the directions a, in bundles that match those of the {@code seconds}
 * @param laplace whether the derivatives of that term are wanted
 */
public record UncertaintySweep(List<Bundle> firsts, List<Bundle> seconds, boolean laplace)
    implements Shards.ShardStep<
        Shards.Extended<EntityBlock, Elimination>, UncertaintySweep.Uncertainty> {
  /** The step of a central difference, in a margin or in the logarithm of a loss's parameter. */
  private static final double NUDGE = 1e-5;

  /**
   * The sums. Vectors like the driver's have the local effects eliminated.
   *
   * @param variances for each local effect, the sum over its entities for each pair, and last
   *     without any
   * @param pearson Pearson's statistic, alone in its array
   * @param byMargin the rows' sum with the factors c
   * @param byEffect for each local effect with the values v, {@code c'Z inverse(D) v}
   * @param byParameter the derivative of the loss's gradient in the log of its parameter
   * @param ofParameter the first and second derivative of the log-likelihood in that log, where the
   *     first has all of the determinant's part that does not pass through the driver's vector
   */
  public record Uncertainty(
      double[][] variances,
      double[] pearson,
      double[] byMargin,
      double[] byEffect,
      double[] byParameter,
      double[] ofParameter)
      implements Serializable {
    public Uncertainty plus(Uncertainty later) {
      for (int k = 0; k < variances.length; k++) {
        Vectors.axpy(1, later.variances[k], variances[k]);
      }
      Vectors.axpy(1, later.pearson, pearson);
      Vectors.axpy(1, later.byMargin, byMargin);
      Vectors.axpy(1, later.byEffect, byEffect);
      Vectors.axpy(1, later.byParameter, byParameter);
      Vectors.axpy(1, later.ofParameter, ofParameter);
      return this;
    }
  }

  @Override
  public Uncertainty apply(Shards.Extended<EntityBlock, Elimination> shard) {
    EntityBlock rows = shard.base();
    Elimination at = shard.added();
    int size = laplace ? rows.head + rows.tail : 0;
    int pairs = firsts.stream().mapToInt(Bundle::count).sum();
    Uncertainty sums =
        new Uncertainty(
            new double[rows.local][pairs + 1],
            new double[1],
            new double[size],
            new double[rows.local],
            new double[size],
            new double[2]);
    double[] ofMargins = new double[laplace ? rows.rows() : 0];
    for (int bundle = 0, first = 0; bundle < firsts.size(); first += firsts.get(bundle++).count()) {
      addPairs(rows, at, bundle, first, sums, ofMargins);
    }
    addLocal(rows, at, sums, ofMargins);
    Glm glm = at.loss.glm().orElseThrow();
    for (int row = 0; row < rows.rows(); row++) {
      double information = rows.weights[row] * glm.information(at.margins[row]);
      sums.pearson[0] += information > 0 ? at.slopes[row] * at.slopes[row] / information : 0;
    }
    double[] pulls = laplace ? addDeterminant(rows, at, ofMargins, sums) : new double[0];
    if (at.loss instanceof Estimable loss && loss.estimated()) {
      addParameter(rows, at, loss, ofMargins, pulls, sums);
    }
    return sums;
  }

  private void addPairs(
      EntityBlock rows,
      Elimination at,
      int bundle,
      int first,
      Uncertainty sums,
      double[] ofMargins) {
    int count = firsts.get(bundle).count();
    Projection a = new Projection(rows, at, count);
    Projection b = new Projection(rows, at, count);
    for (int run = 0; run < rows.runCount(); run++) {
      a.of(run, firsts.get(bundle));
      b.of(run, seconds.get(bundle));
      for (int k = 0; k < rows.local; k++) {
        for (int j = 0; j < count; j++) {
          sums.variances[k][first + j] +=
              a.coefficients[k * count + j] * b.coefficients[k * count + j];
        }
      }
      for (int row = rows.runs[run], e = 0; laplace && row < rows.runs[run + 1]; row++) {
        for (int j = 0; j < count; j++, e++) {
          ofMargins[row] += a.residuals[e] * b.residuals[e];
        }
      }
    }
  }

  private void addLocal(EntityBlock rows, Elimination at, Uncertainty sums, double[] ofMargins) {
    int width = rows.local;
    for (int run = 0; run < rows.runCount(); run++) {
      for (int k = 0; k < width; k++) {
        int start = (run * width + k) * width;
        sums.variances[k][sums.variances[k].length - 1] += at.inverses[start + k];
        for (int row = rows.runs[run]; laplace && row < rows.runs[run + 1]; row++) {
          ofMargins[row] += rows.multiplier(row, k) * rows.timesLocal(row, at.inverses, start);
        }
      }
    }
  }

  /** Returns {@code inverse(D) Z'c}. */
  private static double[] addDeterminant(
      EntityBlock rows, Elimination at, double[] ofMargins, Uncertainty sums) {
    double[] factors = new double[rows.rows()];
    for (int row = 0; row < factors.length; row++) {
      double above = at.loss.curvature(at.margins[row] + NUDGE, rows.labels[row]);
      double below = at.loss.curvature(at.margins[row] - NUDGE, rows.labels[row]);
      factors[row] = rows.weights[row] * (above - below) / (2 * NUDGE) * ofMargins[row] / 2;
    }
    double[] pulls = addRows(rows, at, factors, sums.byMargin);
    for (int i = 0; i < pulls.length; i++) {
      sums.byEffect[i % rows.local] += pulls[i] * at.effects[i];
    }
    return pulls;
  }

  private void addParameter(
      EntityBlock rows,
      Elimination at,
      Estimable loss,
      double[] ofMargins,
      double[] pulls,
      Uncertainty sums) {
    for (int row = 0; row < rows.rows(); row++) {
      loss.addParameterDerivatives(
          at.margins[row], rows.labels[row], rows.weights[row], sums.ofParameter);
    }
    if (!laplace) {
      return;
    }
    Loss above = loss.with(loss.parameter() * Math.exp(NUDGE), true);
    Loss below = loss.with(loss.parameter() * Math.exp(-NUDGE), true);
    double[] factors = new double[rows.rows()];
    for (int run = 0; run < rows.runCount(); run++) {
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        double margin = at.margins[row];
        double label = rows.labels[row];
        double scale = rows.weights[row] / (2 * NUDGE);
        factors[row] = scale * (above.slope(margin, label) - below.slope(margin, label));
        double bend = scale * (above.curvature(margin, label) - below.curvature(margin, label));
        sums.ofParameter[0] +=
            factors[row] * rows.timesLocal(row, pulls, run * rows.local)
                - bend * ofMargins[row] / 2;
      }
    }
    addRows(rows, at, factors, sums.byParameter);
  }

  /**
   * Adds the rows times their factors f, less the local effects' share. Returns {@code inverse(D)
   * Z'f}.
   */
  private static double[] addRows(
      EntityBlock rows, Elimination at, double[] factors, double[] sum) {
    double[] pulls = new double[at.effects.length];
    double[] own = new double[rows.local];
    for (int run = 0; run < rows.runCount(); run++) {
      for (int k = 0; k < own.length; k++) {
        own[k] = 0;
        for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
          own[k] += factors[row] * rows.multiplier(row, k);
        }
      }
      at.solve(run, own, pulls, run * rows.local);
      for (int row = rows.runs[run]; row < rows.runs[run + 1]; row++) {
        rows.addTo(
            sum,
            row,
            factors[row] - at.curvatures[row] * rows.timesLocal(row, pulls, run * rows.local));
      }
    }
    return pulls;
  }
}
