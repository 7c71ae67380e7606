package rpdg.problem.penalty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.linalg.Vectors;
import rpdg.problem.Layout;

/**
 * The ridge plus, for each group, the Euclidean length of {@code l1_j x_j} over its parameters,
 * within the bounds. Where the L1 weights are 0, a parameter is in no group.
 *
 * @param net holds the weights, the ridge and the bounds
 */
public record GroupLasso(ElasticNet net, int[][] groups) implements Penalty {
  private static final int MOST_STEPS = 200;
  private static final double ULP = Math.ulp(1.0);

  /**
   * Features with the same number form a group, over all outputs. As Yuan and Lin have it, a
   * group's weight is the root of its number of features.
   */
  public static PenaltyForm form(int[] groupOfFeature) {
    Map<Integer, Long> sizes =
        Arrays.stream(groupOfFeature)
            .boxed()
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    return new PenaltyForm(
        "group-lasso " + Integer.toHexString(Arrays.hashCode(groupOfFeature)),
        (net, layout, columns) -> of(net, layout, j -> groupOfFeature[columns[j - 1]], sizes));
  }

  private static Penalty of(
      ElasticNet net, Layout layout, Function<Integer, Integer> groupOf, Map<Integer, Long> sizes) {
    Map<Integer, List<Integer>> members = new TreeMap<>();
    double[] l1 = net.l1().clone();
    for (int index = 0; index < l1.length; index++) {
      if (l1[index] > 0) {
        int group = groupOf.apply(index % layout.stride());
        l1[index] *= Math.sqrt((double) sizes.getOrDefault(group, 1L));
        members.computeIfAbsent(group, none -> new ArrayList<>()).add(index);
      }
    }
    // Groups of one are a lasso, which has faster solvers.
    if ((Arrays.equals(l1, net.l1()) && layout.outputs() == 1) || members.isEmpty()) {
      return net;
    }
    return new GroupLasso(
        new ElasticNet(l1, net.ridge(), net.lower(), net.upper()),
        members.values().stream()
            .map(indices -> indices.stream().mapToInt(index -> index).toArray())
            .toArray(int[][]::new));
  }

  private static double length(int[] group, IntToDoubleFunction entry) {
    double squares = 0;
    for (int j : group) {
      double value = entry.applyAsDouble(j);
      squares += value * value;
    }
    return Math.sqrt(squares);
  }

  private double term(int[] group, double[] x) {
    return length(group, j -> net.l1()[j] * x[j]);
  }

  @Override
  public Ridge ridge() {
    return net.ridge();
  }

  @Override
  public boolean confines(int j) {
    return net.confines(j);
  }

  @Override
  public double nonsmooth(double[] x) {
    return Arrays.stream(groups).mapToDouble(group -> term(group, x)).sum();
  }

  /** By the difference of the squares, in which small steps keep their digits. */
  @Override
  public double nonsmoothChange(double[] from, double[] to) {
    double[] l1 = net.l1();
    double change = 0;
    for (int[] group : groups) {
      double squares = 0;
      for (int j : group) {
        squares += l1[j] * (to[j] - from[j]) * (l1[j] * (to[j] + from[j]));
      }
      change += squares == 0 ? 0 : squares / (term(group, from) + term(group, to));
    }
    return change;
  }

  @Override
  public double[] prox(double[] point, double[] weights) {
    double[] pull = new double[point.length];
    Arrays.setAll(pull, j -> weights[j] * point[j]);
    return maximiser(pull, weights);
  }

  /** The x within bounds that maximises {@code <pull, x> - h(x) - sum_j weights_j x_j^2 / 2}. */
  private double[] maximiser(double[] pull, double[] weights) {
    double[] x = new double[pull.length];
    Arrays.setAll(x, j -> net.maximiser(j, pull[j], weights[j]));
    for (int[] group : groups) {
      double term = termOfMaximiser(group, pull, weights);
      for (int j : group) {
        x[j] = term == 0 ? 0 : net.clamp(j, term * pull[j] / stiffness(j, weights, term));
      }
    }
    return x;
  }

  private double stiffness(int j, double[] weights, double term) {
    return weights[j] * term + net.l1()[j] * net.l1()[j];
  }

