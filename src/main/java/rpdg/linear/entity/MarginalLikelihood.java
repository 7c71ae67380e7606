package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.UncertaintySweep;
import rpdg.data.entity.UncertaintySweep.Uncertainty;
import rpdg.linalg.Kernels;
import rpdg.linalg.OrderedCholesky;
import rpdg.linalg.Vectors;
import rpdg.linear.entity.TailSolver.TailSystem;
import rpdg.linear.strength.StrengthEvidence;
import rpdg.problem.loss.Estimable;

/**
 * The derivatives of the likelihood that has the random effects integrated out, at a point that is
 * near the best for its variances. Under least squares it is the restricted likelihood, which
 * integrates the head out too. Under any other loss it is Laplace's approximation.
 */
final class MarginalLikelihood {
  final StrengthEvidence evidence;

  /** The gradient in the head of what Laplace's approximation adds to the objective. */
  final double[] tilt;

  /** The first and second derivative in the logarithm of the loss's parameter, if it has one. */
  final double[] ofParameter;

  final double pearson;

  /** The effective number of the head's coefficients. */
  final double headFreedom;

  private final ReducedSystem system;
  private final EntityPoint point;
  private final EntityData data;
  private final int head;
  private final List<TailSystem> solved;

  /**
   * Where each effect's probes start among the systems. One for each effect's values follows them.
   */
  private final int[] probeStarts;

  /**
   * Takes the passes that it needs.
   *
   * @param factor of the head's Hessian with its penalty
   * @param accuracy the share of each system's size that solving it may leave
   */
  MarginalLikelihood(
      ReducedSystem system,
      OrderedCholesky factor,
      double[][] starts,
      double accuracy,
      Meter meter) {
    this.system = system;
    point = system.point;
    data = point.data();
    head = data.layout().head();
    int effects = data.random() ? data.layout().effects().size() : 0;
    boolean laplace = data.random() && Double.isFinite(point.loss().curvatureRange());
    probeStarts = new int[effects + 1];
    List<double[]> rights = new ArrayList<>();
    for (int k = 0; k < effects; k++) {
      rights.addAll(probes(k));
      probeStarts[k + 1] = rights.size();
    }
    List<double[]> values = IntStream.range(0, effects).mapToObj(this::values).toList();
    values.forEach(each -> rights.add(point.tailOf(each)));
    solved =
        system.tail.solve(
            rights,
            starts,
            rights.stream().mapToDouble(right -> accuracy * system.tail.size(right)).toArray());
    List<double[]> whitened = factor.whitened();
    headFreedom =
        whitened.stream().mapToDouble(each -> ReducedSystem.quadratic(system.hessian, each)).sum();
    List<double[]> integrated = laplace ? List.of() : whitened;
    meter.pass();
    Uncertainty sums = uncertainty(integrated, laplace);
    pearson = sums.pearson()[0];
    double[] energy = IntStream.range(0, effects).mapToDouble(point::energy).toArray();
    boolean known = point.loss().glm().orElseThrow().distribution().unitDispersion();
    double residualFreedom =
        known
            ? Double.POSITIVE_INFINITY
            : Math.max(1, (double) (data.totals().rows() - data.absorbed()) - headFreedom);
    double dispersion = known ? 1 : (pearson + Arrays.stream(energy).sum()) / residualFreedom;
    double[] drift = new double[effects];
    Arrays.setAll(
        drift, k -> laplace ? -2 * dispersion * point.strengths()[k] * along(sums, k) : 0);
    evidence =
        new StrengthEvidence(
            freedom(effects, integrated, sums),
            energy,
            overlaps(values, factor),
            drift,
            dispersion,
            residualFreedom);
    tilt = laplace ? Vectors.times(dispersion, system.reduced(sums.byMargin())) : new double[head];
    ofParameter = sums.ofParameter();
    if (laplace && point.loss() instanceof Estimable loss && loss.estimated()) {
      double[] right = point.tailOf(sums.byParameter());
      double[] tolerance = {accuracy * system.tail.size(right)};
      double[] answer =
          system.tail.solve(List.of(right), new double[0][], tolerance).get(0).solution();
      ofParameter[0] += Vectors.dot(answer, point.tailOf(sums.byMargin()));
    }
  }

  /** From which the next point's systems can start. */
  double[][] solutions() {
    return solved.stream().map(TailSystem::solution).toArray(double[][]::new);
  }

