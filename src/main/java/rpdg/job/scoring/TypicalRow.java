package rpdg.job.scoring;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.Link;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.Design;
import rpdg.terms.SparseRow;

/**
 * A model's margins for a row whose numbers are at their means, and whose levels are mixed as in
 * training.
 */
final class TypicalRow {
  /** Each factor's shift depends on the others' only through the link's curvature. */
  private static final int SWEEPS = 4;

  private static final int BISECTIONS = 100;

  private final List<List<Double>> shares;
  private final double[] margins;

  /** By term, level and output: what the level adds to the margins in such a row. */
  private final double[][][] effects;

  /** Takes the share of each level of each term, of which only factors have any. */
  TypicalRow(Design design, List<List<Double>> shares, Coefficients fit) {
    this.shares = shares;
    margins = fit.intercepts().clone();
    effects =
        shares.stream()
            .map(own -> new double[own.size()][fit.outputs()])
            .toArray(double[][][]::new);
    SparseRow row = new SparseRow(shares.size());
    for (int term = 0; term < shares.size(); term++) {
      design.terms().get(term).typical(design.slice(term).start(), row);
    }
    for (int at = 0; at < fit.columns().length; at++) {
      int[] sides = design.multiplicands(fit.columns()[at]);
      for (int output = 0; output < margins.length; output++) {
        double coefficient = fit.values()[output][at];
        margins[output] += product(coefficient, row, sides, -1);
        for (int side = 0; side < sides.length; side++) {
          int term = design.termOf(sides[side]);
          if (effects[term].length > 0) {
            int level = sides[side] - design.slice(term).start();
            effects[term][level][output] += product(coefficient, row, sides, side);
          }
        }
      }
    }
  }

  /** A coefficient times some of a row's features, of which one may be left out. */
  private static double product(double coefficient, SparseRow row, int[] features, int leftOut) {
    double product = coefficient;
    for (int i = 0; i < features.length; i++) {
      product *= i == leftOut ? 1 : row.get(features[i]);
    }
    return product;
  }

  /**
   * For each term, what takes the mean of its levels' margins to the margins of their mean
   * prediction.
   */
  double[][] shifts(LossChoice loss) {
    double[][] shifts = new double[shares.size()][margins.length];
    double[] shifted = margins.clone();
    boolean curved = loss.link() != Link.IDENTITY && loss.link() != Link.SIGN;
    for (int sweep = 0; curved && sweep < SWEEPS; sweep++) {
      for (int term = 0; term < shares.size(); term++) {
        if (effects[term].length > 0) {
          double[] shift = shifts[term];
          Arrays.setAll(shifted, output -> shifted[output] - shift[output]);
          double[] mean = marginsOfMean(loss, shares.get(term), byLevel(term, shifted));
          Arrays.setAll(
              shift, output -> Double.isFinite(mean[output]) ? mean[output] - shifted[output] : 0);
          Arrays.setAll(shifted, output -> shifted[output] + shift[output]);
        }
      }
    }
    return shifts;
  }

  /** The margins at each level of a term, given those at their mixture. */
  private double[][] byLevel(int term, double[] mixed) {
    double[][] byLevel = new double[effects[term].length][mixed.length];
    for (int output = 0; output < mixed.length; output++) {
      int own = output;
      double mean = mean(shares.get(term), level -> effects[term][level][own]);
      for (int level = 0; level < byLevel.length; level++) {
        byLevel[level][output] = mixed[output] + effects[term][level][output] - mean;
      }
    }
    return byLevel;
  }

  private static double[] marginsOfMean(LossChoice loss, List<Double> shares, double[][] byLevel) {
    if (byLevel[0].length > 1) {
      double[][] logs = Arrays.stream(byLevel).map(loss::logProbabilities).toArray(double[][]::new);
      return IntStream.range(0, byLevel[0].length)
          .mapToDouble(
              output ->
                  Math.log(
                      mean(shares, level -> Math.exp(logs[level][output])) + Double.MIN_NORMAL))
          .toArray();
    }
    double target = mean(shares, level -> response(loss, byLevel[level][0]));
    DoubleSummaryStatistics range =
        IntStream.range(0, byLevel.length)
            .filter(level -> shares.get(level) > 0)
            .mapToDouble(level -> byLevel[level][0])
            .summaryStatistics();
    double low = range.getMin();
    double high = range.getMax();
    boolean rising = response(loss, low) < response(loss, high);
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (low + high) / 2;
      if ((response(loss, middle) < target) == rising) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return new double[] {Double.isFinite(target) ? low : Double.NaN};
  }

  /** The mean of a number, or the probability of the second class. */
  private static double response(LossChoice loss, double margin) {
    double[] margins = {margin};
    return loss.link() == Link.LOGIT
        ? Math.exp(loss.logProbabilities(margins)[1])
        : loss.predict(margins);
  }

  private static double mean(List<Double> shares, IntToDoubleFunction value) {
    return IntStream.range(0, shares.size())
        .filter(level -> shares.get(level) > 0)
        .mapToDouble(level -> shares.get(level) * value.applyAsDouble(level))
        .sum();
  }
}
