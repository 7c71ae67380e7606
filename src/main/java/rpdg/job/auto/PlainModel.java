package rpdg.job.auto;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.jspecify.annotations.Nullable;
import rpdg.terms.Design;

/** The features that a run has before any search, scaled as its ridge scales them. */
final class PlainModel {
  /** The commonest features are solved for together, as they may be correlated. */
  private static final int MOST_JOINT = 128;

  private static final int MOST_COEFFICIENTS = 200_000;

  /** The intercept's share of the ridge. */
  private static final double ALL_BUT_FREE = 1e-9;

  /** The share of a column's values that may lie far out at either end. */
  private static final double TAIL = 0.01;

  private final SearchRows rows;
  private final Design design;

  /** The features that several rows have, the commonest first, and their values that are not 0. */
  private final int[] used;

  private final double[][] nonZero;

  /** Values that are far out are drawn in, as one of them would decide every trial. */
  private record Scale(double least, double greatest, double centre, double deviation) {
    double of(double value) {
      return (Math.max(least, Math.min(greatest, value)) - centre) / deviation;
    }
  }

  PlainModel(SearchRows rows, Design design, int outputs) {
    this.rows = rows;
    this.design = design;
    Map<Integer, DoubleStream.Builder> found = new HashMap<>();
    for (SparseVector row : rows.features()) {
      for (int e = 0; e < row.indices().length; e++) {
        found.computeIfAbsent(row.indices()[e], j -> DoubleStream.builder()).add(row.values()[e]);
      }
    }
    Map<Integer, double[]> values = new HashMap<>();
    found.forEach((feature, some) -> values.put(feature, some.build().toArray()));
    List<Map.Entry<Integer, double[]>> kept =
        values.entrySet().stream()
            .filter(each -> each.getValue().length > 1)
            .sorted(
                Comparator.<Map.Entry<Integer, double[]>>comparingInt(
                        each -> -each.getValue().length)
                    .thenComparing(Map.Entry::getKey))
            .limit(MOST_COEFFICIENTS / outputs)
            .toList();
    used = kept.stream().mapToInt(Map.Entry::getKey).toArray();
    nonZero = kept.stream().map(Map.Entry::getValue).toArray(double[][]::new);
  }

  /**
   * The range beyond which a value is far out: that of nearly all rows, and as much again on either
   * side. It is unbounded if nearly all rows are alike.
   */
  static double[] fences(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int tail = (int) Math.ceil(TAIL * (sorted.length - 1));
    double span = sorted[sorted.length - 1 - tail] - sorted[tail];
    double beyond = span > 0 ? span : Double.POSITIVE_INFINITY;
    return new double[] {sorted[tail] - beyond, sorted[sorted.length - 1 - tail] + beyond};
  }

  /** Only a feature that all rows have is centred, so that the others stay sparse. */
  private Scale scale(int place) {
    if (design.unitless(used[place])) {
      return new Scale(0, 1, 0, 1);
    }
    double[] some = nonZero[place];
    double[] fences = fences(some);
    Scale clipping = new Scale(fences[0], fences[1], 0, 1);
    double size = rows.size();
    double mean = Arrays.stream(some).map(clipping::of).sum() / size;
    double squares =
        Arrays.stream(some).map(x -> Math.pow(clipping.of(x) - mean, 2)).sum()
            + (size - some.length) * mean * mean;
    double deviation = squares > 0 ? Math.sqrt(squares / size) : Double.POSITIVE_INFINITY;
    return new Scale(fences[0], fences[1], some.length == rows.size() ? mean : 0, deviation);
  }

  /** The commonest features with an intercept, and then the others if there are any. */
  List<TrialBasis> bases() {
    int joint = Math.min(MOST_JOINT, used.length);
    double[] ridge = new double[(joint + 1) * (joint + 1)];
    IntStream.rangeClosed(0, joint)
        .forEach(j -> ridge[j * (joint + 2)] = j < joint ? 1 : ALL_BUT_FREE);
    TrialBasis common = basis(0, joint, ridge);
    return joint == used.length
        ? List.of(common)
        : List.of(common, basis(joint, used.length, null));
  }

  private TrialBasis basis(int from, int to, double @Nullable [] ridge) {
    Map<Integer, Integer> places = new HashMap<>();
    IntStream.range(from, to).forEach(place -> places.put(used[place], place - from));
    Scale[] scales = IntStream.range(from, to).mapToObj(this::scale).toArray(Scale[]::new);
    int intercepts = ridge == null ? 0 : 1;
    int entries = IntStream.range(from, to).map(place -> nonZero[place].length).sum();
    int[] indices = new int[entries + intercepts * rows.size()];
    double[] values = new double[indices.length];
    int[] starts = new int[rows.size() + 1];
    for (int row = 0, at = 0; row < rows.size(); starts[++row] = at) {
      SparseVector features = rows.features()[row];
      for (int e = 0; e < features.indices().length; e++) {
        Integer place = places.get(features.indices()[e]);
        if (place != null) {
          indices[at] = place;
          values[at++] = scales[place].of(features.values()[e]);
        }
      }
      if (intercepts > 0) {
        indices[at] = to - from;
        values[at++] = 1;
      }
    }
    return new TrialBasis(to - from + intercepts, starts, indices, values, ridge);
  }
}
