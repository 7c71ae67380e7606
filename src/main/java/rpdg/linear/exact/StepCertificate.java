package rpdg.linear.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import rpdg.data.exact.StepSweep;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Certificate;
import rpdg.problem.Finding;
import rpdg.problem.loss.Family;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * The evidence that an exact step gives: it is also the correction that makes the rows' slopes a
 * feasible dual point. "The exact curvature" in docs/method.md has the argument. Once a point is
 * proven, the step's factorisation tells which coefficients the data leaves open.
 */
final class StepCertificate implements Certificate<ExactStep> {
  private static final Finding ON_EDGE =
      Finding.of(
          "The best model puts some rows on the edge of this link's domain, at the margin 0. New"
              + " rows may fall outside it, and standard errors do not hold. The log link has no edge.");

  private final ExactCurvature curvature;
  private final ElasticNet net;
  private final Family family;
  private final StoppingRule rule;

  @Saved private Assessment latest = Assessment.NONE;

  /** See {@link Causes#suspects}. */
  @Saved private int[] suspects = new int[0];

  /** Whether a loss that is not convex has led to a saddle point. */
  @Saved private boolean atSaddle;

  StepCertificate(ExactCurvature curvature) {
    this.curvature = curvature;
    this.net = curvature.coordinates.net();
    this.family = curvature.coordinates.model().family();
    this.rule = curvature.rule;
  }

  Assessment latest() {
    return latest;
  }

  int[] suspects() {
    return suspects;
  }

  /** A point alone proves nothing. */
  @Override
  public void observe(Point point, double decrease, int iteration, Budget budget) {}

  /** Ends the fit at a point whose rows are all fitted exactly, unless its penalty is left. */
  void assessExactFit(Point point) {
    if (fitsExactly(true, point.x())) {
      latest =
          new Assessment(
              point.candidate(), Double.POSITIVE_INFINITY, StopReason.EXACT_FIT, List.of());
    }
  }

  private boolean fitsExactly(boolean rows, double[] x) {
    return rows && net.value(x) <= rule.constant() + rule.exactFit();
  }

  @Override
  public void assess(Point point, ExactStep step, Budget budget) {
    suspects = Causes.suspects(step.model, step.basis(), curvature.coordinates.columns());
    latest = Assessment.open(point.candidate(), step.gap());
    boolean exact = fitsExactly(step.model.loss.exact(), point.x());
    if (exact || latest.gap() <= rule.allowed(point.objective())) {
      atSaddle = !family.convex() && !exact && !step.model.curvesUp(step.basis().variables());
      latest = atSaddle ? latest : conclude(point, step, exact, budget);
    }
  }

  private Assessment conclude(Point point, ExactStep step, boolean exact, Budget budget) {
    ExactReads reads = curvature.reads(budget);
    FlatDirections.Report report =
        new FlatDirections(reads, curvature.subspace, point.x())
            .of(step.basis().flat(), step.model.loss.anySettled());
    StopReason reason =
        report.separable() ? StopReason.SEPARABLE : exact ? StopReason.EXACT_FIT : StopReason.GAP;
    List<Finding> findings = new ArrayList<>(report.findings());
    if (curvature.barrier.metEdge() && curvature.freeStep(point, budget).meetsEdge()) {
      findings.add(ON_EDGE);
    }
    if (!family.piecewiseLinear()) {
      // The end of the step has twice the digits, and the same proof unless rounding spoils it.
      double[] end = step.along(1);
      double[] taken = Vectors.minus(end, point.x());
      StepSweep.Trial there = reads.trial(reads.site(end, -1, 0, List.of()), taken, 0);
      double gap =
          step.gap() + Math.max(0, there.slopes()[0] + Line.penaltyChange(net, point.x(), taken));
      double objective = there.value() + net.value(end);
      if (exact ? fitsExactly(there.exact(), end) : gap <= rule.allowed(objective)) {
        return new Assessment(new Candidate(end, objective), gap, reason, findings);
      }
    }
    return new Assessment(point.candidate(), step.gap(), reason, findings);
  }

  @Override
  public boolean finished(Point point) {
    return atSaddle || latest.reason() != null;
  }

  @Override
  public Optional<Candidate> provenPoint() {
    return atSaddle ? Optional.empty() : Optional.of(latest.point());
  }
}
