package rpdg.linear.paper;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import rpdg.linear.model.Anchor;
import rpdg.linear.model.LinearSum;
import rpdg.problem.BadInputException;
import rpdg.solver.Minimum;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Progress;
import rpdg.solver.Snapshot;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StopReason;
import rpdg.solver.Trace;
import rpdg.solver.paper.Smoothness;

/**
 * Fits a linear model by one run of a printed rule. The run is only watched: every so often its
 * points are judged, and monitors see each such check as a stage.
 *
 * <p>Section 4 needs the distance to the optimum and the objective there, and gets guesses. If a
 * run is spent short of the tolerance for that reason, another starts from its result.
 */
public final class PaperSchedule {
  /** A run that gains less than this share of the objective has gained rounding alone. */
  private static final double NOISE = 1e-13;

  private final LinearSum sum;
  private final SolverOptions options;
  private final Monitor monitor;
  private final Map<String, String> identity;
  private final Formulation f;
  private final Referee referee;
  private final Trace trace = new Trace();

  private int stage;
  private long sampledSteps;
  private boolean resumed;

  private PaperSchedule(
      LinearSum sum, SolverOptions options, Monitor monitor, Map<String, String> identity) {
    this.sum = sum;
    this.options = options;
    this.monitor = monitor;
    this.identity = identity;
    this.f = new Formulation(sum, options);
    this.referee = new Referee(sum, options);
  }

  /**
   * Minimises the sum's loss plus its regulariser.
   *
   * @param identity what a checkpoint must match
   */
  public static Minimum minimise(
      LinearSum sum,
      SolverOptions options,
      Monitor monitor,
      Map<String, String> identity,
      double[] start) {
    PaperSchedule schedule = new PaperSchedule(sum, options, monitor, identity);
    Optional<Snapshot> saved = monitor.resume(identity);
    return saved.isPresent()
        ? schedule.resume(new State(saved.get().state()))
        : schedule.begin(start);
  }

  private Minimum begin(double[] start) {
    Anchor point = referee.anchor(start);
    if (!Double.isFinite(referee.objective(point))) {
      throw new BadInputException("The loss overflows at the starting point");
    }
    Optional<StopReason> stop = referee.verdict(point, referee.objective(point));
    record(point);
    if (stop.isPresent() || !referee.affordable(SpectralNorms.passes(sum.shape().stride()) + 1)) {
      return finish(point, stop.orElse(StopReason.MAX_PASSES));
    }
    return run(leg(f.measure(), point, 1), point);
  }

  private Leg leg(Smoothness unit, Anchor point, int number) {
    double objective = referee.objective(point);
    Anchor start = f.smooth(objective) ? referee.anchor(point.x()) : point;
    return announce(new Leg(f, unit, start, objective, number, options.seed()));
  }

  private Leg announce(Leg leg) {
    String smoothing =
        sum.family()
            .kinked()
            .map(
                loss ->
                    String.format(Locale.ROOT, ", with the loss smoothed by %.4g", loss.width()))
            .orElse("");
    monitor.note(
        leg.plan().describe() + smoothing + ". The fit ends as soon as it meets the tolerance.");
    return leg;
  }

  private Minimum run(Leg first, Anchor checked) {
    Leg leg = first;
    Anchor point = checked;
    while (true) {
      long before = leg.run().iterations();
      Optional<StopReason> interrupted = advance(leg, point);
      if (interrupted.isPresent() && leg.run().iterations() == before && !resumed) {
        return finish(point, interrupted.get());
      }
      if (!referee.affordable(referee.passesToJudge())) {
        return finish(point, StopReason.MAX_PASSES);
      }
      double earlier = referee.objective(point);
      point = referee.choose(leg.run());
      stage++;
      Optional<StopReason> stop = referee.verdict(point, earlier).or(() -> interrupted);
      record(point);
      if (stop.isPresent()) {
        return finish(point, stop.get());
      }
      leg.checked();
      if (leg.spent(point)) {
        if (referee.objective(point) >= leg.startObjective() * (1 - NOISE)) {
          return finish(point, StopReason.STALLED);
        }
        if (!referee.affordable(1)) {
          return finish(point, StopReason.MAX_PASSES);
        }
        monitor.note("That run can come no nearer, so another starts from its result.");
        leg = leg(leg.unit(), point, leg.number() + 1);
      }
      checkpoint(leg, point, false);
    }
  }

  /**
   * Iterates up to the next check, unless passes or time run out. The state is then saved before
   * the last check, so that a resumed fit is judged at the same iterations as an unbroken one.
   */
  private Optional<StopReason> advance(Leg leg, Anchor point) {
    double step = IntStream.range(0, sum.count()).mapToDouble(sum::share).max().orElseThrow();
    while (!leg.checkDue()) {
      long t = leg.run().iterations();
      boolean poor = !referee.affordable(step + referee.passesToJudge());
      if (poor || (t % sum.count() == 0 && monitor.outOfTime())) {
        checkpoint(leg, point, true);
        return Optional.of(poor ? StopReason.MAX_PASSES : StopReason.TIME_BUDGET);
      }
      leg.run().step();
      // The first iteration uses the start's gradient.
      sampledSteps += t > 0 && options.method() == SolverOptions.Method.RPDG ? 1 : 0;
    }
    return Optional.empty();
  }

  private void record(Anchor point) {
    monitor.progress(row(point));
  }

  private Progress row(Anchor point) {
    return trace.record(
        stage,
        sum.passes(),
        sum.jobs(),
        sampledSteps,
        referee.objective(point),
        referee.gap(point));
  }

  private Minimum finish(Anchor latest, StopReason reason) {
    Anchor point = reason.converged() ? latest : referee.salvage(latest);
    row(point);
    return new Minimum(point.x(), new Outcome(reason, trace.rows(), resumed));
  }

  private void checkpoint(Leg leg, Anchor point, boolean last) {
    monitor.checkpoint(stage, last, () -> new Snapshot(identity, save(leg, point)));
  }

  private Map<String, double[]> save(Leg leg, Anchor point) {
    State state = new State(new LinkedHashMap<>());
    state.put("paper", stage, (double) sampledSteps, sum.passes(), (double) sum.jobs());
    Leg.save(point, "checked", state);
    leg.save(state);
    referee.save(state);
    trace.save(state);
    return state.entries();
  }

  private Minimum resume(State state) {
    double[] numbers = state.array("paper");
    resumed = true;
    stage = (int) numbers[0];
    sampledSteps = (long) numbers[1];
    sum.restoreCounts(numbers[2], (long) numbers[3]);
    referee.restore(state);
    trace.restore(state);
    return run(announce(Leg.restore(state, f, options.seed())), Leg.anchor("checked", state));
  }
}
