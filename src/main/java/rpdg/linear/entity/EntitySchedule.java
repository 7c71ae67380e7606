package rpdg.linear.entity;

import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.entity.ReducedSystem.NewtonStep;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Squared;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.Schedule;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;
import rpdg.solver.Work;

/**
 * Newton's method on the driver's vector, as "Entities" in docs/method.md describes. A stage either
 * takes a step or, once the steps are nearly exact, changes the variances.
 */
public final class EntitySchedule implements Schedule, AutoCloseable {
  /**
   * A step that gains less than this share of the objective leaves a point fit to judge variances
   * at.
   */
  private static final double NEAR = 1e-3;

  /** The share of its size that solving may leave of the tail's gradient. */
  private static final double FORCING = 1e-8;

  private static final int MOST_ROUNDS = 200;
  private static final int MOST_HALVINGS = 30;

  /** Each proof that fails takes four more digits of the next step. */
  private static final int MOST_PROOFS = 8;

  private final EntityData data;
  @Saved private final HeadModel head;
  private final double tolerance;
  private final Work work;
  private final @Nullable EntityStart earlier;

  @Saved private final VarianceSearch variances;
  @Saved private double[] x = new double[0];
  @Saved private int @Nullable [][] relations;
  @Saved private double[][] solutions = new double[0][];
  @Saved private double firstValue;
  @Saved private boolean stepped;
  @Saved private int proofs;

  /** Whether the variances have once settled, so that the next step may be the last. */
  @Saved private boolean closing;

  private @Nullable EntityPoint point;
  private @Nullable EntityOptimum optimum;
  private @Nullable StopReason reason;
  private double bound = Double.NaN;

  public EntitySchedule(
      EntityData data, HeadModel head, double tolerance, Work work, @Nullable EntityStart earlier) {
    this.data = data;
    this.head = head;
    this.tolerance = tolerance;
    this.work = work;
    this.earlier = earlier;
    variances =
        new VarianceSearch(
            data, head.coordinates().model().family().loss().orElseThrow(), tolerance, earlier);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    x =
        ArrayUtils.addAll(
            resumed == null ? head.start(variances.loss()) : resumed,
            earlier == null ? new double[data.layout().tail()] : earlier.tail());
    count();
    Loss loss = variances.loss();
    double mean = data.meanLabel();
    // What no model is far above: the loss of a constant, or else of the labels' own rounding.
    firstValue =
        point().value()
            + Math.ulp(1.0)
                * data.totals().weight()
                * loss.curvature(loss.constantMargin(mean), mean)
                * mean
                * mean;
    return candidate();
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    if (variances.rounds() >= MOST_ROUNDS || proofs >= MOST_PROOFS) {
      return Optional.empty();
    }
    Meter meter = meter(budget);
    if (relations == null
        && earlier == null
        && Double.isInfinite(variances.loss().maxCurvature())) {
      return Optional.of(startByWorkingLoss(meter));
    }
    ReducedSystem system = reduce(point(), meter);
    if (relations == null && dropRelated(system)) {
      return Optional.of(evaluateAgain());
    }
    double value = value(point());
    NewtonStep step = system.step(head, held(), variances.tilt());
    boolean exact = point().value() <= (quadratic() ? 1e-20 : 1e-12) * firstValue;
    boolean settled = !searching() || exact;
    if (!settled && step.decrease() <= (stepped ? NEAR * value : enough(value))) {
      settled = variances.settle(system, head, held(), meter);
      stepped = false;
      if (!settled) {
        return Optional.of(evaluateAgain());
      }
      if (!closing) {
        closing = true;
        system = reduce(point(), meter);
      }
      value = value(point());
      step = system.step(head, held(), variances.tilt());
    }
    if (exact && head.penalty(x) == 0) {
      return Optional.of(
          finish(
              system,
              x,
              point().loss().labels().ofClasses() ? StopReason.SEPARABLE : StopReason.EXACT_FIT,
              0));
    } else if (settled && step.decrease() <= enough(value)) {
      meter.pass();
      EntityProof proof = EntityProof.of(point(), head, held(), variances.tilt(), step.end());
      if (proof.gap() <= tolerance * value) {
        return Optional.of(
            finish(
                system,
                step.end(),
                proof.farRows() > 0 ? StopReason.SEPARABLE : StopReason.GAP,
                value - proof.gap()));
      }
      proofs++;
    }
    return search(step, meter) ? Optional.of(candidate()) : Optional.empty();
  }

  private Meter meter(Budget budget) {
    return new Meter() {
      @Override
      public void pass() {
        if (!budget.allows(1)) {
          throw new Budget.Spent();
        }
        tick();
        count();
      }

      @Override
      public void tick() {
        if (!budget.hasTime()) {
          throw new Budget.Spent();
        }
      }
    };
  }

  /**
   * The gain of a step below which the point is final. A coefficient's error is the root of that
   * gain, so it is the square of the tolerance, unless the steps only follow Laplace's term, which
   * gains digits slowly.
   */
  private double enough(double value) {
    MarginalLikelihood latest = variances.latest();
    double squared = Math.max(tolerance * tolerance, 1e-20) * value;
    return latest == null || quadratic() || !data.random()
        ? squared
        : Math.max(
            squared,
            tolerance * Math.min(value / 10, Math.max(latest.evidence.dispersion(), value / 1e4)));
  }

