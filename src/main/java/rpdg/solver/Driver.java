package rpdg.solver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The loop that every fit runs in. It owns the budget, the trace, the checkpoints, the best point
 * and the verdict; a {@link Schedule} only supplies the next point and the evidence about it.
 */
public final class Driver {
  private final StoppingRule rule;
  private final Budget budget;
  private final Monitor monitor;
  private final Snapshots snapshots;
  private final List<Progress> trace = new ArrayList<>();

  /** Only reports and the monitor's time budget may depend on the clock. */
  private final long startNanos = System.nanoTime();

  private double earlierSeconds;
  private int stage;

  public Driver(
      StoppingRule rule, Work work, double maxPasses, Monitor monitor, Snapshots snapshots) {
    this.rule = rule;
    this.budget = new Budget(work, maxPasses, monitor);
    this.monitor = monitor;
    this.snapshots = snapshots;
  }

  /** Runs a schedule from its start, or from where an earlier run stopped. Call it once. */
  public Minimum minimise(Schedule schedule) {
    Optional<Snapshot> saved = snapshots.latest();
    Candidate best = saved.isPresent() ? resume(schedule, saved.get()) : begin(schedule, null);
    Optional<StopReason> verdict = verdict(schedule, best);
    while (verdict.isEmpty()) {
      Optional<Candidate> next = Optional.empty();
      if (budget.allows(schedule.leastPasses()) && budget.hasTime()) {
        offerSnapshot(schedule, best, false);
        next = advance(schedule);
      }
      if (next.isEmpty()) {
        break;
      }
      best = accept(schedule, best, next.get());
      verdict = verdict(schedule, best);
    }

    StopReason otherwise = budget.exhausted().orElse(StopReason.STALLED);
    if (verdict.isEmpty()) {
      if (budget.exhausted().isPresent()) {
        offerSnapshot(schedule, best, true);
      }
      Optional<Candidate> last = schedule.conclude(budget);
      best = last.isPresent() ? accept(schedule, best, last.get()) : best;
    }
    trace.set(trace.size() - 1, progress(schedule, best));
    StopReason reason = verdict(schedule, best).orElse(otherwise);
    return new Minimum(best.x(), new Outcome(reason, List.copyOf(trace), saved.isPresent()));
  }

  private Optional<Candidate> advance(Schedule schedule) {
    try {
      return schedule.advance(budget);
    } catch (Budget.Spent abandoned) {
      return Optional.empty();
    }
  }

  private Candidate begin(Schedule schedule, double @Nullable [] from) {
    Candidate start = schedule.start(from, budget);
    if (schedule.objectiveBeforeStart().isPresent()) {
      double objective = schedule.objectiveBeforeStart().getAsDouble();
      trace.add(new Progress(stage++, 0, 0, 0, 0, objective, schedule.gap(objective)));
      monitor.progress(trace.get(0));
    }
    report(schedule, start);
    return start;
  }

  private Candidate resume(Schedule schedule, Snapshot saved) {
    trace.addAll(saved.trace());
    Progress last = trace.get(trace.size() - 1);
    stage = last.stage();
    earlierSeconds = last.seconds();
    budget.work().restore(last);
    State state = saved.state();
    if (state == null) {
      trace.remove(trace.size() - 1);
      return begin(schedule, saved.best());
    }
    state.restore("schedule", schedule);
    monitor.progress(last);
    return new Candidate(state.array("best.x"), state.number("best.objective"));
  }

  private Candidate accept(Schedule schedule, Candidate best, Candidate next) {
    stage++;
    report(schedule, next);
    return next.improvesOn(best) || schedule.endsOnLatest() ? next : best;
  }

  private Optional<StopReason> verdict(Schedule schedule, Candidate point) {
    return schedule.verdict(rule, point);
  }

  private void report(Schedule schedule, Candidate point) {
    Progress row = progress(schedule, point);
    trace.add(row);
    monitor.progress(row);
  }

  private Progress progress(Schedule schedule, Candidate point) {
    Work work = budget.work();
    double seconds = earlierSeconds + (System.nanoTime() - startNanos) / 1e9;
    double objective = point.objective();
    return new Progress(
        stage,
        work.passes(),
        work.jobs(),
        work.sampledSteps(),
        seconds,
        objective,
        schedule.gap(objective));
  }

  private void offerSnapshot(Schedule schedule, Candidate best, boolean last) {
    snapshots.offer(
        stage,
        last,
        () -> {
          State state = new State(new LinkedHashMap<>());
          state.put("best.x", best.x());
          state.put("best.objective", best.objective());
          state.save("schedule", schedule);
          // A schedule that was interrupted has done work since its last row.
          List<Progress> rows = new ArrayList<>(trace);
          rows.add(rows.remove(rows.size() - 1).after(budget.work()));
          return new Snapshot(best.x(), rows, state);
        });
  }
}
