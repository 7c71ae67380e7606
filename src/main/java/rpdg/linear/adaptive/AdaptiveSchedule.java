package rpdg.linear.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import rpdg.data.GatheredRows;
import rpdg.linear.certificate.DualBound;
import rpdg.linear.curvature.BlockCurvature;
import rpdg.linear.curvature.DampedCurvature;
import rpdg.linear.exact.ExactNewton;
import rpdg.linear.exact.Majorising;
import rpdg.linear.exact.VerifiedSchedule;
import rpdg.linear.exact.Verifier;
import rpdg.linear.gathered.GatheredCurvature;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Starts;
import rpdg.linear.newton.ProximalNewton;
import rpdg.problem.Finding;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Minimum;
import rpdg.solver.Saved;
import rpdg.solver.Schedule;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * The default schedule. It runs the {@link ProximalNewton} loop in ordinary precision, which mostly
 * ends on a gap. A fit that has no gap, stalls or is slow goes on in the exact curvature, or is
 * checked there if it is too wide. Where the loss has a parameter to estimate, all that is repeated
 * until the parameter is the likeliest for the coefficients.
 */
public final class AdaptiveSchedule implements VerifiedSchedule, State.Rebuilt {
  /** What a fit is for. */
  public enum Purpose {
    /** To find the optimum and prove it. */
    WHOLE,
    /** To lead to another fit, so it ends on an estimate too. */
    ROUGH,
    /**
     * To prove a start that Newton's steps have reached, which ordinary steps would only repeat.
     */
    PROOF
  }

  /** What takes the steps. */
  private enum Phase {
    ORDINARY,
    EXACT,
    MAJORISING
  }

  /** The passes that are to be left if a fit begins in the exact curvature. */
  private static final int PROOF_PASSES = 8;

  private final LinearSum sum;
  private final @Nullable GatheredRows gathered;
  private final SolverOptions options;
  private final StoppingRule rule;
  private final boolean hasGap;
  private final Purpose purpose;

  @Saved private final @Nullable ParameterSearch parameter;
  @Saved private Phase phase = Phase.ORDINARY;
  @Saved private Schedule ordinary;
  @Saved private @Nullable ExactNewton exact;
  @Saved private @Nullable Majorising majorising;
  @Saved private Verifier verifier;
  @Saved private Candidate best = Candidate.NONE;

  /** Whether the latest point's objective is so much surer than the best's that it replaces it. */
  private boolean replacesBest;

  /** Takes the driver's copy of the rows, if the fit is to use one. */
  public AdaptiveSchedule(
      LinearSum sum, @Nullable GatheredRows gathered, SolverOptions options, StoppingRule rule) {
    this(sum, gathered, options, rule, Purpose.WHOLE);
  }

  public AdaptiveSchedule(
      LinearSum sum,
      @Nullable GatheredRows gathered,
      SolverOptions options,
      StoppingRule rule,
      Purpose purpose) {
    this.purpose = purpose;
    this.sum = sum;
    this.gathered = gathered;
    this.options = options;
    this.rule = rule;
    this.parameter = ParameterSearch.of(sum, rule.relative()).orElse(null);
    this.hasGap = DualBound.exists(sum);
    this.ordinary = ordinaryLoop();
    this.verifier = new Verifier(sum, rule, hasGap);
  }

  private Schedule ordinaryLoop() {
    if (gathered == null && WorkingSets.suits(sum)) {
      return new WorkingSets(sum, options, rule);
    }
    DampedCurvature curvature =
        gathered == null ? new BlockCurvature(sum) : new GatheredCurvature(sum, gathered, rule);
    boolean needsTangent =
        purpose != Purpose.ROUGH && !hasGap && sum.penalty().elasticNet().isEmpty();
    StoppingRule own =
        needsTangent ? rule.tighter(Math.max(1, rule.relative() / Majorising.FINEST)) : rule;
    return new OrdinaryNewton(sum, curvature, options, own);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    if (purpose == Purpose.PROOF
        && resumed == null
        && !hasGap
        && verifier.complete()
        && budget.passesLeft() >= PROOF_PASSES) {
      best = uncentred(sum.firstFinite(Starts.of(sum.coordinates(), null)).candidate());
      return review(turnToExact(budget).orElseThrow(), budget);
    }
    return review(startOrdinary(resumed, budget), budget);
  }

  private Candidate startOrdinary(double @Nullable [] from, Budget budget) {
    return uncentred(
        ordinary.start(from == null ? null : sum.coordinates().fromUncentred(from), budget));
  }

  private Candidate uncentred(Candidate point) {
    return new Candidate(sum.coordinates().toUncentred(point.x()), point.objective());
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    replacesBest = false;
    return nextPoint(budget).map(point -> review(point, budget));
  }

