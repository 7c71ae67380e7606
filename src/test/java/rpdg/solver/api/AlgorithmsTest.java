package rpdg.solver.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static rpdg.linalg.Vectors.plus;
import static rpdg.linalg.Vectors.times;

import java.util.List;
import org.junit.jupiter.api.Test;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.solver.Pdg;
import rpdg.solver.Rpdg;
import rpdg.solver.Sampler;
import rpdg.solver.SolverOptions.Sampling;
import rpdg.solver.Steps;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.SimplePart;
import rpdg.solver.paper.Smoothness;
import rpdg.solver.paper.StepRule;

/** The algorithms against the paper's other descriptions of them, iterate by iterate. */
class AlgorithmsTest {
  private final Instance problem = Instance.quadratic(Instance.BOX, 0.01);
  private final double[] start = problem.start();
  private final ProxMapping prox = new SimplePart(problem.geometry(), problem.mu()).prox(0, start);

  private Components components(List<Component> list) {
    return new Oracle(FiniteSum.of(list).open(), Double.POSITIVE_INFINITY, problem.geometry(), 1);
  }

  @Test
  void rpdgWithOneComponentEqualsPdg() {
    Components f = components(problem.components().subList(5, 6));
    double[] gradient = f.evaluate(start).gradient();
    for (StepRule rule : List.of(StepRule.theorem1a(3, 0.01), StepRule.theorem1b(3))) {
      Pdg pdg = new Pdg(f, prox, rule.steps(), start, gradient);
      Rpdg rpdg =
          new Rpdg(f, prox, rule.steps(), new Sampler(new double[] {1}, 1), start, gradient);
      for (int t = 1; t <= 100; t++) {
        assertThat(rpdg.step()).containsExactly(pdg.step(), within(1e-13));
      }
    }
  }

  /** Algorithm 3 keeps and predicts every y_i, and the mean is summed with theta = alpha^-t. */
  @Test
  void rpdgEqualsAlgorithm3() {
    List<Component> parts = problem.components();
    StepRule rule =
        StepRule.corollary(Sampling.LIPSCHITZ, new Smoothness(problem.constants()), problem.mu());
    Steps.Constant steps = (Steps.Constant) rule.steps();
    Components f = components(parts);
    PaperRun run = new PaperRun(f, prox, rule, 5, start, f.evaluate(start).gradient());
    Sampler sampler = new Sampler(rule.probabilities(), 5);

    double[][] y = parts.stream().map(part -> part.gradient(start)).toArray(double[][]::new);
    double[][] lagged = parts.stream().map(part -> start).toArray(double[][]::new);
    double[] x = start;
    double[] before = start;
    double[] weighted = new double[x.length];
    double weights = 0;
    for (int t = 1; t <= 200; t++) {
      int i = sampler.draw(t);
      double[] predicted = plus(x, steps.alpha(), plus(x, -1, before));
      lagged[i] = times(1 / (1 + steps.tau()), plus(predicted, steps.tau(), lagged[i]));
      double[] fresh = parts.get(i).gradient(lagged[i]);
      double p = 0.5 / parts.size() + problem.constants()[i] / (2 * problem.lipschitz());
      double[] sum = times(1 / p, plus(fresh, -1, y[i]));
      for (double[] old : y) {
        sum = plus(sum, 1, old);
      }
      y[i] = fresh;
      before = x;
      x = prox.apply(sum, x, steps.eta());
      weights += Math.pow(steps.alpha(), -t);
      weighted = plus(weighted, Math.pow(steps.alpha(), -t), x);

      run.step();
      assertThat(run.last()).containsExactly(x, within(1e-12));
      assertThat(run.mean()).containsExactly(times(1 / weights, weighted), within(1e-12));
    }
  }

  /** Section 2.2: under Theorem 1b, PDG is Nesterov's method with lambda = 2 / (t + 1). */
  @Test
  void pdgEqualsNesterovsMethod() {
    Components f = components(problem.components());
    double l = problem.lipschitz();
    PaperRun run =
        new PaperRun(f, prox, StepRule.theorem1b(l), 0, start, f.evaluate(start).gradient());
    double[] x = start;
    double[] mean = start;
    for (int t = 1; t <= 100; t++) {
      double lambda = 2.0 / (t + 1);
      double[] gradient = f.evaluate(plus(times(1 - lambda, mean), lambda, x)).gradient();
      x = prox.apply(gradient, x, 4 * l / t);
      mean = plus(times(1 - lambda, mean), lambda, x);

      run.step();
      assertThat(run.last()).containsExactly(x, within(1e-12));
      assertThat(run.mean()).containsExactly(mean, within(1e-12));
    }
  }
}
