package rpdg.linear.certificate;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import rpdg.linear.curvature.DampedCurvature;
import rpdg.linear.curvature.DampedCurvature.DampedStep;
import rpdg.linear.curvature.SecantMetric;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.newton.Certificate;
import rpdg.solver.Budget;
import rpdg.solver.Saved;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * The evidence that ordinary passes give: a {@link DualBound} where one exists, and else an {@link
 * ErrorEstimate}. Most bounds are free. A pass is spent on one if it is expected to end the fit,
 * and now and then if the gap that users see has fallen far behind.
 */
public final class GradientCertificate implements Certificate<DampedStep> {
  /** The least iterations between two proofs that only keep the reported gap current. */
  private static final int PROOF_INTERVAL = 8;

  /** The factor by which the reported gap must be behind for such a proof. */
  private static final double LAG = 1e3;

  /** A fit that converges quickly ends within these. */
  private static final int FEW_ITERATIONS = 24;

  private static final int BOUND_INTERVAL = 4;

  private final DampedCurvature curvature;
  private final StoppingRule rule;

  /** The factor by which the gap of a settled objective may exceed the tolerance. */
  private final double leeway;

  @Saved private final DualBound dual;
  @Saved private final DualRepair repair;
  @Saved private final ErrorEstimate estimate = new ErrorEstimate();
  @Saved private double expectedGap = Double.NaN;
  @Saved private int boundsSinceProof;
  @Saved private double @Nullable [] witness;

  public GradientCertificate(
      LinearSum sum, DampedCurvature curvature, SolverOptions options, StoppingRule rule) {
    this.curvature = curvature;
    this.rule = rule;
    this.dual = new DualBound(sum);
    this.repair = new DualRepair(sum, dual);
    boolean lasso = Arrays.stream(sum.coordinates().net().l1()).anyMatch(weight -> weight > 0);
    this.leeway = lasso && options.tolerance() > 0 ? options.settledGap() / options.tolerance() : 1;
  }

  /** Remembers how fast a fit on other columns has been falling. */
  public void takeOver(GradientCertificate earlier) {
    estimate.takeOver(earlier.estimate);
  }

  @Override
  public void observe(Point point, double decrease, int iteration, Budget budget) {
    witness = null;
    estimate.record(decrease);
    if (dual.exists() && mayBeNear(point, decrease, iteration)) {
      dual.observe(point);
      expectedGap = dual.expectedGap(point);
      boundsSinceProof++;
      double gap = gap(point.objective());
      double allowed = allowedGap(point.objective());
      boolean behind = boundsSinceProof >= PROOF_INTERVAL && expectedGap * LAG < gap;
      if (gap > allowed && (expectedGap <= allowed || behind)) {
        prove(point, budget);
      }
    }
  }

  /**
   * After many iterations in a rough model, the error is well above what one of them gains. A bound
   * costs the driver as much as a step, so while that gain is too much, only some points get one.
   */
  private boolean mayBeNear(Point point, double decrease, int iteration) {
    double enough = Math.max(rule.allowed(point.objective()), point.evaluation().slack());
    boolean slow =
        iteration >= FEW_ITERATIONS && Double.isFinite(decrease) && curvature.rough().isPresent();
    return !slow || iteration % BOUND_INTERVAL == 0 || decrease <= enough;
  }

  /** Spends a pass on the latest iterate, if that is still to be had and would lower the gap. */
  public void prove(Point point, Budget budget) {
    if (budget.passesLeft() >= 1 && boundsSinceProof > 0 && expectedGap < gap(point.objective())) {
      dual.prove(point);
      boundsSinceProof = 0;
    }
  }

  @Override
  public void assess(Point point, DampedStep step, Budget budget) {
    estimate.beforeStep(point, step.descent(), curvature.complete());
  }

  @Override
  public void assessStandstill(Point point, DampedStep step) {
    estimate.atStandstill(point, step.descent());
  }

  @Override
  public boolean repair(Point point, Budget budget) {
    double allowed = allowedGap(point.objective());
    Optional<SecantMetric> rough =
        curvature
            .rough()
            .filter(
                any ->
                    dual.exists()
                        && settled(point.objective())
                        && repair.due(point, expectedGap, allowed));
    rough.ifPresent(model -> witness = repair.run(point, model, allowed, budget));
    return rough.isPresent();
  }

  /** The point whose slopes came nearest to a proof of the latest iterate, if that is another. */
  public Optional<double[]> witness() {
    return Optional.ofNullable(witness);
  }

  @Override
  public double expectedGap() {
    return expectedGap;
  }

  @Override
  public boolean finished(Point point) {
    double allowed = rule.allowed(point.objective());
    return dual.exists()
        ? dual.blurred(point.objective(), expectedGap, allowed)
        : estimate.error() <= allowed;
  }

  /** See {@link DualBound#gap}. */
  public double gap(double objective) {
    return dual.gap(objective);
  }

  /** The gap that ends the fit. */
  public double allowedGap(double objective) {
    return (settled(objective) ? leeway : 1) * rule.allowed(objective);
  }

  /** Whether ten iterations together have gained no more than a quarter of the tolerance. */
  private boolean settled(double objective) {
    return estimate.recentFall() <= rule.allowed(objective) / 4;
  }

  /** A proof, or an estimate within the given rule, which no one has checked yet. */
  public Optional<StopReason> verdict(StoppingRule by, double objective) {
    if (!dual.exists()) {
      return Optional.of(StopReason.ESTIMATE)
          .filter(any -> estimate.error() <= by.allowed(objective));
    }
    return Optional.of(StopReason.GAP).filter(any -> gap(objective) <= allowedGap(objective));
  }
}
