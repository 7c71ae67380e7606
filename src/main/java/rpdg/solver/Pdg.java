package rpdg.solver;

import rpdg.problem.Components;
import rpdg.problem.ProxMapping;

/**
 * Algorithm 2 of Lan and Zhou, the primal-dual gradient method, for {@code min over X of f(x) +
 * h(x) + mu omega(x)}. Each iteration reads every component.
 */
public final class Pdg {
  private final Components f;
  private final ProxMapping prox;
  private final Steps steps;

  @Saved private long t;
  @Saved private double[] x;
  @Saved private double[] previous;
  @Saved private double[] lagged;
  private double[] gradient;

  /** Starts from a point of X and f's gradient there. Neither array is changed. */
  public Pdg(Components f, ProxMapping prox, Steps steps, double[] start, double[] gradient) {
    this.f = f;
    this.prox = prox;
    this.steps = steps;
    this.x = start;
    this.previous = start;
    this.lagged = start;
    this.gradient = gradient;
  }

  /** Takes iteration t and returns x^t, which the caller must not change. */
  public double[] step() {
    t++;
    // In the first iteration the lagged point is still the start, whose gradient is known.
    if (t > 1) {
      lagged = Prediction.lagged(x, previous, lagged, steps.alpha(t), steps.tau(t));
      gradient = f.evaluate(lagged).gradient();
    }
    previous = x;
    x = prox.apply(gradient, previous, steps.eta(t));
    return x;
  }
}
