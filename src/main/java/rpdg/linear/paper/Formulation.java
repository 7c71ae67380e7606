package rpdg.linear.paper;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.linear.model.LinearSum;
import rpdg.problem.BadInputException;
import rpdg.problem.Components;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Kinked;
import rpdg.problem.penalty.Ridge;
import rpdg.solver.SolverOptions;
import rpdg.solver.SolverOptions.Method;
import rpdg.solver.paper.RuleChoice;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.SimplePart;
import rpdg.solver.paper.Smoothness;

/**
 * A linear model as the paper's problem (1.1). When the L2 term covers every variable it is mu
 * omega. Otherwise, as with an intercept, mu is 0 and the components share the L2 term.
 */
final class Formulation implements Components {
  /** Section 4 divides by the accuracy, and doubles cannot give more than this. */
  private static final double FINEST = 1e-14;

  private final LinearSum sum;
  private final RuleChoice choice;
  private final double tolerance;
  private final double[] weights;
  private final SimplePart simple;

  /** The part of the L2 term that is part of f. */
  private final Ridge shared;

  Formulation(LinearSum sum, SolverOptions options) {
    Family family = sum.family();
    if (Double.isInfinite(family.maxCurvature())) {
      throw new BadInputException(
          "The paper's schedule needs a loss whose gradient has a Lipschitz constant. Huber's loss"
              + " with its scale and most generalised linear models have none; use the"
              + " adaptive schedule");
    }
    if (!sum.penalty().ridge().coupling().isEmpty()) {
      throw new BadInputException(
          "The paper's schedule takes no penalty that couples coefficients; use the adaptive schedule");
    }
    this.sum = sum;
    this.choice =
        new RuleChoice(options.method(), options.sampling(), options.paper().steps(), null);
    this.tolerance = Math.max(options.tolerance(), FINEST);
    Layout layout = sum.layout();
    double[] l2 = sum.penalty().ridge().weights();
    boolean covered =
        !layout.intercept()
            && IntStream.range(0, l2.length).allMatch(j -> l2[j] > 0 || j % layout.stride() == 0);
    double mu = covered ? sum.coordinates().model().penalty().l2() : 0;
    double curvature =
        family.kinked().isPresent() ? Double.POSITIVE_INFINITY : family.maxCurvature();
    double[] variances = sum.scales().variances();
    this.weights = new double[l2.length];
    for (int j = 0; j < l2.length; j++) {
      double weight = mu > 0 ? l2[j] / mu : variances[j % layout.stride()] + l2[j] / curvature;
      weights[j] = weight >= Double.MIN_NORMAL ? weight : 1;
    }
    this.simple = new SimplePart(new DiagonalGeometry(sum.coordinates(), weights), mu);
    this.shared = mu > 0 ? Ridge.none(l2.length) : sum.penalty().ridge();
  }

  SimplePart simple() {
    return simple;
  }

  /** Reads the data for the components' constants under a loss of curvature 1. */
  Smoothness measure() {
    double[] scales = new double[sum.layout().stride()];
    Arrays.setAll(scales, j -> j > 0 || sum.layout().intercept() ? 1 / Math.sqrt(weights[j]) : 0);
    return SpectralNorms.of(sum, scales);
  }

  /** Smooths a kink as Section 4.2 does, for a run from this objective; tells if there is one. */
  boolean smooth(double objective) {
    sum.family()
        .kinked()
        .ifPresent(loss -> sum.smooth(RunPlan.smoothing(dualReach(loss), tolerance * objective)));
    return sum.family().kinked().isPresent();
  }

  /** Each row's dual variable is its slope, and the rows' weights sum to 1. */
  private static double dualReach(Kinked loss) {
    return Math.pow(Math.max(-loss.leastSlope(1), loss.greatestSlope(0)), 2) / 2;
  }

  /**
   * Plans a run from a point, once the loss is smoothed for the objective there.
   *
   * @param number counts the runs of a fit from 1
   */
  RunPlan plan(Smoothness unit, double[] start, Evaluation f, double objective, int number) {
    boolean kinked = sum.family().kinked().isPresent();
    double accuracy = tolerance * objective / (kinked ? 2 : 1);
    double distance = simple.distanceToOptimum(start, f);
    Smoothness smoothness = smoothness(unit);
    if (simple.mu() > 0) {
      return RunPlan.stronglyConvex(choice, smoothness, simple.mu(), distance, accuracy);
    }
    if (Double.isFinite(distance)) {
      return RunPlan.bounded(choice, smoothness, distance, accuracy);
    }
    if (kinked) {
      // The paper has no result for this case. Proposition 3 takes a ball of two typical margins.
      return RunPlan.bounded(
          choice, smoothness, 2 * Math.pow(sum.scales().typicalLoss(), 2), accuracy);
    }
    // Where the objective is curved, a perturbation costs the square of what Proposition 4 allows.
    double coarse =
        choice.method() == Method.RPDG ? Math.sqrt(tolerance) / Math.pow(10, number) : 0;
    return RunPlan.unbounded(choice, smoothness, Math.max(tolerance, coarse));
  }

  private Smoothness smoothness(Smoothness unit) {
    double curvature = sum.family().maxCurvature();
    double ridge =
        IntStream.range(0, weights.length)
            .mapToDouble(j -> shared.weights()[j] / weights[j])
            .max()
            .orElse(0);
    double[] constants = new double[count()];
    Arrays.setAll(constants, i -> curvature * unit.components()[i] + sum.share(i) * ridge);
    return new Smoothness(constants, curvature * unit.whole() + ridge);
  }

  /** Turns the loss's value and gradient into f's. */
  Evaluation withRidge(double[] x, double value, double[] gradient) {
    return new Evaluation(value + shared.value(x), shared.plusGradient(gradient, x));
  }

  @Override
  public int count() {
    return sum.count();
  }

  @Override
  public Evaluation evaluate(double[] x) {
    Evaluation loss = sum.evaluate(x);
    return withRidge(x, loss.value(), loss.gradient());
  }

  @Override
  public double[] gradientChange(int component, double[] from, double[] to) {
    double[] change = sum.gradientChange(component, from, to);
    shared.addChange(sum.share(component), from, to, change);
    return change;
  }
}
