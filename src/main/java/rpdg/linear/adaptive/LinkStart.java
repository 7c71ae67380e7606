package rpdg.linear.adaptive;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import rpdg.data.block.ReadStatistics;
import rpdg.linear.curvature.BlockCurvature;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.problem.BadInputException;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Labels;
import rpdg.problem.loss.Loss;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Monitor;
import rpdg.solver.SolverOptions;
import rpdg.solver.StoppingRule;

/**
 * The first point under a link that the model without features may not suit. That model's margins
 * leave a link's domain without an intercept, with offsets, or within bounds. And where the loss is
 * not convex, the start chooses the valley. Both are met by a rough descent on a convex stand-in.
 */
final class LinkStart {
  private static final int MOST_ITERATIONS = 100;
  private static final double ROUGH = 1e-3;

  private final LinearSum sum;
  private final Loss loss;
  private final Budget budget;

  /** The size of a usual margin. */
  private final double usual;

  LinkStart(LinearSum sum, Budget budget) {
    this.sum = sum;
    this.loss = sum.family().loss().orElseThrow();
    this.budget = budget;
    this.usual =
        loss.marginUnit(loss.constantMargin(sum.coordinates().columns().summary().labelMean()));
  }

  static boolean needed(Family family) {
    return family.positiveMargins() || !family.convex();
  }

  /** Takes the starts of {@link Starts#of}, and refuses a problem in which it finds no point. */
  Point find(double[][] starts) {
    Optional<Point> found = sum.anyFinite(starts);
    if (!loss.convex() && starts.length == 1 && budget.passesLeft() >= 2) {
      Optional<Point> scored = descend(new FirstScoring(loss, usual), 0);
      found =
          Stream.concat(found.stream(), scored.stream())
              .min(Comparator.comparingDouble(Point::objective));
    }
    // Below this, even the lightest row has come over half the way.
    ReadStatistics rows = sum.coordinates().columns().totals();
    double enough = rows.leastWeight() / rows.weight() / 8;
    return found.or(() -> descend(new Shortfall(usual), enough)).orElseThrow(this::refusal);
  }

  private BadInputException refusal() {
    return new BadInputException(
        "No model was found that gives every row a finite mean"
            + (loss.positiveMargins() ? ", for which this link needs its margin above 0" : "")
            + (budget.passesLeft() < 2
                ? ". Allow more passes"
                : ". Fit an intercept, loosen the bounds, or choose another link"));
  }

  /** Returns where that ends, if the true loss is finite there. */
  private Optional<Point> descend(Loss standIn, double enough) {
    LinearSum rough = sum.unpenalised(standIn);
    double never = Double.NEGATIVE_INFINITY;
    OrdinaryNewton descent =
        new OrdinaryNewton(
            rough,
            new BlockCurvature(rough),
            SolverOptions.of(SolverOptions.Method.PDG, ROUGH),
            new StoppingRule(ROUGH, 0, never, never));
    // Half of the passes stay for the fit itself.
    double passes = sum.work().passes() + budget.passesLeft() / 2;
    Budget share = new Budget(sum.work(), passes, Monitor.NONE);
    Optional<Candidate> next = Optional.of(descent.start(null, share));
    Candidate at = next.get();
    for (int stage = 0; stage < MOST_ITERATIONS && next.isPresent(); stage++) {
      next =
          at.objective() > enough && share.allows(descent.leastPasses())
              ? descent.advance(share)
              : Optional.empty();
      at = next.orElse(at);
    }
    return sum.anyFinite(at.x());
  }

  /** A loss to descend on for a while. No gap is made from it, and no checkpoint. */
  private interface StandIn extends Loss {
    @Override
    default String name() {
      return "stand-in";
    }

    @Override
    default double conjugate(double slope, double label) {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    default double maxCurvature() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    default Labels labels() {
      return Labels.SIGNED;
    }
  }

  /** The least squares with which R and MLlib begin: the loss to second order at each label. */
  private record FirstScoring(Loss loss, double unit) implements StandIn {
    @Override
    public double value(double margin, double label) {
      return slope(margin, label) * (margin - loss.constantMargin(label)) / 2;
    }

    @Override
    public double slope(double margin, double label) {
      return curvature(margin, label) * (margin - loss.constantMargin(label));
    }

    @Override
    public double curvature(double margin, double label) {
      return label == 0 ? 0 : loss.curvature(loss.constantMargin(label), label);
    }

    @Override
    public double marginUnit(double margin) {
      return unit;
    }

    @Override
    public double constantMargin(double meanLabel) {
      return loss.constantMargin(meanLabel);
    }
  }

  /** Half the squared share by which a margin is below the target. */
  private record Shortfall(double target) implements StandIn {
    @Override
    public double value(double margin, double label) {
      double share = Math.max(0, 1 - margin / target);
      return share * share / 2;
    }

    @Override
    public double slope(double margin, double label) {
      return -Math.max(0, 1 - margin / target) / target;
    }

    @Override
    public double curvature(double margin, double label) {
      return margin <= target ? 1 / target / target : 0;
    }

    @Override
    public double marginUnit(double margin) {
      return target;
    }

    @Override
    public double constantMargin(double meanLabel) {
      return target;
    }
  }
}
