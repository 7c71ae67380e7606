package rpdg.solver;

import java.util.Arrays;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;

/**
 * Algorithm 4 of Lan and Zhou, the randomized primal-dual gradient method, for {@code min over X of
 * f_1(x) + ... + f_m(x) + h(x) + mu omega(x)}. Each iteration reads one component.
 */
public final class Rpdg {
  private final Components f;
  private final ProxMapping prox;
  private final Steps steps;
  private final Sampler sampler;

  /** The point at which each component was last read; y_i is the gradient there. */
  @Saved private final double[][] lagged;

  /** The paper's g, the sum of all y_i. */
  @Saved private final double[] aggregate;

  @Saved private long t;
  @Saved private double[] x;
  @Saved private double[] previous;

  /** Starts from a point of X and f's gradient there. Neither array is changed. */
  public Rpdg(
      Components f,
      ProxMapping prox,
      Steps steps,
      Sampler sampler,
      double[] start,
      double[] gradient) {
    this.f = f;
    this.prox = prox;
    this.steps = steps;
    this.sampler = sampler;
    this.x = start;
    this.previous = start;
    this.aggregate = gradient.clone();
    this.lagged = new double[f.count()][];
    Arrays.fill(lagged, start);
  }

  /** Takes iteration t and returns x^t, which the caller must not change. */
  public double[] step() {
    t++;
    double[] predicted = aggregate.clone();
    // In the first iteration the sampled point is still the start, so y_i does not change.
    if (t > 1) {
      int i = sampler.draw(t);
      double[] point = Prediction.lagged(x, previous, lagged[i], steps.alpha(t), steps.tau(t));
      double[] change = f.gradientChange(i, lagged[i], point);
      lagged[i] = point;
      double inverse = 1 / sampler.probability(i);
      for (int j = 0; j < change.length; j++) {
        predicted[j] += inverse * change[j];
        aggregate[j] += change[j];
      }
    }
    previous = x;
    x = prox.apply(predicted, previous, steps.eta(t));
    return x;
  }
}
