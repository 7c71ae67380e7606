package rpdg.problem.loss;

import java.util.Optional;
import rpdg.linalg.Elementary;
import rpdg.linalg.Kernels;
import rpdg.problem.glm.BinomialDistribution;
import rpdg.problem.glm.Glm;
import rpdg.problem.glm.ProbabilityLink;

/** The binary log loss, {@code log(1 + e^margin) - label margin}. */
public record Logistic() implements Loss {
  private static final long ONE = Double.doubleToRawLongBits(1);

  @Override
  public String name() {
    return "logistic";
  }

  @Override
  public Optional<Glm> glm() {
    return Optional.of(new Glm(new BinomialDistribution(), ProbabilityLink.LOGIT));
  }

  @Override
  public double value(double margin, double label) {
    double wrong = (1 - 2 * label) * margin;
    return Math.max(wrong, 0) + Elementary.log1p(Elementary.exp(-Math.abs(wrong)));
  }

  @Override
  public double slope(double margin, double label) {
    double sign = 1 - 2 * label;
    return sign * miss(sign * margin, Elementary.exp(-Math.abs(margin)));
  }

  /** The probability of the wrong class. It takes no branch, which could not be predicted. */
  private static double miss(double wrong, double odds) {
    long right = Double.doubleToRawLongBits(wrong) >> 63;
    long numerator = (Double.doubleToRawLongBits(odds) & right) | (ONE & ~right);
    return Double.longBitsToDouble(numerator) / (1 + odds);
  }

  @Override
  public void valuesAndSlopes(Batch rows) {
    double[] odds = rows.scratch;
    Kernels.BEST.decay(rows.margins, rows.count, odds);
    Kernels.BEST.log1p(odds, rows.count, rows.values);
    for (int r = 0; r < rows.count; r++) {
      double sign = 1 - 2 * rows.labels[r];
      double wrong = sign * rows.margins[r];
      rows.margins[r] = sign * miss(wrong, odds[r]);
      rows.values[r] += (wrong + Math.abs(wrong)) / 2;
    }
  }

  @Override
  public double curvature(double margin, double label) {
    double odds = Elementary.exp(-Math.abs(margin));
    return odds / ((1 + odds) * (1 + odds));
  }

  @Override
  public void addCurvatures(Batch rows, double[] sums, int at) {
    double sum = 0;
    double squares = 0;
    for (int r = 0; r < rows.count; r++) {
      double miss = Math.abs(rows.margins[r]);
      double curvature = miss * (1 - miss);
      sum += rows.weights[r] * curvature;
      squares += rows.weights[r] * curvature * curvature;
    }
    sums[at] += sum;
    sums[at + 1] += squares;
  }

  @Override
  public double conjugate(double slope, double label) {
    double miss = Math.abs(slope);
    return Elementary.xLogX(miss) + Elementary.xLogXAbove1(-miss);
  }

  @Override
  public double maxCurvature() {
    return 0.25;
  }

  @Override
  public double constantMargin(double meanLabel) {
    return meanLabel > 0 && meanLabel < 1 ? Math.log(meanLabel / (1 - meanLabel)) : 0;
  }

  @Override
  public Labels labels() {
    return Labels.BINARY;
  }
}
