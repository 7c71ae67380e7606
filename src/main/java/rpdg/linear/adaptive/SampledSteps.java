package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Optional;
import rpdg.linalg.Vectors;
import rpdg.linear.metric.SecantMetric;
import rpdg.linear.model.CostModel;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.solver.Budget;
import rpdg.solver.RandomizedRule;
import rpdg.solver.Rpdg;
import rpdg.solver.Sampler;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;

/**
 * A stage's run of Algorithm 4: on the objective plus {@code delta P(z, x)} around the anchor z, in
 * the stage's geometry, with the steps of Corollary 1 or 2 for {@code mu = delta}.
 */
final class SampledSteps {
  /** delta, as a multiple of L / m. */
  private static final double PERTURBATION = 2;

  /** A full step typically lowers the objective by this share of its descent. */
  private static final double USUAL_GAIN = 0.6;

  /** Sampled steps that gain less than this share of that descent are thrown away. */
  private static final double LEAST_GAIN = 0.05;

  private final LinearSum sum;
  private final SamplingPolicy policy;
  private final SolverOptions.Sampling sampling;

  /** Each component's curvature as last seen, where 1 is its share of the metric's. */
  private double[] curvatures;

  /** The estimate of L, the sum of the components' Lipschitz constants in the geometry. */
  private double lipschitz = 1;

  SampledSteps(LinearSum sum, SolverOptions.Sampling sampling) {
    this.sum = sum;
    this.policy = new SamplingPolicy(sum.count(), sum.shape().dimension());
    this.sampling = sampling;
    this.curvatures = new double[sum.count()];
    Arrays.fill(curvatures, 1);
  }

  void startWarm() {
    policy.skipFirstTrial();
  }

  /**
   * Takes as many sampled steps as the policy allows, and returns the result if it is worth
   * keeping.
   *
   * @param descent that of the full step
   * @param metricCost see {@link BlockMetrics#stageCost}
   */
  Optional<LineSearch.Step> attempt(
      Point anchor,
      SecantMetric metric,
      double descent,
      double metricCost,
      long seed,
      Budget budget) {
    CostModel costs = sum.costs();
    double onDriver = metric.proxCost() + costs.vectors();
    double stepCost = costs.sampledStep(sum.count()) + onDriver;
    double stageCost = costs.pass() + costs.vectors() + metricCost;
    // Two passes are held back, to judge the result and then the full step.
    int steps =
        (int)
            Math.max(
                0,
                Math.min(
                    policy.next(stageCost, stepCost), (budget.passesLeft() - 2) * sum.count()));
    Optional<LineSearch.Step> kept = Optional.empty();
    if (steps > 0) {
      kept =
          new LineSearch(sum)
              .attempt(anchor, run(anchor, metric, steps, seed), LEAST_GAIN * descent);
      // A run that did harm shows that the estimate of L was too low.
      lipschitz = Math.max(0.5, Math.min(64, lipschitz * (kept.isPresent() ? 0.8 : 2)));
    }
    policy.earn(costs.pass() + onDriver);
    policy.record(
        steps,
        stageCost,
        stepCost,
        kept.map(step -> step.decrease() / (USUAL_GAIN * descent)).orElse(0.0));
    return kept;
  }

  /** Takes the first iteration, which needs no job, then {@code count} more; returns a point. */
  private double[] run(Point anchor, SecantMetric geometry, int count, long seed) {
    double[] z = anchor.x();
    double delta = PERTURBATION * lipschitz / sum.count();
    RandomizedRule rule = RandomizedRule.of(sampling, constants(), delta);
    ProxMapping prox =
        (gradient, previous, eta) ->
            geometry.prox(
                gradient, Vectors.between(z, previous, eta / (delta + eta)), delta + eta, previous);
    RidgedComponents components = new RidgedComponents(anchor, geometry);
    Sampler sampler = new Sampler(rule.probabilities(), seed);
    Rpdg rpdg = new Rpdg(components, prox, rule.steps(), sampler, z, anchor.gradient());
    double[] x = rpdg.step();
    for (int t = 0; t < count && components.finite; t++) {
      x = rpdg.step();
    }
    if (!components.finite) {
      return z;
    }

    // The printed steps are at most a quarter as long as the geometry allows. So the stage closes
    // with a full step by the aggregate gradient, from the mean of the points that it was taken at.
    return geometry.prox(components.aggregate, components.meanPoint, 1, x);
  }

  /** L shared out by the components' rows, and under Lipschitz sampling by their curvature. */
  private double[] constants() {
    double[] constants = new double[sum.count()];
    boolean weighted = sampling == SolverOptions.Sampling.LIPSCHITZ;
    Arrays.setAll(constants, i -> sum.share(i) * (weighted ? curvatures[i] : 1));
    Vectors.scale(lipschitz / Arrays.stream(constants).sum(), constants);
    return constants;
  }

  /** The components, each with its share of the L2 term, watched as they are read. */
  private final class RidgedComponents implements Components {
    private final SecantMetric geometry;
    private final double[] aggregate;
    private final double[] meanPoint;
    private boolean finite = true;

    RidgedComponents(Point anchor, SecantMetric geometry) {
      this.geometry = geometry;
      this.aggregate = anchor.gradient().clone();
      this.meanPoint = anchor.x().clone();
    }

    @Override
    public int count() {
      return sum.count();
    }

    @Override
    public Evaluation evaluate(double[] x) {
      Point point = sum.point(x);
      return new Evaluation(point.smoothed(), point.gradient());
    }

    @Override
    public double[] gradientChange(int component, double[] from, double[] to) {
      double[] change = sum.gradientChange(component, from, to);
      double[] move = Vectors.minus(to, from);
      double share = sum.share(component);
      sum.penalty().ridge().addChange(share, from, to, change);
      double product = Vectors.dot(change, move);
      finite = Math.abs(product) < Math.sqrt(Double.MAX_VALUE);
      if (!finite) {
        return new double[change.length];
      }
      if (sampling == SolverOptions.Sampling.LIPSCHITZ && product > 0) {
        double seen = product / (share * geometry.squaredLength(move));
        curvatures[component] = Math.max(1e-3, Math.min(1e3, seen));
      }
      Vectors.axpy(1, change, aggregate);
      Vectors.axpy(share, move, meanPoint);
      return change;
    }
  }

  void save(State state) {
    state.put("sampled.curvatures", curvatures.clone());
    state.put("sampled.lipschitz", lipschitz);
    policy.save(state);
  }

  void restore(State state) {
    curvatures = state.array("sampled.curvatures").clone();
    lipschitz = state.number("sampled.lipschitz");
    policy.restore(state);
  }
}
