package rpdg.linear.exact;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.data.exact.Subspace;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.CostModel;
import rpdg.linear.model.LinearSum;
import rpdg.problem.Finding;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Minimum;
import rpdg.solver.Saved;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * Holds whatever a schedule suggests, other than a gap, against the rows: that the labels are
 * separable, that they are fitted exactly, or that an estimated error is within tolerance. Its
 * points are uncentred.
 */
public final class Verifier {
  /**
   * A fit is slow after this many passes, with a gap or without, and the cost of some exact steps.
   */
  private static final double SLOW_WITH_GAP = 300;

  private static final double SLOW_WITHOUT = 40;
  private static final double SLOW_STEPS = 10;

  /** A test that failed is repeated once the objective has fallen by this factor. */
  private static final double RETEST = 10;

  /** An objective up to this one ends the fit, for this reason. */
  private record Verdict(double objective, StopReason reason, List<Finding> findings) {}

  private final LinearSum sum;
  private final Coordinates coordinates;
  private final Subspaces subspaces;
  private final StoppingRule rule;
  private final boolean hasGap;
  private final boolean complete;

  @Saved private double separableBelow;
  @Saved private double exactBelow;
  @Saved private double bound = Double.NEGATIVE_INFINITY;

  @Saved
  private Verdict verdict = new Verdict(Double.NEGATIVE_INFINITY, StopReason.STALLED, List.of());

  @Saved private int[] suspects = new int[0];

  /** The objective of the last point that the exact curvature assessed. */
  @Saved private double assessed = Double.NaN;

  /**
   * The gap of that point if it is the result, which may be far below the rounding of its
   * objective.
   */
  @Saved private double finalGap = Double.POSITIVE_INFINITY;

  /** Takes whether the problem has a gap without any of this. */
  public Verifier(LinearSum sum, StoppingRule rule, boolean hasGap) {
    this.sum = sum;
    this.coordinates = sum.coordinates().uncentred();
    this.subspaces = new Subspaces(coordinates);
    this.rule = rule;
    this.hasGap = hasGap;
    this.complete = subspaces.complete();
    this.separableBelow = rule.constant() + rule.separable();
    this.exactBelow = rule.constant() + rule.exactFit();
  }

  /** Whether the exact curvature can take the problem as it is. */
  public boolean complete() {
    return complete;
  }

  /** The exact loop on the whole of a {@linkplain #complete complete} problem. */
  public ExactNewton exactNewton(double objective) {
    return new ExactNewton(sum, coordinates, subspaces.all(), rule, objective, 0);
  }

  /** Takes a pass, if the objective is low enough to suggest that all rows are separable. */
  public void testSeparation(Candidate point, Budget budget) {
    if (hasGap || !(point.objective() <= separableBelow) || !budget.allows(1)) {
      return;
    }
    Subspace all = subspaces.of(IntStream.range(1, coordinates.layout().stride()));
    FlatDirections.Report report =
        new FlatDirections(new ExactReads(sum, coordinates, budget), all, point.x()).ofAllRows();
    separableBelow = retestAt(point.objective());
    if (report.separable()) {
      accept(point.objective(), StopReason.SEPARABLE, report.findings());
    }
  }

  public boolean suggestsExactFit(Candidate point) {
    return point.objective() <= exactBelow;
  }

  /** Takes a pass, if the objective is low enough to suggest that every row is fitted exactly. */
  public void testExactFit(Candidate point, Budget budget) {
    if (suggestsExactFit(point) && verdict(point).isEmpty() && budget.allows(1)) {
      exactBelow = retestAt(point.objective());
      if (new ExactReads(sum, coordinates, budget).value(point.x()).exact()) {
        accept(point.objective(), StopReason.EXACT_FIT, List.of());
      }
    }
  }

  private double retestAt(double objective) {
    return Math.nextDown(rule.constant() + (objective - rule.constant()) / RETEST);
  }

  private void accept(double objective, StopReason reason, List<Finding> findings) {
    verdict = new Verdict(objective * (1 + Candidate.NOISE), reason, findings);
  }

  /** Takes in an iteration of {@link #exactNewton}, and tells whether it has ended the fit. */
  public boolean follow(ExactNewton newton, Candidate best) {
    Assessment latest = record(newton, sum.family().convex());
    if (latest.reason() == null || inHigherValley(latest, best)) {
      return false;
    }
    accept(latest.objective(), reason(latest.reason(), sum.family().convex()), latest.findings());
    finalGap = sum.family().convex() ? latest.gap() : finalGap;
    return true;
  }

  private Assessment record(ExactNewton newton, boolean proves) {
    Assessment latest = newton.certificate.latest();
    suspects = newton.certificate.suspects();
    assessed = latest.objective();
    if (proves && Double.isFinite(latest.gap())) {
      bound = Math.max(bound, assessed * (1 - Candidate.NOISE) - latest.gap());
    }
    return latest;
  }

  /** Where the loss is not convex, a verdict is on its own point alone. */
  private boolean inHigherValley(Assessment end, Candidate best) {
    return !sum.family().convex()
        && end.objective() > best.objective() + rule.allowed(best.objective());
  }

  private static StopReason reason(StopReason found, boolean proves) {
    return found == StopReason.GAP && !proves ? StopReason.ESTIMATE : found;
  }

  /** Whether a {@link #check} has been made. */
  public boolean checked() {
    return !Double.isNaN(assessed);
  }

  /** Whether the last check found a point so much better that another would only say the same. */
  public boolean refutes(Candidate point) {
    return point.objective() > assessed + rule.allowed(point.objective());
  }