  /** Tails that stand for the unit vectors of an effect's places; none if it is local. */
  private List<double[]> probes(int effect) {
    EntityLayout.Effect own = data.layout().effects().get(effect);
    return Probes.of(
        own.size(),
        data.entities(effect),
        data.totals().rows(),
        data.layout().tail(),
        (probe, which, sign) -> probe[own.start() + which] = sign);
  }

  /** An effect's values, the others being 0, with the local effects eliminated. */
  private double[] values(int effect) {
    if (effect < data.layout().localWidth()) {
      return Vectors.times(-1, point.sums().pulls[effect]);
    }
    EntityLayout.Effect own = data.layout().effects().get(effect);
    double[] values = new double[point.x().length];
    System.arraycopy(point.x(), head + own.start(), values, head + own.start(), own.size());
    return values;
  }

  private TailSystem ofValues(int effect) {
    return solved.get(probeStarts[probeStarts.length - 1] + effect);
  }

  private Uncertainty uncertainty(List<double[]> integrated, boolean laplace) {
    boolean local = data.random() && data.layout().local() >= 0;
    List<TailSystem> pairs =
        solved.subList(0, local || laplace ? probeStarts[probeStarts.length - 1] : 0);
    List<Bundle> firsts = bundles(data, pairs.stream().map(TailSystem::right).toList(), 0);
    List<Bundle> seconds = bundles(data, pairs.stream().map(TailSystem::solution).toList(), 0);
    if (local) {
      List<double[]> ofHead =
          Probes.of(
              integrated.size(),
              data.entities(0),
              data.totals().rows(),
              head,
              (probe, which, sign) -> Vectors.axpy(sign, integrated.get(which), probe));
      List<Bundle> both = bundles(data, ofHead.stream().map(system::extended).toList(), head);
      firsts.addAll(both);
      seconds.addAll(both);
    }
    return point
        .rows()
        .reduce(
            new UncertaintySweep(firsts, seconds, laplace),
            Uncertainty::plus,
            2L * Double.BYTES * point.x().length);
  }

  static List<Bundle> bundles(EntityData data, List<double[]> vectors, int head) {
    int most = vectors.isEmpty() ? 1 : TailSolver.bundleSize(data, vectors.get(0).length);
    return ListUtils.partition(vectors, most).stream()
        .map(some -> Bundle.of(some, head))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  /** Each effect's entities, less its strength times the sum of their variances. */
  private double[] freedom(int effects, List<double[]> integrated, Uncertainty sums) {
    double[] variances = new double[effects];
    for (int k = 0; k < effects; k++) {
      variances[k] =
          k < data.layout().localWidth()
              ? Arrays.stream(sums.variances()[k]).sum()
              : solved.subList(probeStarts[k], probeStarts[k + 1]).stream()
                  .mapToDouble(probe -> probe.product(probe))
                  .sum();
    }
    for (int j = 0; effects > 0 && j < integrated.size(); j++) {
      Vectors.axpy(1, tailSquares(data.layout(), system.extended(integrated.get(j))), variances);
    }
    return IntStream.range(0, effects)
        .mapToDouble(
            k -> Math.max(0, (double) data.entities(k) - point.strengths()[k] * variances[k]))
        .toArray();
  }

  /** For each effect, the sum of the squares of its places in a vector like the driver's. */
  static double[] tailSquares(EntityLayout layout, double[] vector) {
    return layout.effects().stream()
        .mapToDouble(
            each ->
                Kernels.BEST.dot(
                    vector,
                    layout.head() + each.start(),
                    vector,
                    layout.head() + each.start(),
                    each.size()))
        .toArray();
  }

  private double[][] overlaps(List<double[]> values, OrderedCholesky factor) {
    List<double[]> inHead = values.stream().map(system::reduced).toList();
    int local = data.layout().localWidth();
    double[][] overlaps = new double[values.size()][values.size()];
    for (int k = 0; k < overlaps.length; k++) {
      double[] answer = factor.solve(inHead.get(k));
      for (int l = 0; l <= k; l++) {
        double product =
            (k < local ? point.sums().overlaps[k][l] : 0)
                + ofValues(k).product(ofValues(l))
                + Vectors.dot(answer, inHead.get(l));
        overlaps[k][l] = point.strengths()[k] * point.strengths()[l] * product;
        overlaps[l][k] = overlaps[k][l];
      }
    }
    return overlaps;
  }

  /**
   * How fast the determinant's term falls as an effect's strength rises, through the curvatures.
   */
  private double along(Uncertainty sums, int effect) {
    return (effect < data.layout().localWidth() ? sums.byEffect()[effect] : 0)
        + Vectors.dot(ofValues(effect).solution(), point.tailOf(sums.byMargin()));
  }
}
