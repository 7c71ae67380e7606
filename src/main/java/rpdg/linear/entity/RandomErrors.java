package rpdg.linear.entity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import rpdg.data.ColumnStatistics;
import rpdg.data.entity.BlockFacts;
import rpdg.data.entity.Bundle;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.UncertaintySweep;
import rpdg.data.entity.UncertaintySweep.Uncertainty;
import rpdg.linalg.Kernels;
import rpdg.linalg.OrderedCholesky;
import rpdg.linalg.Vectors;
import rpdg.linear.inference.ErrorKind;
import rpdg.linear.inference.ErrorRequest;
import rpdg.linear.inference.Estimates;
import rpdg.linear.inference.Goodness;
import rpdg.linear.inference.Support;
import rpdg.linear.inference.Tails;
import rpdg.linear.strength.StrengthEvidence;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectNoise;
import rpdg.problem.entity.EffectStore;

/**
 * The covariance of a mixed model's coefficients, which is the inverse of their Hessian with the
 * effects eliminated. Under least squares their statistics follow Student's law with
 * Satterthwaite's degrees of freedom, since a feature that compares entities rests on those and not
 * on the rows.
 */
public final class RandomErrors {
  private final EntityData data;
  private final EntityOptimum optimum;
  private final HeadModel head;
  private final StrengthEvidence evidence;

  /** That of each term, once the {@linkplain #of errors} are known. */
  public final List<EffectNoise> noise = new ArrayList<>();

  public RandomErrors(EntityData data, EntityOptimum optimum) {
    this.data = data;
    this.optimum = optimum;
    head = optimum.head();
    if (optimum.evidence() == null) {
      throw new BadInputException("There are no standard errors, as the fit is exact.");
    }
    evidence = optimum.evidence();
  }

  public Estimates of(ErrorRequest request, Coefficients fitted) {
    try (EntityPoint point =
        EntityPoint.at(data, optimum.loss(), optimum.x(), optimum.strengths())) {
      ReducedSystem system =
          new ReducedSystem(point, optimum.held(), optimum.solutions(), size -> size, Meter.NONE);

      OrderedCholesky factor =
          system.factor(
              head.plusHessian(system.hessian), head.estimated(optimum.held(), optimum.x()));
      IntStream.range(0, data.layout().terms().size())
          .forEach(term -> noise.add(noise(point, term)));
      int[] places = factor.taken();
      List<double[]> derivatives = Arrays.stream(places).mapToObj(head::derivative).toList();
      List<double[]> answers = derivatives.stream().map(factor::solve).toList();
      int order = places.length;
      double[] matrix = new double[order * order];
      Arrays.setAll(
          matrix,
          at ->
              evidence.dispersion()
                  * (places[at / order] == 0
                      ? Vectors.dot(derivatives.get(at / order), answers.get(at % order))
                      : answers.get(at % order)[places[at / order]]));
      double parameters = optimum.headFreedom() + Arrays.stream(evidence.freedom()).sum();
      double left = (double) data.totals().rows() - parameters;
      Tails usual =
          new Tails(
              Double.isFinite(evidence.residualFreedom()) ? left : Double.POSITIVE_INFINITY, 1);
      Goodness goodness =
          new Goodness(
              data.totals().rows(),
              parameters,
              evidence.dispersion(),
              optimum.pearson() / left,
              2 * point.sums().loss,
              Double.NaN,
              0);
      return new Estimates(
          ErrorKind.MODEL,
          request.likelihood().glm(),
          fitted,
          covariance(request, places, matrix, shares(system, places, answers)),
          usual,
          request.likelihood().leastSquares()
              ? new Support(laws(system, answers, matrix, left))
              : new Support(Collections.nCopies(order, usual)),
          goodness,
          0,
          false,
          0);
    }
  }

