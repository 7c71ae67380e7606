package rpdg.linear.paper;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.linear.metric.ErrorEstimate;
import rpdg.linear.model.Certificate;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Point;
import rpdg.linear.model.Starts;
import rpdg.solver.Budget;
import rpdg.solver.Candidate;
import rpdg.solver.Monitor;
import rpdg.solver.PaperOptions;
import rpdg.solver.Schedule;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StoppingRule;
import rpdg.solver.paper.Smoothness;

/**
 * Fits a linear model by one run of a printed rule. The run is only watched: a stage ends with a
 * check of its points against the unperturbed, unsmoothed problem, which never moves an iterate.
 *
 * <p>Section 4 needs the distance to the optimum and the objective there, and gets guesses. If a
 * run is spent short of the tolerance for that reason, another starts from its result.
 */
public final class PaperSchedule implements Schedule {
  private final LinearSum sum;
  private final SolverOptions options;
  private final StoppingRule rule;
  private final Monitor monitor;
  private final Formulation f;
  private final Certificate certificate;

  /** The point of the last check. */
  private @Nullable Point checked;

  private @Nullable PlannedRun run;

  /** The run's iterations at the last check. */
  private long checkedAt;

  public PaperSchedule(LinearSum sum, SolverOptions options, StoppingRule rule, Monitor monitor) {
    this.sum = sum;
    this.options = options;
    this.rule = rule;
    this.monitor = monitor;
    this.f = new Formulation(sum, options);
    this.certificate = new Certificate(sum);
  }

  @Override
  public Candidate start(double @Nullable [] resumed, Budget budget) {
    Point point = sum.firstFinite(Starts.of(sum.coordinates(), resumed));
    certificate.observe(point);
    return assess(point, Double.POSITIVE_INFINITY, budget);
  }

  @Override
  public Optional<Candidate> advance(Budget budget) {
    Point point = Objects.requireNonNull(checked);
    if (run == null) {
      if (!budget.allows(SpectralNorms.passes(sum.shape().stride()) + 1)) {
        return Optional.empty();
      }
      run = plan(f.measure(), point, 1);
    } else if (checkedAt > 0 && checkedAt == run.iterations() && run.spent(point.anchor())) {
      if (point.objective() >= run.startObjective() * (1 - Candidate.NOISE) || !budget.allows(1)) {
        return Optional.empty();
      }
      monitor.note("That run can come no nearer, so another starts from its result.");
      run = plan(run.unit(), point, run.number() + 1);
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
    return certificate.gap(objective);
  }

  @Override
  public boolean endsOnLatest() {
    return options.paper().iterate() != PaperOptions.Iterate.BEST;
  }

  private PlannedRun plan(Smoothness unit, Point point, int number) {
    Point start = f.smooth(point.objective()) ? sum.point(point.x()) : point;
    checkedAt = 0;
    return announce(new PlannedRun(f, unit, start, point.objective(), number, options.seed()));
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
    return (endsOnLatest() ? 1 : 2) + (certificate.exists() ? 1 : 0);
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
    points.forEach(certificate::observe);
    planned.checked();
    checkedAt = planned.iterations();
    Point best = Collections.min(points, Comparator.comparingDouble(Point::objective));
    return assess(best, Objects.requireNonNull(checked).objective(), budget);
  }

  /** Spends passes on a proof that would at least halve the gap, and estimates the error. */
  private Candidate assess(Point point, double before, Budget budget) {
    checked = point;
    double allowed = rule.allowed(point.objective());
    double gap = gap(point.objective());
    if (gap > allowed
        && certificate.expectedGap(point) < (gap + allowed) / 2
        && budget.passesLeft() >= 1) {
      certificate.prove(point);
    }
    return point
        .candidate()
        .withEstimate(ErrorEstimate.SAFETY * Math.abs(before - point.objective()));
  }

  @Override
  public void save(State state) {
    Objects.requireNonNull(checked).save(state, "checked");
    state.put("checked.iterations", (double) checkedAt);
    certificate.save(state);
    if (run != null) {
      run.save(state);
    }
  }

  @Override
  public void restore(State state) {
    checked = Point.restore(state, "checked", sum.penalty());
    checkedAt = (long) state.number("checked.iterations");
    certificate.restore(state);
    run =
        PlannedRun.restore(state, f, sum.penalty(), options.seed())
            .map(this::announce)
            .orElse(null);
  }
}
