package rpdg.linear.adaptive;

import java.util.Arrays;
import rpdg.linalg.Vectors;
import rpdg.linear.metric.SecantMetric;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.problem.penalty.ElasticNet;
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

  private final StagedProblem problem;
  private final ElasticNet regulariser;
  private final SolverOptions.Sampling sampling;

  /** Each component's curvature as last seen, where 1 is its share of the metric's. */
  private double[] curvatures;

  /** The estimate of L, the sum of the components' Lipschitz constants in the geometry. */
  private double lipschitz = 1;

  private long taken;

  SampledSteps(StagedProblem problem, ElasticNet regulariser, SolverOptions.Sampling sampling) {
    this.problem = problem;
    this.regulariser = regulariser;
    this.sampling = sampling;
    this.curvatures = new double[problem.count()];
    Arrays.fill(curvatures, 1);
  }

  long taken() {
    return taken;
  }

  /** Takes the first iteration, which needs no job, then {@code count} more; returns a point. */
  double[] run(Point anchor, SecantMetric geometry, int count, long seed) {
    double[] z = anchor.x();
    double delta = PERTURBATION * lipschitz / problem.count();
    RandomizedRule rule = RandomizedRule.of(sampling, constants(), delta);
    ProxMapping prox =
        (gradient, previous, eta) ->
            geometry.prox(
                gradient, Vectors.between(z, previous, eta / (delta + eta)), delta + eta, previous);
    Watched components = new Watched(anchor, geometry);
    Sampler sampler = new Sampler(rule.probabilities(), seed);
    Rpdg rpdg = new Rpdg(components, prox, rule.steps(), sampler, z, anchor.gradient());
    double[] x = rpdg.step();
    for (int t = 0; t < count && components.finite; t++) {
      x = rpdg.step();
      taken++;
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
    double[] constants = new double[problem.count()];
    boolean weighted = sampling == SolverOptions.Sampling.LIPSCHITZ;
    Arrays.setAll(constants, i -> problem.share(i) * (weighted ? curvatures[i] : 1));
    Vectors.scale(lipschitz / Arrays.stream(constants).sum(), constants);
    return constants;
  }

  /**
   * Raises the estimate of L after a run that did harm, and lets it fall after one that did good.
   */
  void record(boolean helped) {
    lipschitz = Math.max(0.5, Math.min(64, lipschitz * (helped ? 0.8 : 2)));
  }

  /** The components, each with its share of the L2 term, watched as they are read. */
  private final class Watched implements Components {
    private final SecantMetric geometry;
    private final double[] aggregate;
    private final double[] meanPoint;
    private boolean finite = true;

    Watched(Point anchor, SecantMetric geometry) {
      this.geometry = geometry;
      this.aggregate = anchor.gradient().clone();
      this.meanPoint = anchor.x().clone();
    }

    @Override
    public int count() {
      return problem.count();
    }

    @Override
    public Evaluation evaluate(double[] x) {
      Point point = Point.at(problem.anchor(x), regulariser);
      return new Evaluation(point.smoothed(), point.gradient());
    }

    @Override
    public double[] gradientChange(int component, double[] from, double[] to) {
      double[] change = problem.gradientChange(component, from, to);
      double[] move = Vectors.minus(to, from);
      double share = problem.share(component);
      for (int j = 0; j < change.length; j++) {
        change[j] += share * regulariser.l2()[j] * move[j];
      }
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
    state.put("sampled.taken", (double) taken);
  }

  void restore(State state) {
    curvatures = state.array("sampled.curvatures").clone();
    lipschitz = state.number("sampled.lipschitz");
    taken = (long) state.number("sampled.taken");
  }
}
