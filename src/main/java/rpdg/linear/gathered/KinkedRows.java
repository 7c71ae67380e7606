package rpdg.linear.gathered;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import rpdg.data.block.Block;
import rpdg.data.block.Cursor;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Batch;
import rpdg.problem.loss.Kinked;

/**
 * Each gathered row's smoothed loss near an anchor. If its margin changes by z, that is the
 * greatest of {@code u (excess + z) - width (u - centre)^2 / 2} over the slopes u that it may take.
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
    Cursor cursor = new Cursor(blocks.get(0), sum.family());
    Batch batch = cursor.batch();
    int i = 0;
    for (Block block : blocks) {
      for (cursor.open(block); cursor.next(); ) {
        cursor.margins(model);
        for (int r = 0; r < batch.count; r++, i++) {
          weights[i] = batch.weights[r] / totalWeight;
          excesses[i] = batch.margins[r] - loss.kink(batch.labels[r]);
          centres[i] = batch.centres[r];
          least[i] = loss.leastSlope(batch.labels[r]);
          greatest[i] = loss.greatestSlope(batch.labels[r]);
        }
      }
    }
    merge(firstEquals);
  }

  /**
   * Gives the weight of rows that repeat to the first of them. Apart, their slopes would take
   * thousands of sweeps to even out.
   */
  private void merge(int[] firstEquals) {
    record Same(int row, double excess, double centre, double least) {}
    Map<Same, Integer> seen = new HashMap<>();
    for (int i = 0; i < weights.length; i++) {
      Integer first =
          seen.putIfAbsent(new Same(firstEquals[i], excesses[i], centres[i], least[i]), i);
      if (first != null) {
        weights[first] += weights[i];
        weights[i] = 0;
      }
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

  /** The row's share of {@link rpdg.linear.model.Anchor#slack}. */
  double slack(int i, double change) {
    double excess = excesses[i] + change;
    return weights[i] * excess * ((excess > 0 ? greatest[i] : least[i]) - slope(i, change));
  }
}