  /**
   * Given a group's term v, each {@code x_j = v pull_j / (weights_j v + l1_j^2)} within its bounds,
   * and {@code |l1 x| / v} falls as v grows. This finds where it is 1, by Newton's method on its
   * inverse, as for a trust region. It is NaN where there is no maximum.
   */
  private double termOfMaximiser(int[] group, double[] pull, double[] weights) {
    double[] l1 = net.l1();
    double low = length(group, j -> l1[j] * net.clamp(j, 0));
    double high = Double.POSITIVE_INFINITY;
    double v = low;
    for (int step = 0; step < MOST_STEPS; step++) {
      double squares = 0;
      double fall = 0;
      for (int j : group) {
        double stiffness = stiffness(j, weights, v);
        double free = pull[j] / stiffness;
        double held = net.clamp(j, v * free);
        boolean inside = v > 0 ? held == v * free : edge(j, free) != 0;
        double share = l1[j] * (inside ? free : v > 0 ? held / v : 0);
        squares += share * share;
        fall += share == 0 ? 0 : share * share * (inside ? weights[j] / stiffness : 1 / v);
      }
      double ratio = Math.sqrt(squares);
      low = ratio > 1 ? v : low;
      high = ratio > 1 ? high : v;
      double next = v + (ratio - 1) * squares / fall;
      if (low >= high * (1 - ULP) || Math.abs(ratio - 1) <= 2 * ULP || next == v) {
        return v;
      }
      if (!(next > low && next < high)) {
        // Without a ridge, nothing changes until a bound is met.
        double reach =
            length(group, j -> Double.isFinite(edge(j, pull[j])) ? l1[j] * edge(j, pull[j]) : 0);
        next = Double.isFinite(high) ? (low + high) / 2 : Math.max(2 * v, reach);
      }
      v = next;
    }
    return Double.isFinite(high) ? v : Double.NaN;
  }

  /** The bound that a slope pushes towards. */
  private double edge(int j, double slope) {
    return slope > 0 ? net.upper()[j] : net.lower()[j];
  }

  @Override
  public double conjugate(double[] slope, double[] origin) {
    double[] l2 = ridge().weights();
    double[] pull = new double[slope.length];
    Arrays.setAll(pull, j -> slope[j] + l2[j] * ridge().centre()[j]);
    double[] x = maximiser(pull, l2);
    double conjugate =
        Vectors.dot(slope, Vectors.minus(x, origin)) - (ridge().diagonalValue(x) + nonsmooth(x));
    return Double.isNaN(conjugate) ? Double.POSITIVE_INFINITY : conjugate;
  }

  @Override
  public double dualScale(double[] slope) {
    double[] l1 = net.l1();
    double[] endless = new double[slope.length];
    for (int j = 0; j < slope.length; j++) {
      if (ridge().weights()[j] == 0 && Double.isInfinite(edge(j, slope[j]))) {
        if (l1[j] == 0 && slope[j] != 0) {
          return 0;
        }
        endless[j] = slope[j];
      }
    }
    // Rounding must not leave a scaled length above 1.
    return Math.min(1, (1 - 16 * ULP) / dualNorm(endless));
  }

  @Override
  public double dualNorm(double[] slope) {
    return Arrays.stream(groups)
        .mapToDouble(group -> length(group, j -> slope[j] / net.l1()[j]))
        .max()
        .orElse(0);
  }

  /** A term v is at most {@code (v^2 / w + w) / 2} for any w above 0, and equal to that at w. */
  @Override
  public Optional<ElasticNet> majorant(double[] x, double slack) {
    double[] weights = ridge().weights().clone();
    double[] centre = ridge().centre().clone();
    double constant = ridge().constant();
    for (int[] group : groups) {
      double w = Math.max(term(group, x), slack / groups.length);
      constant += w / 2;
      for (int j : group) {
        double added = net.l1()[j] * net.l1()[j] / w;
        centre[j] *= weights[j] / (weights[j] + added);
        constant += added * centre[j] * ridge().centre()[j] / 2;
        weights[j] += added;
      }
    }
    Ridge above = new Ridge(weights, centre, constant, ridge().coupling());
    return Optional.of(new ElasticNet(new double[x.length], above, net.lower(), net.upper()));
  }

  /** By Cauchy and Schwarz, any shares whose squares add up to 1 make a group's term a lasso. */
  @Override
  public ElasticNet tangent(double[] x, double[] gradient) {
    double[] l1 = net.l1();
    double[] weights = l1.clone();
    for (int[] group : groups) {
      boolean held = term(group, x) == 0;
      IntToDoubleFunction needed =
          j -> !held ? l1[j] * x[j] : edge(j, -gradient[j]) == 0 ? 0 : gradient[j] / l1[j];
      // A group that is held at 0 deals out its room to spare.
      double spare = held ? Math.max(0, 1 - Math.pow(length(group, needed), 2)) / group.length : 0;
      IntToDoubleFunction share = j -> Math.hypot(needed.applyAsDouble(j), Math.sqrt(spare));
      double total = length(group, share);
      IntStream.of(group).forEach(j -> weights[j] *= share.applyAsDouble(j) / total);
    }
    return new ElasticNet(weights, ridge(), net.lower(), net.upper());
  }
}
