package rpdg.linear.paper;

import rpdg.linalg.Vectors;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Point;
import rpdg.problem.Components.Evaluation;
import rpdg.problem.ProxMapping;
import rpdg.problem.geometry.Geometry;
import rpdg.solver.Saved;
import rpdg.solver.paper.PaperRun;
import rpdg.solver.paper.RunPlan;
import rpdg.solver.paper.Smoothness;

/** One printed run on a linear model. */
final class PlannedRun {
  /** A point solves the perturbed problem when its residual is this share of the added pull. */
  private static final double SETTLED = 0.1;

  /**
   * What a run is planned from.
   *
   * @param unit the components' constants under a loss of curvature 1
   * @param number counts the runs of a fit from 1
   */
  record Outset(Smoothness unit, Point start, double objective, int number) {}

  private final Formulation f;
  private final Outset outset;
  private final RunPlan plan;
  private final ProxMapping prox;
  @Saved private final PaperRun run;
  @Saved private long check;

  /** The loss must be smoothed for the start's objective already. */
  PlannedRun(Formulation f, Outset outset, long seed) {
    this.f = f;
    this.outset = outset;
    Point start = outset.start;
    Evaluation first =
        f.withRidge(start.x(), start.evaluation().value(), start.evaluation().gradient());
    this.plan = f.plan(outset.unit, start.x(), first, outset.objective, outset.number);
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

  Outset outset() {
    return outset;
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
  boolean spent(LossEvaluation at) {
    double[] x = at.x();
    double lf = plan.smoothness().whole();
    double[] next = prox.apply(f.withRidge(x, at.value(), at.gradient()).gradient(), x, lf);
    Geometry geometry = f.simple().geometry();
    double residual = lf * geometry.norm(Vectors.plus(next, -1, x));
    double pull = plan.delta() * geometry.norm(Vectors.plus(x, -1, outset.start.x()));
    return run.iterations() >= plan.iterations() || residual < SETTLED * pull;
  }
}
