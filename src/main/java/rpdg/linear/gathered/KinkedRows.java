package rpdg.linear.gathered;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rpdg.data.block.Block;
import rpdg.data.block.RowCursor;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Kinked;

/**
 * Each gathered row's smoothed loss near a point. If its margin changes by z, that is the greatest
 * of {@code u (excess + z) - width (u - centre)^2 / 2} over the slopes u that it may take.
 */
final class KinkedRows {
  private final double width;

  private final double[] weights;
  private final double[] excesses;
  private final double[] centres;
  private final double[] least;
  private final double[] greatest;

  /** Takes for each row the first with the same features. */
  KinkedRows(LinearSum sum, List<Block> blocks, double[] x, int[] firstEquals) {
    Kinked loss = sum.family().kinked().orElseThrow();
    int count = (int) sum.rows();
    this.width = loss.width();
    this.weights = new double[count];
    this.excesses = new double[count];
    this.centres = new double[count];
    this.least = new double[count];
    this.greatest = new double[count];
    double[] model = sum.coordinates().toStored(x);
    double totalWeight = sum.coordinates().columns().summary().weight();
    // Rows that repeat give their weight to the first. Apart, their slopes are slow to even out.
    record Same(int row, double excess, double centre, double least) {}
    Map<Same, Integer> seen = new HashMap<>();
    RowCursor row = new RowCursor(blocks.iterator(), sum.family(), model);
    for (int i = 0; row.next(); i++) {
      excesses[i] = row.margin(0) - loss.kink(row.label());
      centres[i] = row.centre();
      least[i] = loss.leastSlope(row.label());
      greatest[i] = loss.greatestSlope(row.label());
      Integer first =
          seen.putIfAbsent(new Same(firstEquals[i], excesses[i], centres[i], least[i]), i);
      weights[first == null ? i : first] += row.weight() / totalWeight;
    }
  }

  int count() {
    return weights.length;
  }

  double width() {
    return width;
  }

  /** The weights sum to 1. */
  double weight(int i) {
    return weights[i];
  }

  double centre(int i) {
    return centres[i];
  }

  /** The derivative in u of what is maximised. */
  double rise(int i, double change, double u) {
    return excesses[i] + change - width * (u - centres[i]);
  }

  double clamp(int i, double u) {
    return Math.max(least[i], Math.min(greatest[i], u));
  }

  boolean atAnEnd(int i, double u) {
    return u == least[i] || u == greatest[i];
  }

  /** The u that attains the maximum. */
  double slope(int i, double change) {
    return clamp(i, rise(i, change, 0) / width);
  }

  /** How far u falls short of the maximum, times the weight. */
  double shortfall(int i, double change, double u) {
    double slope = slope(i, change);
    return weights[i] * (slope - u) * rise(i, change, (slope + u) / 2);
  }

  /** The row's share of {@link rpdg.linear.model.LossEvaluation#slack}. */
  double slack(int i, double change) {
    double excess = excesses[i] + change;
    return weights[i] * excess * ((excess > 0 ? greatest[i] : least[i]) - slope(i, change));
  }
}
