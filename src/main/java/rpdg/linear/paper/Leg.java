package rpdg.linear.paper;

import rpdg.linalg.Vectors;
import rpdg.linear.model.Anchor;
import rpdg.problem.Components.Evaluation;
import rpdg.problem.ProxMapping;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.State;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.Smoothness;

/** One printed run on a linear model, with what it was planned from. */
final class Leg {
  /** A point solves the perturbed problem when its residual is this share of the added pull. */
  private static final double SETTLED = 0.1;

  private final Formulation f;
  private final Smoothness unit;
  private final Anchor start;
  private final double startObjective;
  private final int number;
  private final RunPlan plan;
  private final ProxMapping prox;
  private final PaperRun run;
  private long check;

  /** The loss must be smoothed for the start's objective already. */
  Leg(Formulation f, Smoothness unit, Anchor start, double startObjective, int number, long seed) {
    this.f = f;
    this.unit = unit;
    this.start = start;
    this.number = number;
    this.startObjective = startObjective;
    Evaluation first = f.withRidge(start.x(), start.value(), start.gradient());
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
    state.put("leg", startObjective, unit.whole(), (double) check, number);
    state.put("leg.constants", unit.components());
    save(start, "leg.start", state);
    run.save(state);
  }

  static Leg restore(State state, Formulation f, long seed) {
    double[] numbers = state.array("leg");
    f.smooth(numbers[0]);
    Smoothness unit = new Smoothness(state.array("leg.constants"), numbers[1]);
    Leg leg = new Leg(f, unit, anchor("leg.start", state), numbers[0], (int) numbers[3], seed);
    leg.check = (long) numbers[2];
    leg.run.restore(state);
    return leg;
  }

  static void save(Anchor anchor, String name, State state) {
    state.put(name + ".x", anchor.x());
    state.put(name + ".gradient", anchor.gradient());
    state.put(name + ".sums", anchor.sums());
  }

  static Anchor anchor(String name, State state) {
    return new Anchor(
        state.array(name + ".x"), state.array(name + ".gradient"), state.array(name + ".sums"));
  }
}
