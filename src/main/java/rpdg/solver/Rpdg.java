package rpdg.solver;

import java.util.Arrays;
import java.util.stream.Stream;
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
  private final double[][] lagged;

  /** The paper's g, the sum of all y_i. */
  private final double[] aggregate;

  private long t;
  private double[] x;
  private double[] previous;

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

  /** What the next iteration needs: x^t, x^(t-1), g and each component's point. */
  public double[][] state() {
    return Stream.concat(Stream.of(x, previous, aggregate.clone()), Arrays.stream(lagged))
        .toArray(double[][]::new);
  }

  /** Continues from the {@link #state} after iteration t. */
  public void restore(long t, double[][] state) {
    this.t = t;
    x = state[0];
    previous = state[1];
    System.arraycopy(state[2], 0, aggregate, 0, aggregate.length);
    System.arraycopy(state, 3, lagged, 0, lagged.length);
  }
}
