package rpdg.terms.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;

/**
 * Different values, ascending, and the rows that have each. In its quantiles a value weighs as the
 * root of its rows, so that a heap of rows at one value neither takes all knots nor goes unnoticed.
 */
public final class ValueCounts {
  /** Nearer knots than this share of the range would leave the roughness too few digits. */
  private static final double NEAREST = 1e-3;

  /** How far knots follow the values, and not even steps. */
  private static final double BY_RANK = 2.0 / 3;

  private final double[] values;
  private final double[] rows;

  /** The share of the weight that lies below each value, with half of its own. */
  private final double[] ranks;

  public ValueCounts(SortedMap<Double, Double> counts) {
    values = counts.keySet().stream().mapToDouble(value -> value).toArray();
    rows = counts.values().stream().mapToDouble(count -> count).toArray();
    double total = Arrays.stream(rows).map(Math::sqrt).sum();
    ranks = new double[values.length];
    double below = 0;
    for (int i = 0; i < ranks.length; i++) {
      ranks[i] = (below + Math.sqrt(rows[i]) / 2) / total;
      below += Math.sqrt(rows[i]);
    }
  }

  public int size() {
    return values.length;
  }

  public double value(int at) {
    return values[at];
  }

  public double rows(int at) {
    return rows[at];
  }

  double quantile(double share) {
    int found = Arrays.binarySearch(ranks, share);
    return values[Math.min(values.length - 1, found >= 0 ? found : -found - 1)];
  }

  /** Up to so many of the warped values, from the least to the greatest. */
  List<Double> knots(Warp warp, int most) {
    double[] places = Arrays.stream(values).map(warp::apply).toArray();
    int last = places.length - 1;
    double span = places[last] - places[0];
    List<Integer> apart = new ArrayList<>(List.of(0));
    for (int i = 1; i <= last; i++) {
      double room =
          Math.min(places[i] - places[apart.get(apart.size() - 1)], places[last] - places[i]);
      if (i == last || room >= NEAREST * span) {
        apart.add(i);
      }
    }
    double[] way =
        apart.stream()
            .mapToDouble(i -> BY_RANK * ranks[i] + (1 - BY_RANK) * (places[i] - places[0]) / span)
            .toArray();
    List<Double> knots = new ArrayList<>(List.of(places[0]));
    int at = 0;
    for (int left = Math.min(most, way.length) - 1; left > 0; left--) {
      double goal = way[at] + (way[way.length - 1] - way[at]) / left;
      at++;
      while (at + left < way.length && way[at] + way[at + 1] < 2 * goal) {
        at++;
      }
      knots.add(places[apart.get(at)]);
    }
    return knots;
  }
}