  private boolean searching() {
    return variances.open() || head.smooths.any();
  }

  private boolean quadratic() {
    return Double.isInfinite(variances.loss().curvatureRange());
  }

  private ReducedSystem reduce(EntityPoint at, Meter meter) {
    // The proof charges a hundred times the root of what is left.
    double proven = 1e-7 * tolerance * tolerance * Math.pow(1e-4, proofs);
    double least =
        at.value() * (searching() && !closing ? Math.max(proven, tolerance * FORCING) : proven);
    double forcing = at.loss() instanceof Squared && !searching() ? 0 : FORCING;
    ReducedSystem system =
        new ReducedSystem(at, held(), solutions, size -> Math.max(least, forcing * size), meter);
    solutions = system.solutions();
    return system;
  }

  private boolean[] held() {
    boolean[] held = head.fixed();
    for (int[] relation : relations == null ? new int[0][] : relations) {
      held[relation[0]] = true;
    }
    return held;
  }

  /**
   * Holds at 0 the features that others explain, and returns whether that has moved the point. The
   * first Hessian also gives the smooths their first strengths.
   */
  private boolean dropRelated(ReducedSystem system) {
    int[][] found = Relations.find(system, head, held());
    relations = found;
    head.smooths.balance(head.smooths.quadratic(head, system, held(), variances.tilt()));
    double[] before = x;
    x = x.clone();
    Arrays.stream(found).forEach(relation -> x[relation[0]] = 0);
    return !Arrays.equals(before, x);
  }

  private Candidate startByWorkingLoss(Meter meter) {
    meter.pass();
    try (EntityPoint working =
        EntityPoint.at(
            data, new WorkingLoss(variances.loss(), data.meanLabel()), x, variances.strengths())) {
      ReducedSystem system = reduce(working, meter);
      if (dropRelated(system)) {
        return evaluateAgain();
      }
      count();
      moveIfBelow(system.step(head, held(), variances.tilt()).end(), value(point()));
    }
    return candidate();
  }

  /** Halves the step until it lowers the objective, and tells whether it came to that. */
  private boolean search(NewtonStep step, Meter meter) {
    double value = value(point());
    double length = 1;
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++, length /= 2) {
      meter.pass();
      double[] next = length == 1 ? step.end() : Vectors.between(x, step.end(), length);
      if (moveIfBelow(next, value * (1 + Candidate.NOISE) - 1e-4 * length * step.decrease())) {
        stepped = length == 1;
        return true;
      }
    }
    return false;
  }

  private boolean moveIfBelow(double[] next, double limit) {
    EntityPoint there = EntityPoint.at(data, variances.loss(), next, variances.strengths());
    boolean lower = value(there) <= limit;
    (lower ? point() : there).close();
    point = lower ? there : point;
    x = lower ? next : x;
    return lower;
  }

  private Candidate evaluateAgain() {
    close();
    count();
    return candidate();
  }

  /**
   * Newton's last step doubles the digits of the coefficients, so it is taken unless it is
   * rounding.
   */
  private Candidate finish(ReducedSystem system, double[] end, StopReason why, double least) {
    double[] step = Vectors.minus(end, x);
    double within =
        system.point.sums().loss
            - Vectors.dot(system.gradient, x)
            + ReducedSystem.quadratic(system.hessian, Arrays.copyOf(x, head.size())) / 2;
    if (!quadratic()) {
      count();
      moveIfBelow(end, value(point()) * (1 + Candidate.NOISE));
    }
    reason = why;
    bound = least / data.totals().weight();
    optimum = optimum(why == StopReason.SEPARABLE ? step : new double[head.size()], within);
    return candidate();
  }

  private EntityOptimum optimum(double[] lastStep, double withoutFeatures) {
    MarginalLikelihood latest = variances.latest();
    return new EntityOptimum(
        head,
        variances.loss(),
        x,
        variances.strengths(),
        held(),
        relations == null ? new int[0][] : relations,
        solutions,
        lastStep,
        withoutFeatures,
        latest == null ? null : latest.evidence,
        latest == null ? Double.NaN : latest.pearson,
        latest == null ? Double.NaN : latest.headFreedom);
  }

  /** Where the fit stands, whether or not it has converged. */
  public EntityOptimum result() {
    return optimum != null ? optimum : optimum(new double[head.size()], Double.NaN);
  }

  /**
   * The latest point. It is evaluated again after a resume, and after a change in the variances.
   */
  public EntityPoint point() {
    if (point == null) {
      point = EntityPoint.at(data, variances.loss(), x, variances.strengths());
    }
    return point;
  }

  private void count() {
    work.add(1, data.blocks().jobsAPass());
  }

  private double value(EntityPoint at) {
    return at.value() + head.penalty(at.x()) + variances.tilted(at.x());
  }

  private Candidate candidate() {
    return new Candidate(Arrays.copyOf(x, head.size()), value(point()) / data.totals().weight());
  }

  @Override
  public double gap(double objective) {
    return Math.max(objective - bound, Candidate.NOISE * objective);
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule rule, Candidate candidate) {
    return Optional.ofNullable(reason);
  }

  /** Objectives under different variances cannot be compared. */
  @Override
  public boolean endsOnLatest() {
    return true;
  }

  @Override
  public void close() {
    if (point != null) {
      point.close();
      point = null;
    }
  }
}
