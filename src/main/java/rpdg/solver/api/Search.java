package rpdg.solver.api;

import java.util.Locale;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.Components.Evaluation;
import rpdg.solver.api.Solution.Stop;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.SimplePart;

/**
 * One call of {@link Solver#minimise}: plans a run, takes it, and judges its points now and then.
 */
final class Search {
  /** The share of the accuracy that the lower bound may give away when mu is 0. */
  private static final double SLACK = 0.01;

  private record Found(
      double[] point,
      double[] lastIterate,
      double[] ergodicMean,
      double objective,
      OptionalDouble gap,
      Stop stop,
      long iterations,
      long iterationBound,
      long componentReads)
      implements Solution {}

  private final Solver settings;
  private final Oracle f;
  private final SimplePart simple;
  private final double[] start;

  /** The greatest lower bound on the optimum so far. */
  private double floor = Double.NEGATIVE_INFINITY;

  /** Iterations of all attempts. */
  private long spent;

  Search(Solver settings, Oracle f, SimplePart simple, double[] start) {
    this.settings = settings;
    this.f = f;
    this.simple = simple;
    this.start = start;
  }

  Solution run() {
    Evaluation first = f.evaluate(start);
    f.probe(start, first.gradient());
    Solution found = null;
    while (found == null) {
      found = attempt(first);
    }
    return found;
  }

  /** Returns null when the estimated Lipschitz constant has proved too low. */
  private @Nullable Solution attempt(Evaluation first) {
    double estimate = f.estimate();
    RunPlan plan = plan(first);
    settings.observer.planned(describe(plan));
    PaperRun run =
        new PaperRun(
            f,
            simple.prox(plan.delta(), start),
            plan.rule(),
            settings.seed,
            start,
            first.gradient());
    while (true) {
      long check = run.nextCheck(plan);
      while (run.iterations() < check && spent < settings.maxIterations) {
        run.step();
        spent++;
        if (f.estimate() > estimate) {
          return null;
        }
        settings.observer.iterated(run.iterations(), run.last(), run.mean());
      }
      Solution found = judge(run, plan);
      if (found.stop() == Stop.GAP || spent == settings.maxIterations) {
        return found;
      }
      if (f.estimate() > estimate) {
        return null;
      }
      if (found.stop() == Stop.ITERATION_BOUND) {
        return found;
      }
    }
  }

  RunPlan plan(Evaluation first) {
    boolean smoothed = f.smoothing() > 0;
    double accuracy = smoothed ? settings.accuracy / 2 : settings.accuracy;
    double distance = simple.distanceToOptimum(start, first);
    if (simple.mu() > 0) {
      return RunPlan.stronglyConvex(
          settings.choice, f.smoothness(), simple.mu(), distance, accuracy);
    }
    if (Double.isFinite(distance)) {
      return RunPlan.bounded(settings.choice, f.smoothness(), distance, accuracy);
    }
    if (smoothed) {
      throw new BadInputException("Max-type components need mu above 0, or a bounded X");
    }
    return RunPlan.unbounded(settings.choice, f.smoothness(), accuracy);
  }

  private String describe(RunPlan plan) {
    return plan.describe()
        + (f.smoothing() > 0 ? String.format(Locale.ROOT, "; smoothed by %.4g", f.smoothing()) : "")
        + (f.estimate() > 0 ? "; L is an estimate" : "");
  }

  /** The solution if the run ended here. */
  private Solution judge(PaperRun run, RunPlan plan) {
    double atLast = objective(run.last());
    double atMean = objective(run.mean());
    double objective = Math.min(atLast, atMean);
    double gap = Math.max(0, objective - floor);
    Stop unproven =
        run.iterations() < plan.iterations() ? Stop.MAX_ITERATIONS : Stop.ITERATION_BOUND;
    return new Found(
        (atLast <= atMean ? run.last() : run.mean()).clone(),
        run.last().clone(),
        run.mean().clone(),
        objective,
        Double.isFinite(gap) ? OptionalDouble.of(gap) : OptionalDouble.empty(),
        gap <= settings.accuracy ? Stop.GAP : unproven,
        spent,
        plan.iterations(),
        f.reads());
  }

  private double objective(double[] x) {
    Oracle.Sum sum = f.read(x);
    // Smoothing only lowers f, so the smoothed tangent lies below the exact f too.
    floor = Math.max(floor, simple.floor(x, sum.smoothed(), SLACK * settings.accuracy));
    return sum.exact() + simple.value(x);
  }
}
