package rpdg.linear.adaptive;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linalg.Vectors;
import rpdg.linear.certificate.DualBound;
import rpdg.linear.curvature.BlockCurvature;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.problem.penalty.ElasticNet;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Saved;
import rpdg.solver.Schedule;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;

/**
 * Fits a wide lasso on its {@link WorkingColumns} alone, as Celer and Blitz do. The driver's work,
 * the vectors that travel and the executors' sweeps then follow those columns. Now and then a pass
 * over all columns shows whether others should join, and only such a pass can prove the result.
 */
final class WorkingSets implements Schedule, State.Rebuilt {
  /** The iterations between two passes over all columns. */
  private static final int INTERVAL = 12;

  /** The columns are chosen anew once those left out hold this share of what a step could gain. */
  private static final double LEFT_OUT = 0.2;

  private final LinearSum sum;
  private final SolverOptions options;
  private final StoppingRule rule;
  @Saved private final DualBound dual;

  @Saved private WorkingColumns columns;
  private int[] indices = new int[0];

  /** The loop on the problem of those columns. */
  @Saved private @Nullable OrdinaryNewton inner;

  @Saved private int iterationsSinceCheck;

  WorkingSets(LinearSum sum, SolverOptions options, StoppingRule rule) {
    this.sum = sum;
    this.options = options;
    this.rule = rule;
    this.columns = new WorkingColumns(sum.layout(), new int[0]);
    this.dual = new DualBound(sum);
  }

  /** Whether a problem is a lasso or elastic net that is wide enough to gain. */
  static boolean suits(LinearSum sum) {
    ElasticNet net = sum.coordinates().net();
    return sum.penalty().separable()
        && IntStream.range(0, net.dimension())
                .filter(j -> net.l1()[j] > 0 && net.lower()[j] < net.upper()[j])
                .count()
            > 2L * sum.layout().outputs() * WorkingColumns.leastSize(sum)
        && !sum.family().piecewiseLinear()
        && !LinkStart.needed(sum.family())
        && DualBound.exists(sum);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    double[][] starts = Starts.of(sum.coordinates(), resumed);
    Point first = sum.firstFinite(starts);
    dual.observe(first);
    LossEvaluation narrow = narrowAt(first);
    inner().startAt(narrow, starts.length > 1, budget);
    return first.candidate();
  }

  /** Chooses the columns at a point, and returns that point's part in them. */
  private LossEvaluation narrowAt(Point point) {
    columns = WorkingColumns.at(point, sum);
    iterationsSinceCheck = 0;
    rebuild();
    LossEvaluation whole = point.evaluation();
    return new LossEvaluation(
        Vectors.gather(whole.x(), indices),
        Vectors.gather(whole.gradient(), indices),
        whole.sums());
  }

  @Override
  public void rebuild() {
    LinearSum narrow = sum.onColumns(columns.columns());
    indices = columns.indices();
    inner = new OrdinaryNewton(narrow, new BlockCurvature(narrow), options, rule);
  }

  private OrdinaryNewton inner() {
    return Objects.requireNonNull(inner);
  }

  private double[] widened(double[] narrow) {
    double[] x = new double[sum.layout().dimension()];
    Vectors.scatter(narrow, indices, x);
    return x;
  }

  @Override
  public double leastPasses() {
    return checkDue() ? 3 : inner().leastPasses();
  }

  private boolean checkDue() {
    return !columns.all()
        && (iterationsSinceCheck >= INTERVAL || (iterationsSinceCheck > 0 && solved()));
  }

  private boolean solved() {
    return inner().verdict(rule, inner().current().candidate()).isPresent();
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    if (checkDue()) {
      return Optional.of(check(solved(), budget));
    }
    Optional<Candidate> next = inner().advance(budget);
    if (next.isPresent()) {
      iterationsSinceCheck++;
      return next.map(point -> new Candidate(widened(point.x()), point.objective()));
    }
    // These columns can do no more, which ends the fit unless others can.
    boolean unchecked = iterationsSinceCheck > 0 && !columns.all() && budget.exhausted().isEmpty();
    return unchecked && budget.allows(3) ? Optional.of(check(true, budget)) : Optional.empty();
  }

  /** Reads all columns; then proves the point if its own columns are done, or lets others join. */
  private Candidate check(boolean done, Budget budget) {
    OrdinaryNewton earlier = inner();
    iterationsSinceCheck = 0;
    Point point = sum.point(widened(earlier.current().x()));
    if (done) {
      dual.prove(earlier.certificate().witness().map(x -> sum.point(widened(x))).orElse(point));
    }
    dual.observe(point);
    if (verdict(rule, point.candidate()).isEmpty() && leftOut(point) > (done ? 0 : LEFT_OUT)) {
      LossEvaluation narrow = narrowAt(point);
      inner().takeOver(earlier, narrow, budget);
    }
    return point.candidate();
  }

  /** The share of the columns left out in the gain of a step under a diagonal metric. */
  private double leftOut(Point point) {
    ElasticNet net = sum.coordinates().net();
    double[] variances = sum.scales().variances();
    double[] gains = new double[net.dimension()];
    for (int j = 0; j < gains.length; j++) {
      double x = point.x()[j];
      double slope = point.gradient()[j];
      double rest = slope + net.l1()[j] * Math.signum(x == 0 ? -slope : x);
      gains[j] = net.movable(j, x, slope) ? rest * rest / variances[j % variances.length] : 0;
    }
    double all = Arrays.stream(gains).sum();
    Vectors.scatter(new double[indices.length], indices, gains);
    return Arrays.stream(gains).sum() / all;
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    if (columns.all()) {
      inner().conclude(budget);
    } else if (budget.passesLeft() >= 2) {
      dual.prove(sum.point(widened(inner().current().x())));
    }
    return Optional.empty();
  }

  @Override
  public double gap(double objective) {
    double own = dual.gap(objective);
    return columns.all() ? Math.min(own, inner().gap(objective)) : own;
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule by, Candidate point) {
    boolean proven = gap(point.objective()) <= inner().certificate().allowedGap(point.objective());
    return proven ? Optional.of(StopReason.GAP) : Optional.empty();
  }
}
