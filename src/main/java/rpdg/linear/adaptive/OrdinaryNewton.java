package rpdg.linear.adaptive;

import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.linear.certificate.GradientCertificate;
import rpdg.linear.curvature.BlockCurvature;
import rpdg.linear.curvature.CurvaturePlan;
import rpdg.linear.curvature.DampedCurvature;
import rpdg.linear.curvature.DampedCurvature.DampedStep;
import rpdg.linear.curvature.LocalModel;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.linear.newton.ProximalNewton;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.Schedule;
import rpdg.solver.SolverOptions;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * The {@link ProximalNewton} loop in ordinary precision, and its first point. On tall data a {@link
 * SampledStart} finds that.
 */
final class OrdinaryNewton implements Schedule {
  /** The most passes that a sampled start and its evaluation take, and those of another start. */
  private static final int OPENING_PASSES = 7;

  private final LinearSum sum;
  private final SolverOptions options;
  private final DampedCurvature curvature;
  private final Multipliers smoothing;
  private final GradientCertificate certificate;
  @Saved private final ProximalNewton<DampedStep> loop;
  private OptionalDouble coldObjective = OptionalDouble.empty();

  OrdinaryNewton(
      LinearSum sum, DampedCurvature curvature, SolverOptions options, StoppingRule rule) {
    this.sum = sum;
    this.options = options;
    this.curvature = curvature;
    this.smoothing = new Multipliers(sum, rule);
    this.certificate = new GradientCertificate(sum, curvature, options, rule);
    this.loop = new ProximalNewton<>(curvature, smoothing, certificate, options.seed());
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    double[][] starts = Starts.of(sum.coordinates(), resumed);
    boolean warm = starts.length > 1;
    if (warm) {
      curvature.damping().startWarm();
    }
    smoothing.start(warm, CurvaturePlan.usual(sum).size());
    if (LinkStart.needed(sum.family())) {
      return loop.start(new LinkStart(sum, budget).find(starts), budget);
    }
    Optional<Point> opened =
        curvature instanceof BlockCurvature blocks && budget.passesLeft() >= OPENING_PASSES
            ? open(starts[0], warm, blocks)
            : Optional.empty();
    return loop.start(opened.orElseGet(() -> sum.firstFinite(starts)), budget);
  }

  /** Takes the sampled start if it pays, and reads the first point and its curvature together. */
  private Optional<Point> open(double[] start, boolean warm, BlockCurvature blocks) {
    CurvaturePlan plan = blocks.plan();
    long seed = options.seed();
    if (!plan.coversAll()) {
      return Optional.empty();
    }
    if (!warm && SampledStart.pays(sum, plan, start)) {
      SampledStart.Result sampled =
          new SampledStart(sum, plan, start, seed).run(options.partitionsPerStep());
      LocalModel model = LocalModel.ofAll(sum, plan, sampled.x(), 0, seed);
      if (Point.at(model.evaluation(), sum.penalty()).objective() < sampled.coldObjective()) {
        coldObjective = OptionalDouble.of(sampled.coldObjective());
        blocks.damping().startWarm();
        return adopt(model, blocks);
      }
    }
    return adopt(LocalModel.ofAll(sum, plan, start, blocks.damping().caution(), seed), blocks);
  }

  private Optional<Point> adopt(LocalModel model, BlockCurvature blocks) {
    Optional<Point> point =
        Optional.of(Point.at(model.evaluation(), sum.penalty())).filter(Point::finite);
    point.ifPresent(at -> blocks.adopt(at.x(), model.curvature()));
    return point;
  }

  /** Starts from a point of a smooth loss that has been read already. */
  void startAt(LossEvaluation evaluation, boolean warm, Budget budget) {
    if (warm) {
      curvature.damping().startWarm();
    }
    loop.start(Point.at(evaluation, sum.penalty()), budget);
  }

  /** The same where a loop on other columns has left off. */
  void takeOver(OrdinaryNewton earlier, LossEvaluation evaluation, Budget budget) {
    curvature.damping().takeOver(earlier.curvature.damping());
    certificate.takeOver(earlier.certificate);
    loop.takeOver(earlier.loop, Point.at(evaluation, sum.penalty()), budget);
  }

  Point current() {
    return loop.current();
  }

  GradientCertificate certificate() {
    return certificate;
  }

  @Override
  public OptionalDouble objectiveBeforeStart() {
    return coldObjective;
  }

  @Override
  public double leastPasses() {
    return 1 + curvature.passes(current());
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    return loop.iterate(budget);
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    certificate.prove(current(), budget);
    return Optional.empty();
  }

  @Override
  public double gap(double objective) {
    return certificate.gap(objective);
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule by, Candidate point) {
    return certificate.verdict(by, point.objective());
  }
}