  /** An entity's variances take the coefficients as known. */
  private EffectNoise noise(EntityPoint point, int term) {
    EntityLayout layout = data.layout();
    int[] effects =
        IntStream.range(0, layout.effects().size())
            .filter(k -> layout.effects().get(k).term() == term)
            .toArray();
    double[] strengths = Vectors.gather(optimum.strengths(), effects);
    long entities = data.entities(effects[0]);
    double[] given =
        new double[entities > EffectStore.MOST_HELD ? 0 : (int) entities * effects.length];
    if (term == layout.local() && given.length > 0) {
      given =
          point
              .rows()
              .reduce(
                  BlockFacts::localVariances,
                  ArrayUtils::addAll,
                  (long) Double.BYTES * given.length);
    } else {
      Arrays.setAll(
          given,
          at -> {
            int place =
                layout.head()
                    + layout.effects().get(effects[at % effects.length]).start()
                    + at / effects.length;
            return 1 / (strengths[at % effects.length] + Math.max(0, point.sums().diagonal[place]));
          });
    }
    return new EffectNoise(
        Arrays.stream(strengths).map(strength -> evidence.dispersion() / strength).toArray(),
        Vectors.times(evidence.dispersion(), given));
  }

  /** A smooth's coefficient counts in a joint test by its degrees of freedom. */
  private double[] shares(ReducedSystem system, int[] places, List<double[]> answers) {
    return IntStream.range(0, places.length)
        .mapToDouble(
            v ->
                head.smooths.has(places[v])
                    ? Kernels.BEST.dot(
                        system.hessian, places[v] * head.size(), answers.get(v), 0, head.size())
                    : 1)
        .toArray();
  }

  private Estimates.Covariance covariance(
      ErrorRequest request, int[] places, double[] matrix, double[] shares) {
    ColumnStatistics table = head.coordinates().columns();
    int width = table.summary().width();
    int[] variables = new int[width + 1];
    Arrays.fill(variables, -1);
    IntStream.range(0, places.length).forEach(v -> variables[head.feature(places[v])] = v);
    BitSet fixed = new BitSet();
    IntStream.range(0, width)
        .filter(j -> request.asked().lower().get(0, j) == request.asked().upper().get(0, j))
        .forEach(fixed::set);
    fixed.set(width, !request.model().intercept());
    BitSet bounded = new BitSet();
    head.inOrder().filter(j -> !optimum.held()[j]).map(head::feature).forEach(bounded::set);
    head.estimated(optimum.held(), optimum.x()).map(head::feature).forEach(bounded::clear);
    // A smooth's feature that no row has is held at 0, as a baseline is.
    request.model().penalty().estimated().stream()
        .flatMapToInt(block -> Arrays.stream(block.features()))
        .filter(j -> variables[j] < 0)
        .forEach(fixed::set);
    BitSet undetermined = new BitSet();
    optimum.undetermined().forEach(undetermined::set);

    return new Estimates.Covariance(
        variables, places.length, matrix, shares, fixed, bounded, undetermined);
  }

  /**
   * Each effect has a share of a coefficient's variance, and the noise of its own estimate counts
   * by that.
   */
  private List<@Nullable Tails> laws(
      ReducedSystem system, List<double[]> answers, double[] matrix, double residualFreedom) {
    List<double[]> directions = answers.stream().map(system::extended).toList();
    List<Bundle> bundles = MarginalLikelihood.bundles(data, directions, head.size());
    double[][] local =
        system
            .point
            .rows()
            .reduce(new UncertaintySweep(bundles, bundles, false), Uncertainty::plus, 0)
            .variances();
    List<@Nullable Tails> laws = new ArrayList<>();
    for (int v = 0; v < answers.size(); v++) {
      double[] squares = MarginalLikelihood.tailSquares(data.layout(), directions.get(v));
      double rest = 1;
      double noise = 0;
      for (int k = 0; k < squares.length; k++) {
        double share =
            evidence.dispersion()
                * optimum.strengths()[k]
                * (k < local.length ? local[k][v] : squares[k])
                / matrix[v * answers.size() + v];
        rest -= share;
        noise +=
            optimum.vanished(k) || !(evidence.information(k, k) > 0)
                ? 0
                : share * share / (2 * evidence.information(k, k));
      }
      laws.add(
          new Tails(
              Math.max(1, Math.min(residualFreedom, 1 / (noise + rest * rest / residualFreedom))),
              1));
    }
    return laws;
  }
}
