package rpdg.linear.exact;

import java.util.List;
import rpdg.data.exact.DirectionSweep;
import rpdg.data.exact.Directions;
import rpdg.data.exact.HessianSweep;
import rpdg.data.exact.RecessionSweep;
import rpdg.data.exact.ScreeningSweep;
import rpdg.data.exact.Site;
import rpdg.data.exact.StepSweep;
import rpdg.data.exact.Subspace;
import rpdg.data.sweep.Sweep;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LabelSizes;
import rpdg.linear.model.LinearSum;
import rpdg.problem.loss.Expansion;
import rpdg.problem.loss.Family;
import rpdg.solver.Budget;

/** Runs the exact sweeps for a fit, within its budget. Points are in uncentred coordinates. */
final class ExactReads {

  /** A residual counts as 0 at this share of the labels' spread, which rounding may leave. */
  private static final double EXACT_RESIDUAL = 1e-10;

  private static final double EXACT_LOSS = 1e-30;

  private final LinearSum sum;
  private final Coordinates coordinates;
  private final Budget budget;

  ExactReads(LinearSum sum, Coordinates uncentred, Budget budget) {
    this.sum = sum;
    this.coordinates = uncentred;
    this.budget = budget;
  }

  Coordinates coordinates() {
    return coordinates;
  }

  /**
   * The problem at x.
   *
   * @param settled see {@link Expansion.Easing}
   * @param barrier what smoothing a kink may cost the objective
   */
  Site site(double[] x, double settled, double barrier, List<double[]> blocked) {
    // Only a kink is smoothed in the sum, and these sweeps do that in their own way.
    Family family = sum.family().piecewiseLinear() ? coordinates.model().family() : sum.family();
    LabelSizes labels = sum.scales().labels();
    double exactLoss = EXACT_LOSS * labels.curvature();
    Expansion.Easing easing =
        new Expansion.Easing(
            settled < 0 ? settled : Math.max(settled, exactLoss),
            barrier / sum.rows(),
            EXACT_RESIDUAL * labels.marginUnit(),
            exactLoss,
            false);
    double weight = coordinates.columns().summary().weight();
    return new Site(family, sum.layout(), coordinates.toStoredByIndex(x), weight, easing, blocked);
  }

  HessianSweep.Hessian hessian(Site site, Subspace subspace) {
    HessianSweep sweep = new HessianSweep(site, subspace);
    return sweep.read(run(sweep));
  }

  List<DirectionSweep.Derivatives> derivatives(
      Site site, Subspace subspace, List<double[]> vectors) {
    DirectionSweep sweep = new DirectionSweep(site, directions(subspace, vectors));
    return sweep.read(run(sweep));
  }

  StepSweep.Trial trial(Site site, double[] step, double... lengths) {
    StepSweep sweep = new StepSweep(site, step, lengths);
    return sweep.read(run(sweep));
  }

  /** The loss at x alone. */
  StepSweep.Trial value(double[] x) {
    return trial(site(x, -1, 1, List.of()), new double[x.length]);
  }

  List<RecessionSweep.Recession> recessions(double[] x, Subspace subspace, List<double[]> vectors) {
    RecessionSweep sweep =
        new RecessionSweep(site(x, -1, 1, List.of()), directions(subspace, vectors));
    return sweep.read(run(sweep));
  }

  ScreeningSweep.Screening screening(Site site) {
    ScreeningSweep sweep = new ScreeningSweep(site);
    return sweep.read(run(sweep));
  }

  private Directions directions(Subspace subspace, List<double[]> vectors) {
    return new Directions(subspace, vectors, coordinates.columns().shifts());
  }

  private double[] run(Sweep sweep) {
    if (!budget.allows(1)) {
      throw new Budget.Spent();
    }
    return sum.sumAll(sweep, 1);
  }
}
