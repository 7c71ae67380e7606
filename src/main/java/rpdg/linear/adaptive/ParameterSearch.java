package rpdg.linear.adaptive;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import rpdg.data.DataSummary;
import rpdg.data.sweep.ParameterSweep;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.loss.Estimable;
import rpdg.solver.Budget;
import rpdg.solver.Saved;
import rpdg.solver.State;

/**
 * Estimates the parameter of an {@link Estimable} loss in turns with the coefficients, as MASS's
 * {@code glm.nb} does. Each turn finds the likeliest for a model's means, by Newton's method in the
 * parameter's logarithm.
 */
final class ParameterSearch implements State.Rebuilt {
  private static final double LEAST = 1e-12;

  /** What rounding leaves of a standardised score. */
  private static final double NOISE = 1e-11;

  private static final int MOST_STEPS = 60;

  private final LinearSum sum;
  private final Estimable loss;
  private final DataSummary data;
  private final double greatest;

  /** A hundredth of the fit's tolerance, in units of the error that one row would leave. */
  private final double accuracy;

  @Saved private double parameter;
  @Saved private boolean settled;

  private ParameterSearch(LinearSum sum, Estimable loss, double tolerance) {
    this.sum = sum;
    this.loss = loss;
    this.data = sum.coordinates().columns().summary();
    this.greatest = loss.greatestParameter(data.labelMean());
    this.accuracy = Math.max(NOISE, tolerance / 100);
    Coefficients start = sum.coordinates().model().start();
    this.parameter = start == null ? loss.parameter() : start.scale();
    rebuild();
  }

  /** Empty if there is nothing to estimate, or the labels are all 0 and so say nothing of it. */
  static Optional<ParameterSearch> of(LinearSum sum, double tolerance) {
    DataSummary data = sum.coordinates().columns().summary();
    return sum.family()
        .estimable()
        .filter(loss -> loss.estimated() && (data.labelMax() != 0 || data.labelMin() != 0))
        .map(loss -> new ParameterSearch(sum, loss, tolerance));
  }

  @Override
  public void rebuild() {
    sum.setLoss(loss.with(parameter, true));
  }

  /** Whether the parameter is the likeliest for the model of the last turn. */
  boolean settled() {
    return settled;
  }

  /** Takes a turn at an uncentred model, and tells whether the sum has a new loss. */
  boolean update(double[] model, Budget budget) {
    OptionalDouble next = likeliest(model, budget);
    settled = next.equals(OptionalDouble.of(parameter));
    if (settled || next.isEmpty() || !budget.allows(1)) {
      return false;
    }
    parameter = next.getAsDouble();
    rebuild();
    return true;
  }

  /** A pass for each step. Returns nothing if the budget runs out, or the score is not finite. */
  private OptionalDouble likeliest(double[] model, Budget budget) {
    double value = parameter;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double last = 0;
    for (int i = 0; i < MOST_STEPS && budget.allows(1); i++) {
      double[] sums = sum.sumAll(new ParameterSweep(loss.with(value, true), model), 1);
      double score = sums[0] / data.weight();
      double information = -sums[1] / data.weight();
      if (!Double.isFinite(score + information)) {
        break;
      }
      double step = information > 0 ? score / information : Math.signum(score);
      boolean near = Math.abs(step) < 0.5;
      boolean atEnd = score > 0 ? value >= greatest : value <= LEAST;
      if (atEnd || (near && Math.abs(score) <= accuracy * Math.sqrt(information))) {
        return OptionalDouble.of(value);
      }
      low = score > 0 ? value : low;
      high = score > 0 ? high : value;
      // Where the likelihood levels off, Newton's steps are all about 1. These double.
      last = near ? step : Math.copySign(Math.max(1, 2 * Math.abs(last)), step);
      double next = Math.max(LEAST, Math.min(greatest, value * Math.exp(last)));
      if (next == value || high <= low * (1 + NOISE)) {
        return OptionalDouble.of(value);
      }
      value = next > low && next < high ? next : Math.sqrt(low * high);
      // The next step is about this one's square, and a later turn will ask again in any case.
      if (Math.abs(step) < 1e-3) {
        return OptionalDouble.of(value);
      }
    }
    return OptionalDouble.empty();
  }

  List<Finding> findings() {
    return settled && parameter >= greatest
        ? List.of(Finding.of(loss.infiniteEstimate()))
        : List.of();
  }
}
