package rpdg.solver.paper;

import java.util.function.Supplier;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.problem.geometry.Vectors;
import rpdg.solver.Pdg;
import rpdg.solver.Rpdg;
import rpdg.solver.Sampler;
import rpdg.solver.Steps;

/** One run of PDG or RPDG under a printed rule, with its last iterate and its ergodic mean. */
public final class Run {
  /** Judging both points costs two passes, so it is done no more often than this. */
  private static final int PASSES_BETWEEN_CHECKS = 10;

  private final Steps steps;
  private final Supplier<double[]> method;

  private long t;
  private double[] last;
  private double[] mean;

  /** The sum of all theta over the latest. The weights themselves would overflow. */
  private double weight;

  /** Starts from a point of X and f's gradient there. */
  public Run(
      Components f, ProxMapping prox, StepRule rule, long seed, double[] start, double[] gradient) {
    steps = rule.steps();
    double[] probabilities = rule.probabilities();
    method =
        probabilities == null
            ? new Pdg(f, prox, steps, start, gradient)::step
            : new Rpdg(f, prox, steps, new Sampler(probabilities, seed), start, gradient)::step;
    last = start;
    mean = start;
  }

  public void step() {
    t++;
    last = method.get();
    // Under every rule, theta_(t-1) / theta_t is alpha_t.
    weight = 1 + steps.alpha(t) * weight;
    mean = t == 1 ? last : Vectors.plus(mean, 1 / weight, Vectors.plus(last, -1, mean));
  }

  /** The iteration at which to judge the points next. Checks thin out as a run grows long. */
  public long nextCheck(Plan plan) {
    long interval = Math.max((long) PASSES_BETWEEN_CHECKS * plan.iterationsAPass(), t / 10);
    return Math.min(t + interval, plan.iterations());
  }

  public long iterations() {
    return t;
  }

  public double[] last() {
    return last;
  }

  public double[] mean() {
    return mean;
  }
}
