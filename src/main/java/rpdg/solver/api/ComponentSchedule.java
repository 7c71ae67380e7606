package rpdg.solver.api;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.ProxMapping;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Driver;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;
import rpdg.solver.Schedule;
import rpdg.solver.Snapshots;
import rpdg.solver.StoppingRule;
import rpdg.solver.Work;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.SimplePart;

/** The printed rules on a user's own components. A stage runs from one check to the next. */
final class ComponentSchedule implements Schedule {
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

  /** A run, and the estimate of the unstated Lipschitz constants that it was planned with. */
  private record Attempt(RunPlan plan, PaperRun run, double estimate) {
    boolean complete() {
      return run.iterations() >= plan.iterations();
    }
  }

  private final Solver settings;
  private final Oracle f;
  private final SimplePart simple;
  private final double[] start;
  private final Oracle.Sum first;

  /** This API's budget is of iterations, so each is booked as one pass. */
  private final Work work = new Work();

  private Attempt attempt;
  private boolean checked;

  /** The greatest lower bound on the optimum so far. */
  private double lowerBound = Double.NEGATIVE_INFINITY;

  /** Reads the components at the start, and plans the first run. */
  ComponentSchedule(Solver settings, Oracle f, SimplePart simple, double[] start) {
    this.settings = settings;
    this.f = f;
    this.simple = simple;
    this.start = start;
    this.first = f.read(start);
    f.probe(start, first.smoothed().gradient());
    this.attempt = newAttempt();
  }

  Solution solve() {
    StoppingRule rule = StoppingRule.absolute(settings.accuracy);
    Minimum found =
        new Driver(rule, work, (double) settings.maxIterations, Monitor.NONE, Snapshots.NONE)
            .minimise(this);
    Progress last = found.outcome().last();
    Solution.Stop unproven =
        attempt.complete() ? Solution.Stop.ITERATION_BOUND : Solution.Stop.MAX_ITERATIONS;
    return new Found(
        found.x().clone(),
        attempt.run.last().clone(),
        attempt.run.mean().clone(),
        last.objective(),
        Double.isFinite(last.gap()) ? OptionalDouble.of(last.gap()) : OptionalDouble.empty(),
        found.outcome().stopReason().converged() ? Solution.Stop.GAP : unproven,
        (long) work.passes(),
        attempt.plan.iterations(),
        f.reads());
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    return new Candidate(start, first.exact() + simple.value(start));
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    if (checked && (!budget.allows(1) || (attempt.complete() && !disproved()))) {
      return Optional.empty();
    }
    do {
      attempt = disproved() ? newAttempt() : attempt;
      iterateToNextCheck(budget);
    } while (disproved());
    checked = true;
    Candidate last = evaluate(attempt.run.last());
    Candidate mean = evaluate(attempt.run.mean());
    return Optional.of(last.objective() <= mean.objective() ? last : mean);
  }

  private void iterateToNextCheck(Budget budget) {
    PaperRun run = attempt.run;
    long check = run.nextCheck(attempt.plan);
    while (run.iterations() < check && budget.allows(1)) {
      run.step();
      work.add(1, 0);
      if (disproved()) {
        return;
      }
      settings.observer.iterated(run.iterations(), run.last(), run.mean());
    }
  }

  /** Whether the estimated Lipschitz constant has proved too low for the present run. */
  private boolean disproved() {
    return f.estimate() > attempt.estimate;
  }

  @Override
  public double gap(double objective) {
    return Math.max(0, objective - lowerBound);
  }

  /** A {@link Solution}'s point is one of its two iterates. */
  @Override
  public boolean endsOnLatest() {
    return true;
  }

  private Attempt newAttempt() {
    RunPlan plan = plan();
    settings.observer.planned(
        plan.describe()
            + (f.smoothing() > 0
                ? String.format(Locale.ROOT, "; smoothed by %.4g", f.smoothing())
                : "")
            + (f.estimate() > 0 ? "; L is an estimate" : ""));
    ProxMapping prox = simple.prox(plan.delta(), start);
    double[] gradient = first.smoothed().gradient();
    return new Attempt(
        plan, new PaperRun(f, prox, plan.rule(), settings.seed, start, gradient), f.estimate());
  }

  RunPlan plan() {
    boolean smoothed = f.smoothing() > 0;
    double accuracy = smoothed ? settings.accuracy / 2 : settings.accuracy;
    double distance = simple.distanceToOptimum(start, first.smoothed());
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

  private Candidate evaluate(double[] x) {
    Oracle.Sum sum = f.read(x);
    // Smoothing only lowers f, so the smoothed tangent lies below the exact f too.
    lowerBound = Math.max(lowerBound, simple.floor(x, sum.smoothed(), SLACK * settings.accuracy));
    return new Candidate(x, sum.exact() + simple.value(x));
  }
}