  /** Whether a check can prove the problem, or else is the best evidence to be had. */
  public boolean canCheck() {
    Subspaces ofNet = new Subspaces(coordinates.uncentred(coordinates.net()));
    return ofNet.complete() || (!hasGap && ofNet.canCheck());
  }

  /**
   * Solves a relaxed or restricted problem exactly, from a point, and accepts the point if that
   * gains little. The penalty is replaced by its {@linkplain Penalty#tangent tangent}, whose
   * optimum is a lower bound. Where the columns are too many, those most in doubt are solved for,
   * which can only confirm an estimate.
   *
   * @param claimed whether the schedule estimates that the point is within tolerance
   * @return that problem's optimum, with its true objective; nothing if the exact loop stalled
   */
  public Optional<Candidate> check(Candidate point, boolean claimed, Budget budget) {
    Coordinates relaxed = coordinates.uncentred(tangent(point.x(), budget));
    Subspaces choice = new Subspaces(relaxed);
    boolean proves = choice.complete() && sum.family().convex();
    Subspace subspace = choice.complete() ? choice.all() : screen(choice, relaxed, point, budget);
    // Most of the tolerance is left to the point that is being checked.
    ExactNewton newton =
        new ExactNewton(sum, relaxed, subspace, rule.tighter(4), point.objective(), 0);
    StopReason found = newton.solve(point.x(), budget).map(Assessment::reason).orElse(null);
    Assessment end = record(newton, proves);
    if (found == null || inHigherValley(end, point)) {
      return Optional.empty();
    }
    double allowed = rule.allowed(end.objective());
    double room =
        proves ? allowed - end.gap() - 3 * Candidate.NOISE * end.objective() : allowed / 2;
    double enough = end.objective() + Math.max(0, room);
    // Along an edge, the columns outside a subspace may have far to go together.
    boolean confirmed =
        claimed && point.objective() <= enough && (choice.complete() || !newton.barrier.metEdge());
    if ((proves ? room >= 0 : confirmed) || found == StopReason.EXACT_FIT) {
      accept(enough, reason(found, proves), aboutTruePenalty(end.findings()));
    }
    return Optional.of(underTruePenalty(sum, relaxed.net(), end));
  }

  private ElasticNet tangent(double[] x, Budget budget) {
    Optional<ElasticNet> itself = sum.penalty().elasticNet();
    if (itself.isEmpty() && !budget.allows(1)) {
      throw new Budget.Spent();
    }
    return itself.orElseGet(
        () -> sum.penalty().tangent(x, sum.point(sum.coordinates().fromUncentred(x)).gradient()));
  }

  private Subspace screen(Subspaces choice, Coordinates relaxed, Candidate point, Budget budget) {
    ExactReads reads = new ExactReads(sum, relaxed, budget);
    double settled = ExactCurvature.settled(rule, point.objective());
    double barrier = sum.family().piecewiseLinear() ? rule.size(point.objective()) : 0;
    return choice.some(
        reads.screening(reads.site(point.x(), settled, barrier, List.of())), point.x());
  }

  /** A point that was found under another penalty, with the objective that it has in truth. */
  static Candidate underTruePenalty(LinearSum sum, ElasticNet net, Assessment end) {
    double[] x = end.point().x();
    return new Candidate(x, end.objective() + (sum.penalty().value(x) - net.value(x)));
  }

  /** A tangent is flat where its penalty is not, so only unpenalised features are truly open. */
  private List<Finding> aboutTruePenalty(List<Finding> findings) {
    int[] columns = coordinates.columns().columns();
    Set<Integer> open =
        IntStream.range(0, columns.length)
            .filter(j -> sum.penalty().elasticNet().isPresent() || !sum.penalty().confines(j + 1))
            .mapToObj(j -> columns[j])
            .collect(Collectors.toSet());
    return findings.stream().filter(finding -> open.containsAll(finding.features())).toList();
  }

  /** Whether a fit has taken so many passes that exact steps would have been cheaper. */
  public boolean slow() {
    CostModel costs = sum.costs();
    double dimension = Math.min(Subspaces.MOST, coordinates.layout().dimension());
    // A pass takes each stored value once, and a curvature once for each variable.
    double step = CostModel.DENSE_PAIR * dimension * costs.sweep() / costs.pass();
    return sum.work().passes() >= (hasGap ? SLOW_WITH_GAP : SLOW_WITHOUT) + SLOW_STEPS * step;
  }

  /**
   * The lesser of a schedule's own gap at an objective, which may be NaN, and the one found here.
   */
  public double gap(double objective, double own) {
    double gap = objective * (1 + Candidate.NOISE) - bound;
    gap = objective == assessed ? Math.min(gap, finalGap) : gap;
    return Double.isInfinite(gap) || own < gap ? own : gap;
  }

  public Optional<StopReason> verdict(Candidate point) {
    return Optional.of(verdict.reason).filter(any -> point.objective() <= verdict.objective);
  }

  /** See {@link VerifiedSchedule#findings}. */
  public List<Finding> findings(Minimum minimum) {
    StopReason stop = minimum.outcome().stopReason();
    if (stop.converged()) {
      return verdict.findings;
    }
    List<Finding> causes = Causes.of(sum, coordinates, minimum.x(), rule.relative(), suspects);
    if (stop == StopReason.STALLED && !complete && !hasGap && Double.isInfinite(bound)) {
      causes.add(Causes.tooWide());
    }
    // A short budget is cause enough.
    return stop == StopReason.STALLED || slow() ? causes : List.of();
  }
}
