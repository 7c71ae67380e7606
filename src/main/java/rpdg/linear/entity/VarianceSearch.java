package rpdg.linear.entity;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Kernels;
import rpdg.linalg.OrderedCholesky;
import rpdg.linalg.Vectors;
import rpdg.linear.strength.StrengthSearch;
import rpdg.linear.strength.StrengthSearch.StrengthStep;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;
import rpdg.solver.Saved;

/**
 * What the marginal likelihood chooses, between the steps of a fit: the effects' strengths, the
 * loss's parameter if it has one, and the linear term that stands for Laplace's determinant.
 */
final class VarianceSearch {
  /** The share of the tolerance to which its systems are solved. */
  private static final double ACCURACY = 1e-4;

  /** Steps that change no logarithm by more than this are nearly linear in where they start. */
  private static final double NEAR = 0.5;

  /** The least ratio of the residual variance to what an effect adds to a row's. */
  private static final double LEAST_NOISE = 1e-10;

  /** Fewer degrees of freedom than this are rounding. */
  private static final double ROUNDING = StrengthSearch.VANISHED / 1e3;

  private final Loss given;
  private final EntityData data;
  private final double tolerance;

  @Saved private final StrengthSearch search;
  @Saved private final Extrapolation extrapolation = new Extrapolation();
  @Saved private double[] strengths;
  @Saved private double parameter;
  @Saved private double[] tilt;

  /** The head at which the linear term is 0. */
  @Saved private double[] anchor;

  @Saved private double[][] solutions = new double[0][];
  @Saved private int rounds;
  @Saved private double lastChange = 1;

  private @Nullable MarginalLikelihood latest;

  VarianceSearch(EntityData data, Loss loss, double tolerance, @Nullable EntityStart start) {
    this.data = data;
    this.tolerance = tolerance;
    given = loss;
    int effects = data.layout().effects().size();
    search = new StrengthSearch(data.random() ? effects : 0);
    tilt = new double[data.layout().head()];
    anchor = tilt;
    parameter = loss instanceof Estimable estimable ? estimable.parameter() : 1;
    strengths =
        IntStream.range(0, effects)
            .mapToDouble(k -> data.random() ? firstStrength(k, start) : 0)
            .toArray();
  }

  /** Halfway, in the logarithm, between the curvature of one row and that of one entity. */
  private double firstStrength(int effect, @Nullable EntityStart start) {
    double mean = data.meanLabel();
    double curvature =
        given.curvature(given.constantMargin(mean), mean) * data.totals().squares()[effect];
    double usual =
        curvature / Math.sqrt((double) data.totals().rows() * (double) data.entities(effect));
    // An earlier variance of 0 is no place to start, as the likelihood is flat there.
    double earlier = start == null ? Double.NaN : start.strengths()[effect];
    return earlier > 0 && earlier * (double) data.entities(effect) < curvature / ACCURACY
        ? earlier
        : usual > 0 ? usual : 1;
  }

  /** Whether there is anything to choose. */
  boolean open() {
    return data.random() || (given instanceof Estimable estimable && estimable.estimated());
  }

  Loss loss() {
    return given instanceof Estimable estimable
        ? estimable.with(parameter, estimable.estimated())
        : given;
  }

  double[] strengths() {
    return strengths;
  }

  double[] tilt() {
    return tilt;
  }

  /** The linear term at a vector that starts with a head. */
  double tilted(double[] x) {
    return Vectors.dot(tilt, Vectors.plus(Arrays.copyOf(x, tilt.length), -1, anchor));
  }

  int rounds() {
    return rounds;
  }

  /** What the latest round found; null before the first, and after a resume. */
  @Nullable MarginalLikelihood latest() {
    return latest;
  }

  /**
   * Takes a round. Returns whether the strengths and the parameter have settled, and so stay as
   * they are.
   */
  boolean settle(ReducedSystem system, HeadModel head, boolean[] held, Meter meter) {
    OrderedCholesky factor =
        system.factor(head.plusHessian(system.hessian), head.estimated(held, system.point.x()));
    // The next change is about the square of the last, and the error is the root of the accuracy.
    double finest = Math.max(1e-20, ACCURACY * tolerance);
    double accuracy = Math.max(finest, ACCURACY * Math.min(1e-2, Math.pow(lastChange, 4)));
    MarginalLikelihood found = new MarginalLikelihood(system, factor, solutions, accuracy, meter);
    latest = found;
    solutions = found.solutions();
    rounds++;
    StrengthStep plain = search.step(found.evidence);
    double[] step = extrapolated(found, plain, factor);
    boolean removing = removeExplained(found.evidence.freedom(), step);
    double[] weighed = weighed(found, step);
    double change = Arrays.stream(step, 0, weighed.length).map(Math::abs).max().orElseThrow();
    double gain =
        plain.change() > NEAR
            ? plain.gain() + Math.pow(weighed[weighed.length - 1], 2) / 2
            : Vectors.dot(weighed, weighed) / 2;
    boolean settled =
        !removing
            && plain.settled(tolerance)
            && new StrengthStep(step, gain, change).settled(tolerance);
    lastChange = settled ? 0 : Math.min(change, Math.sqrt(gain));
    tilt =
        settled
            ? found.tilt
            : Vectors.plus(tilt, 1, Arrays.copyOfRange(step, weighed.length, step.length));
    anchor = Arrays.copyOf(system.point.x(), tilt.length);
    boolean smooth = !head.smooths.any() || settleSmooths(system, head, held, found);
    if (!settled) {
      double[] earlier = strengths;
      strengths =
          IntStream.range(0, earlier.length)
              .mapToDouble(k -> data.random() ? earlier[k] * Math.exp(step[k]) : 0)
              .toArray();
      parameter = Math.min(parameter * Math.exp(step[weighed.length - 1]), greatestParameter());
      requireNoise();
    }
    return settled && smooth && (accuracy == finest || !data.random());
  }

