package rpdg.linear.paper;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linear.certificate.DualBound;
import rpdg.linear.certificate.ErrorEstimate;
import rpdg.linear.exact.VerifiedSchedule;
import rpdg.linear.exact.Verifier;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.problem.Finding;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.PaperOptions;
import rpdg.solver.Saved;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.StoppingRule;
import rpdg.solver.paper.Smoothness;

/**
 * Fits a linear model by one run of a printed rule. The run is only watched: a stage ends with a
 * check of its points against the unperturbed, unsmoothed problem, which never moves an iterate.
 *
 * <p>Section 4 needs the distance to the optimum and the objective there, and gets guesses. If a
 * run is spent short of the tolerance for that reason, another starts from its result.
 */
public final class PaperSchedule implements VerifiedSchedule, State.Rebuilt {
  private final LinearSum sum;
  private final SolverOptions options;
  private final StoppingRule rule;
  private final Monitor monitor;
  private final Formulation f;
  @Saved private final DualBound dual;
  @Saved private final Verifier verifier;

  /** The point of the last check. */
  @Saved private @Nullable Point checked;

  /** Whether that point's estimated error is within tolerance, which has yet to be verified. */
  @Saved private boolean claimed;

  @Saved private PlannedRun.@Nullable Outset outset;
  @Saved private @Nullable PlannedRun run;

  /** The run's iterations at the last check. */
  @Saved private long checkedAt;

  public PaperSchedule(LinearSum sum, SolverOptions options, StoppingRule rule, Monitor monitor) {
    this.sum = sum;
    this.options = options;
    this.rule = rule;
    this.monitor = monitor;
    this.f = new Formulation(sum, options);
    this.dual = new DualBound(sum);
    this.verifier = new Verifier(sum, rule, dual.exists());
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    double[] centred = resumed == null ? null : sum.coordinates().fromUncentred(resumed);
    Point point = sum.firstFinite(Starts.of(sum.coordinates(), centred));
    dual.observe(point);
    return assess(point, Double.POSITIVE_INFINITY, budget);
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    Point point = Objects.requireNonNull(checked);
    if (claimed) {
      Optional<Candidate> optimum = verifier.check(uncentred(point), true, budget);
      claimed = false;
      return optimum.map(any -> uncentred(point));
    }
    if (run == null) {
      if (!budget.allows(SpectralNorms.passes(sum.layout().stride()) + 1)) {
        return Optional.empty();
      }
      run = plan(f.measure(), point, 1);
    } else if (checkedAt > 0 && checkedAt == run.iterations() && run.spent(point.evaluation())) {
      if (point.objective() >= run.outset().objective() * (1 - Candidate.NOISE)
          || !budget.allows(1)) {
        return Optional.empty();
      }
      monitor.note("That run can come no nearer, so another starts from its result.");
      run = plan(run.outset().unit(), point, run.outset().number() + 1);
    }
    return iterate(run, budget) ? Optional.of(check(run, budget)) : Optional.empty();
  }

  @Override
  public Optional<Candidate> conclude(Budget budget) {
    return run != null && run.iterations() > checkedAt && budget.passesLeft() >= passesToCheck()
        ? Optional.of(check(run, budget))
        : Optional.empty();
  }

  @Override
  public double gap(double objective) {
    return verifier.gap(objective, dual.gap(objective));
  }

  @Override
  public Optional<StopReason> verdict(StoppingRule given, Candidate point) {
    boolean proven = dual.gap(point.objective()) <= given.allowed(point.objective());
    return verifier.verdict(point).or(() -> Optional.of(StopReason.GAP).filter(any -> proven));
  }

  @Override
  public List<Finding> findings(Minimum minimum) {
    return verifier.findings(minimum);
  }

  @Override
  public boolean endsOnLatest() {
    return options.paper().iterate() != PaperOptions.Iterate.BEST;
  }

  private PlannedRun plan(Smoothness unit, Point point, int number) {
    Point start = f.smooth(point.objective()) ? sum.point(point.x()) : point;
    checkedAt = 0;
    outset = new PlannedRun.Outset(unit, start, point.objective(), number);
    return announce(new PlannedRun(f, outset, options.seed()));
  }

  private PlannedRun announce(PlannedRun planned) {
    String smoothing =
        sum.family()
            .kinked()
            .map(
                loss ->
                    String.format(Locale.ROOT, ", with the loss smoothed by %.4g", loss.width()))
            .orElse("");
    monitor.note(
        planned.plan().describe()
            + smoothing
            + ". The fit ends as soon as it meets the tolerance.");
    return planned;
  }

  /** Iterates up to the next check; returns false if passes or time ran out first. */
  private boolean iterate(PlannedRun planned, Budget budget) {
    double step = IntStream.range(0, sum.count()).mapToDouble(sum::share).max().orElseThrow();
    while (!planned.checkDue()) {
      if (!budget.allows(step + passesToCheck())
          || (planned.iterations() % sum.count() == 0 && !budget.hasTime())) {
        return false;
      }
      planned.run().step();
    }
    return true;
  }

  private int passesToCheck() {
    return (endsOnLatest() ? 1 : 2) + (dual.exists() ? 1 : 0);
  }

  /** Reads the data at the point or points that the user wants, and assesses the best. */
  private Candidate check(PlannedRun planned, Budget budget) {
    List<double[]> wanted =
        switch (options.paper().iterate()) {
          case BEST -> List.of(planned.run().last(), planned.run().mean());
          case LAST -> List.of(planned.run().last());
          case MEAN -> List.of(planned.run().mean());
        };
    List<Point> points = wanted.stream().map(sum::point).toList();
    points.forEach(dual::observe);
    planned.checked();
    checkedAt = planned.iterations();
    Point best = Collections.min(points, Comparator.comparingDouble(Point::objective));
    return assess(best, Objects.requireNonNull(checked).objective(), budget);
  }

  /** Spends passes on a proof that would at least halve the gap, and estimates the error. */
  private Candidate assess(Point point, double before, Budget budget) {
    checked = point;
    double allowed = rule.allowed(point.objective());
    double gap = dual.gap(point.objective());
    if (gap > allowed
        && dual.expectedGap(point) < (gap + allowed) / 2
        && budget.passesLeft() >= 1) {
      dual.prove(point);
    }
    Candidate candidate = uncentred(point);
    if (verdict(rule, candidate).isEmpty()) {
      verifier.testSeparation(candidate, budget);
      verifier.testExactFit(candidate, budget);
    }
    double estimate = ErrorEstimate.SAFETY * Math.abs(before - point.objective());
    claimed =
        !dual.exists()
            && estimate <= allowed
            && !verifier.refutes(candidate)
            && verifier.canCheck();
    return candidate;
  }

  private Candidate uncentred(Point point) {
    return new Candidate(sum.coordinates().toUncentred(point.x()), point.objective());
  }

  @Override
  public void rebuild() {
    if (outset != null) {
      f.smooth(outset.objective());
      run = announce(new PlannedRun(f, outset, options.seed()));
    }
  }
}