  private Optional<Candidate> nextPoint(Budget budget) {
    if (exact != null) {
      return exact.iterate(budget);
    }
    if (majorising != null) {
      return majorising.round(budget);
    }
    Optional<Candidate> next = exactPays() ? Optional.empty() : ordinary.advance(budget);
    return next.isPresent() || budget.exhausted().isPresent()
        ? next.map(this::uncentred)
        : turnToExact(budget);
  }

  /** Whether to leave an ordinary loop that could still go on. */
  private boolean exactPays() {
    if (verifier.complete()) {
      return verifier.slow() || verifier.suggestsExactFit(best);
    }
    return verifier.slow()
        && (Majorising.suits(sum) || (mayResume() && !verifier.checked() && verifier.canCheck()));
  }

  /**
   * Whether a check is on some columns of the true problem, whose optimum is thus a better start.
   */
  private boolean mayResume() {
    return !hasGap && sum.penalty().elasticNet().isPresent();
  }

  private Optional<Candidate> turnToExact(Budget budget) {
    if (verifier.complete()) {
      ExactNewton newton = verifier.exactNewton(best.objective());
      Candidate first = newton.start(best.x(), budget);
      phase = Phase.EXACT;
      exact = newton;
      replacesBest = true;
      return Optional.of(first);
    }
    boolean claimed = ordinary.verdict(rule, best).isPresent();
    if (!verifier.canCheck() || (verifier.checked() && !claimed)) {
      return Optional.empty();
    }
    Optional<Candidate> found = verifier.check(best, claimed, budget);
    if (mayResume()) {
      replacesBest = true;
      // Unless the check is passed, the columns outside it may have further to go.
      return found.map(
          point ->
              verifier.verdict(point).isPresent() || !budget.allows(1)
                  ? point
                  : startOrdinary(point.x(), budget));
    }
    if (verifier.verdict(best).isEmpty() && Majorising.suits(sum)) {
      phase = Phase.MAJORISING;
      rebuild();
    }
    return Optional.of(best)
        .filter(point -> majorising != null || verifier.verdict(point).isPresent());
  }

  /** Gathers the evidence on a new point, and begins the next turn if it ends this one. */
  private Candidate review(Candidate point, Budget budget) {
    if (exact != null && verifier.follow(exact, best)) {
      replacesBest |= !sum.family().convex();
    }
    best = replacesBest || point.improvesOn(best) ? point : best;
    if (!provenByGap(best)) {
      verifier.testSeparation(best, budget);
      if (!verifier.complete()) {
        verifier.testExactFit(best, budget);
      }
    }
    if (parameter == null || verdictOfTurn(best).isEmpty() || !parameter.update(best.x(), budget)) {
      return point;
    }
    phase = Phase.ORDINARY;
    exact = null;
    majorising = null;
    ordinary = ordinaryLoop();
    verifier = new Verifier(sum, rule, hasGap);
    replacesBest = true;
    return review(startOrdinary(best.x(), budget), budget);
  }

  @Override
  public void rebuild() {
    exact = phase == Phase.EXACT ? verifier.exactNewton(best.objective()) : null;
    majorising = phase == Phase.MAJORISING ? new Majorising(sum, rule, verifier, best) : null;
  }

  @Override
  public OptionalDouble objectiveBeforeStart() {
    return ordinary.objectiveBeforeStart();
  }

  @Override
  public double leastPasses() {
    return phase == Phase.ORDINARY ? ordinary.leastPasses() : 1;
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    return phase == Phase.EXACT ? Optional.empty() : ordinary.conclude(budget);
  }

  @Override
  public double gap(double objective) {
    return verifier.gap(objective, ordinary.gap(objective));
  }

  /** No verdict stands until the loss's parameter is the likeliest for its point. */
  @Override
  public Optional<StopReason> verdict(StoppingRule given, Candidate point) {
    return verdictOfTurn(point).filter(any -> parameter == null || parameter.settled());
  }

  private Optional<StopReason> verdictOfTurn(Candidate point) {
    return verifier
        .verdict(point)
        .or(() -> Optional.of(StopReason.GAP).filter(any -> provenByGap(point)));
  }

  /** An estimate of the ordinary loop ends no fit that is to be proven. */
  private boolean provenByGap(Candidate point) {
    return (hasGap || purpose == Purpose.ROUGH) && ordinary.verdict(rule, point).isPresent();
  }

  @Override
  public boolean endsOnLatest() {
    return replacesBest;
  }

  @Override
  public List<Finding> findings(Minimum minimum) {
    List<Finding> findings = new ArrayList<>(verifier.findings(minimum));
    findings.addAll(parameter == null ? List.of() : parameter.findings());
    return findings;
  }
}