  /**
   * Without noise the likelihood has no maximum, and the residual variance would fall until
   * rounding ended the fit.
   */
  private void requireNoise() {
    for (int k = 0; data.random() && k < strengths.length; k++) {
      boolean vanishing =
          strengths[k] * (double) data.totals().rows() < LEAST_NOISE * data.totals().squares()[k];
      if (vanishing && given instanceof Squared) {
        throw new BadInputException(
            "The features and the effects of '%s' fit the labels exactly, so there is no noise to weigh those effects against. If each entity has one label, fit one row for each."
                .formatted(data.layout().effects().get(k).name()));
      }
    }
  }

  /**
   * Effects that the features explain wholly have no freedom at any variance, so the likelihood
   * would leave that where it started, and the features' errors would count it. Their step takes it
   * to 0 instead. Returns whether there is such a step.
   */
  private boolean removeExplained(double[] freedom, double[] step) {
    boolean removing = false;
    for (int k = 0; k < freedom.length; k++) {
      if (freedom[k] < ROUNDING) {
        double vanishing = data.totals().squares()[k] / StrengthSearch.VANISHED;
        step[k] = vanishing > 2 * strengths[k] ? Math.log(vanishing / strengths[k]) : 0;
        removing |= step[k] > 0;
      }
    }
    return removing;
  }

  private boolean settleSmooths(
      ReducedSystem system, HeadModel head, boolean[] held, MarginalLikelihood found) {
    boolean known = Double.isInfinite(found.evidence.residualFreedom());
    boolean settled =
        head.smooths.settle(
            head.smooths.quadratic(head, system, held, tilt),
            known ? Double.NaN : found.pearson + Arrays.stream(found.evidence.energy()).sum(),
            (double) (data.totals().rows() - data.absorbed()));
    if (!settled) {
      extrapolation.forget();
    }
    return settled;
  }

  /**
   * The change in the logarithm of each strength and of the parameter, followed by that in the
   * linear term. Each step ignores how the others answer it, so by themselves they can take a
   * hundred rounds.
   */
  private double[] extrapolated(
      MarginalLikelihood found, StrengthStep plain, OrderedCholesky factor) {
    int count = plain.factors().length;
    double[] logs =
        ArrayUtils.add(
            Arrays.stream(plain.factors()).map(Math::log).toArray(),
            parameterStep(found.ofParameter));
    double[] step = ArrayUtils.addAll(logs, Vectors.minus(found.tilt, tilt));
    if (plain.change() > NEAR || Math.abs(logs[count]) > NEAR) {
      extrapolation.forget();
      return step;
    }
    // Extrapolation needs the step as it would be without the search's memory of earlier ones.
    double[] factors = new StrengthSearch(count).step(found.evidence).factors();
    IntStream.range(0, count).forEach(k -> step[k] = Math.log(factors[k]));
    double[] point =
        ArrayUtils.addAll(
            ArrayUtils.add(
                Arrays.stream(strengths, 0, count).map(Math::log).toArray(), Math.log(parameter)),
            tilt);
    List<double[]> units = factor.whitened();
    double scale = 1 / Math.sqrt(found.evidence.dispersion());
    double[] mixed =
        extrapolation.step(
            point,
            step,
            change ->
                ArrayUtils.addAll(
                    weighed(found, change),
                    units.stream()
                        .mapToDouble(
                            unit ->
                                scale * Kernels.BEST.dot(unit, 0, change, count + 1, unit.length))
                        .toArray()));
    double longest = Arrays.stream(mixed, 0, count + 1).map(Math::abs).max().orElseThrow();
    return longest <= 2 * NEAR ? mixed : Vectors.between(step, mixed, NEAR / longest);
  }

  /** The changes in the logarithms, each in units of its standard error. */
  private static double[] weighed(MarginalLikelihood found, double[] change) {
    int count = found.evidence.freedom().length;
    double[] weighed = new double[count + 1];
    for (int k = 0; k <= count; k++) {
      double information =
          k < count ? found.evidence.information(k, k) : Math.abs(found.ofParameter[1]);
      weighed[k] = information > 0 ? change[k] * Math.sqrt(information) : 0;
    }
    return weighed;
  }

  /**
   * Newton's step in the parameter's logarithm, of at most 1. Its derivatives are 0 unless it is
   * estimated.
   */
  private double parameterStep(double[] derivatives) {
    double step =
        derivatives[0]
            / Math.max(-derivatives[1], Math.max(Math.abs(derivatives[0]), Double.MIN_NORMAL));
    return Math.min(step, Math.log(greatestParameter() / parameter));
  }

  private double greatestParameter() {
    return given instanceof Estimable loss && loss.estimated()
        ? loss.greatestParameter(data.meanLabel())
        : parameter;
  }
}
