package rpdg.solver.paper;

import java.util.function.Supplier;
import rpdg.linalg.Vectors;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.solver.Pdg;
import rpdg.solver.Rpdg;
import rpdg.solver.Sampler;
import rpdg.solver.Saved;
import rpdg.solver.Steps;

/** One run of PDG or RPDG under a printed rule, with its last iterate and its ergodic mean. */
public final class PaperRun {
  /** Judging both points costs two passes, so it is done no more often than this. */
  private static final int PASSES_BETWEEN_CHECKS = 10;

  private final Steps steps;

  /** A {@link Pdg} or an {@link Rpdg}, and its step. */
  @SuppressWarnings("UnusedVariable") // Checkpoints read it.
  @Saved
  private final Object algorithm;

  private final Supplier<double[]> iteration;

  @Saved private long t;
  @Saved private double[] last;
  @Saved private double[] mean;

  /** The sum of all theta over the latest. The weights themselves would overflow. */
  @Saved private double weight;

  /** Starts from a point of X and f's gradient there. */
  public PaperRun(
      Components f, ProxMapping prox, StepRule rule, long seed, double[] start, double[] gradient) {
    steps = rule.steps();
    double[] probabilities = rule.probabilities();
    if (probabilities == null) {
      Pdg pdg = new Pdg(f, prox, steps, start, gradient);
      algorithm = pdg;
      iteration = pdg::step;
    } else {
      Rpdg rpdg = new Rpdg(f, prox, steps, new Sampler(probabilities, seed), start, gradient);
      algorithm = rpdg;
      iteration = rpdg::step;
    }
    last = start;
    mean = start;
  }

  public void step() {
    t++;
    last = iteration.get();
    // Under every rule, theta_(t-1) / theta_t is alpha_t.
    weight = 1 + steps.alpha(t) * weight;
    mean = t == 1 ? last : Vectors.plus(mean, 1 / weight, Vectors.plus(last, -1, mean));
  }

  /** The iteration at which to judge the points next. Checks thin out as a run grows long. */
  public long nextCheck(RunPlan plan) {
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
