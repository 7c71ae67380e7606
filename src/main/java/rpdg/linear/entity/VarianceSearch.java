package rpdg.linear.entity;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.OrderedCholesky;
import rpdg.linalg.Vectors;
import rpdg.linear.strength.StrengthSearch;
import rpdg.linear.strength.StrengthSearch.StrengthStep;
import rpdg.problem.loss.Estimable;
import rpdg.problem.loss.Loss;
import rpdg.solver.Saved;

/**
 * What the marginal likelihood chooses, between the steps of a fit: the effects' strengths, the
 * loss's parameter if it has one, and the linear term that stands for Laplace's determinant.
 */
final class VarianceSearch {
  /** The share of the tolerance to which its systems are solved. */
  private static final double ACCURACY = 1e-4;

  private final Loss given;
  private final EntityData data;
  private final double tolerance;

  @Saved private final StrengthSearch search;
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
  boolean settle(ReducedSystem system, HeadModel head, boolean[] held, Runnable pass) {
    OrderedCholesky factor =
        system.factor(head.plusHessian(system.hessian), head.estimated(held, system.point.x()));
    // The next change is about the square of the last, and the error is the root of the accuracy.
    double finest = Math.max(1e-20, ACCURACY * tolerance);
    double accuracy = Math.max(finest, ACCURACY * Math.min(1e-2, Math.pow(lastChange, 4)));
    MarginalLikelihood found = new MarginalLikelihood(system, factor, solutions, accuracy, pass);
    latest = found;
    solutions = found.solutions();
    tilt = found.tilt;
    anchor = Arrays.copyOf(system.point.x(), tilt.length);
    rounds++;
    StrengthStep step = search.step(found.evidence);
    double next = nextParameter(found.ofParameter);
    double change = Math.abs(Math.log(next / parameter));
    StrengthStep ofParameter =
        new StrengthStep(new double[0], change * Math.abs(found.ofParameter[0]) / 2, change);
    boolean known = Double.isInfinite(found.evidence.residualFreedom());
    boolean smooth =
        !head.smooths.any()
            || head.smooths.settle(
                head.smooths.quadratic(head, system, held, tilt),
                known ? Double.NaN : found.pearson + Arrays.stream(found.evidence.energy()).sum(),
                (double) (data.totals().rows() - data.absorbed()));
    boolean settled = step.settled(tolerance) && ofParameter.settled(tolerance);
    lastChange = settled ? 0 : Math.min(step.change(), Math.sqrt(step.gain()));
    if (settled) {
      return smooth && (accuracy == finest || !data.random());
    }
    double[] earlier = strengths;
    strengths =
        IntStream.range(0, earlier.length)
            .mapToDouble(k -> data.random() ? earlier[k] * step.factors()[k] : 0)
            .toArray();
    parameter = next;
    return false;
  }

  /** Newton's step in its logarithm, of at most 1. */
  private double nextParameter(double[] derivatives) {
    if (!(given instanceof Estimable estimable && estimable.estimated())) {
      return parameter;
    }
    double step =
        derivatives[0]
            / Math.max(-derivatives[1], Math.max(Math.abs(derivatives[0]), Double.MIN_NORMAL));
    return Math.min(parameter * Math.exp(step), estimable.greatestParameter(data.meanLabel()));
  }
}
