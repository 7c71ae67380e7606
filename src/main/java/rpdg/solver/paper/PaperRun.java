package rpdg.solver.paper;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import rpdg.linalg.Vectors;
import rpdg.problem.Components;
import rpdg.problem.ProxMapping;
import rpdg.solver.Pdg;
import rpdg.solver.Rpdg;
import rpdg.solver.Sampler;
import rpdg.solver.State;
import rpdg.solver.Steps;

/** One run of PDG or RPDG under a printed rule, with its last iterate and its ergodic mean. */
public final class PaperRun {
  /** Judging both points costs two passes, so it is done no more often than this. */
  private static final int PASSES_BETWEEN_CHECKS = 10;

  /** What the two algorithms have in common. */
  private record Algorithm(
      Supplier<double[]> step, Supplier<double[][]> state, BiConsumer<Long, double[][]> restore) {}

  private final Steps steps;
  private final Algorithm algorithm;

  private long t;
  private double[] last;
  private double[] mean;

  /** The sum of all theta over the latest. The weights themselves would overflow. */
  private double weight;

  /** Starts from a point of X and f's gradient there. */
  public PaperRun(
      Components f, ProxMapping prox, StepRule rule, long seed, double[] start, double[] gradient) {
    steps = rule.steps();
    double[] probabilities = rule.probabilities();
    if (probabilities == null) {
      Pdg pdg = new Pdg(f, prox, steps, start, gradient);
      algorithm = new Algorithm(pdg::step, pdg::state, pdg::restore);
    } else {
      Rpdg rpdg = new Rpdg(f, prox, steps, new Sampler(probabilities, seed), start, gradient);
      algorithm = new Algorithm(rpdg::step, rpdg::state, rpdg::restore);
    }
    last = start;
    mean = start;
  }

  public void step() {
    t++;
    last = algorithm.step.get();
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

  public void save(State state) {
    double[][] points = algorithm.state.get();
    state.put("run", (double) t, weight, points.length);
    state.put("run.mean", mean);
    for (int i = 0; i < points.length; i++) {
      state.put("run.point." + i, points[i]);
    }
  }

  /** Continues a run that was constructed with the same arguments. */
  public void restore(State state) {
    double[] numbers = state.array("run");
    double[][] points = new double[(int) numbers[2]][];
    Arrays.setAll(points, i -> state.array("run.point." + i));
    t = (long) numbers[0];
    weight = numbers[1];
    last = points[0];
    mean = state.array("run.mean");
    algorithm.restore.accept(t, points);
  }
}
