package rpdg.terms.curve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How a smooth's features are made of its B-splines. Each has the mean 0 in the training rows, so
 * the curve is centred and leaves the intercept its meaning.
 */
public enum CurveForm {
  /** A straight line, unless the curve is a cycle, and contrasts for what departs from it. */
  FREE,
  /** Contrasts alone. They depart from other terms, and their penalty shrinks a line too. */
  DEPARTURE,
  /** Steps, whose coefficients may not be negative. */
  INCREASING,
  /** The same steps, whose coefficients may not be positive. */
  DECREASING;

  /** A contrast with a B-spline that is much rarer than its own would be ill-conditioned. */
  private static final double RAREST_PARTNER = 0.1;

  /** The sign that the coefficients must have, or 0. */
  public int sign() {
    return this == INCREASING ? 1 : this == DECREASING ? -1 : 0;
  }

  /** Whether the first feature is a straight line. */
  public boolean hasLine(Axis axis) {
    return this == FREE && !axis.cyclic();
  }

  /** The features, one fewer than the B-splines, given the mean of each of those. */
  public Piecewise features(Axis axis, double[] means) {
    return axis.splines().combined(sign() == 0 ? contrasts(axis, means) : steps(means));
  }

  /** Each is the sum of the B-splines from one on, less its mean. */
  private static List<double[]> steps(double[] means) {
    List<double[]> steps = new ArrayList<>();
    for (int from = 1; from < means.length; from++) {
      double[] step = new double[means.length];
      double mean = Arrays.stream(means, from, means.length).sum();
      Arrays.fill(step, 0, from, -mean);
      Arrays.fill(step, from, step.length, 1 - mean);
      steps.add(step);
    }
    return steps;
  }

  /**
   * Each B-spline less the multiple of a near one that has the same mean, which keeps rows sparse.
   * The partners lead to the commonest. A line replaces the contrast that it most depends on.
   */
  private List<double[]> contrasts(Axis axis, double[] means) {
    int count = means.length;
    int peak =
        IntStream.range(0, count).reduce((a, b) -> means[b] > means[a] ? b : a).orElseThrow();
    double[] line = IntStream.range(0, count).mapToDouble(axis::abscissa).toArray();
    double centre = IntStream.range(0, count).mapToDouble(j -> means[j] * line[j]).sum();
    Arrays.setAll(line, j -> line[j] - centre);
    double[] inLine = line.clone();
    SortedMap<Integer, double[]> contrasts = new TreeMap<>();
    for (int j : outermostFirst(count, peak)) {
      int partner = j;
      do {
        partner += Integer.signum(peak - j);
      } while (!(means[partner] > RAREST_PARTNER * means[j]));
      double[] contrast = new double[count];
      contrast[j] = 1;
      contrast[partner] = -means[j] / means[partner];
      inLine[partner] -= contrast[partner] * inLine[j];
      contrasts.put(j, contrast);
    }
    if (hasLine(axis)) {
      contrasts.remove(
          Collections.max(
              contrasts.keySet(),
              Comparator.comparingDouble(j -> inLine[j] * inLine[j] * means[j])));
      contrasts.put(-1, line);
    }
    return List.copyOf(contrasts.values());
  }

  private static int[] outermostFirst(int count, int peak) {
    return IntStream.concat(
            IntStream.range(0, peak), IntStream.iterate(count - 1, j -> j > peak, j -> j - 1))
        .toArray();
  }
}
