package rpdg.linear.paper;

import java.util.Optional;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.Point;
import rpdg.problem.Components.Evaluation;
import rpdg.problem.ProxMapping;
import rpdg.problem.geometry.Geometry;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.State;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.Smoothness;

/** One printed run on a linear model, with what it was planned from. */
final class PlannedRun {
  /** A point solves the perturbed problem when its residual is this share of the added pull. */
  private static final double SETTLED = 0.1;

  private final Formulation f;
  private final Smoothness unit;
  private final Point start;
  private final double startObjective;
  private final int number;
  private final RunPlan plan;
  private final ProxMapping prox;
  private final PaperRun run;
  private long check;

  /** The loss must be smoothed for the start's objective already. */
  PlannedRun(
      Formulation f, Smoothness unit, Point start, double startObjective, int number, long seed) {
    this.f = f;
    this.unit = unit;
    this.start = start;
    this.number = number;
    this.startObjective = startObjective;
    Evaluation first = f.withRidge(start.x(), start.anchor().value(), start.anchor().gradient());
    this.plan = f.plan(unit, start.x(), first, startObjective, number);
    this.prox = f.simple().prox(plan.delta(), start.x());
    this.run = new PaperRun(f, prox, plan.rule(), seed, start.x(), first.gradient());
    this.check = run.nextCheck(plan);
  }

  RunPlan plan() {
    return plan;
  }

  PaperRun run() {
    return run;
  }

  Smoothness unit() {
    return unit;
  }

  int number() {
    return number;
  }

  double startObjective() {
    return startObjective;
  }

  long iterations() {
    return run.iterations();
  }

  boolean checkDue() {
    return run.iterations() >= check;
  }

  void checked() {
    check = run.nextCheck(plan);
  }

  /** Whether the run has no more to give: K is reached, or only the perturbation holds it back. */
  boolean spent(Anchor at) {
    double[] x = at.x();
    double lf = plan.smoothness().whole();
    double[] next = prox.apply(f.withRidge(x, at.value(), at.gradient()).gradient(), x, lf);
    Geometry geometry = f.simple().geometry();
    double residual = lf * geometry.norm(Vectors.plus(next, -1, x));
    double pull = plan.delta() * geometry.norm(Vectors.plus(x, -1, start.x()));
    return run.iterations() >= plan.iterations() || residual < SETTLED * pull;
  }

  void save(State state) {
    state.put("plan", startObjective, unit.whole(), (double) check, number);
    state.put("plan.constants", unit.components());
    start.save(state, "plan.start");
    run.save(state);
  }

  static Optional<PlannedRun> restore(State state, Formulation f, Penalty penalty, long seed) {
    if (!state.has("plan")) {
      return Optional.empty();
    }
    double[] numbers = state.array("plan");
    f.smooth(numbers[0]);
    Smoothness unit = new Smoothness(state.array("plan.constants"), numbers[1]);
    Point start = Point.restore(state, "plan.start", penalty);
    PlannedRun planned = new PlannedRun(f, unit, start, numbers[0], (int) numbers[3], seed);
    planned.check = (long) numbers[2];
    planned.run.restore(state);
    return Optional.of(planned);
  }
}
