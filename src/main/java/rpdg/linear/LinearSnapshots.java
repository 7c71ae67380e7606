package rpdg.linear;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import rpdg.data.ColumnStatistics;
import rpdg.data.Partitions;
import rpdg.linalg.Kernels;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.Starts;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.solver.Checkpoint;
import rpdg.solver.Monitor;
import rpdg.solver.Snapshot;
import rpdg.solver.Snapshots;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;

/** Translates between the driver's snapshots and the checkpoints that a monitor stores. */
final class LinearSnapshots implements Snapshots {
  /** Raise it with any change to what a schedule saves, or to the steps that follow from that. */
  private static final int SOLVER_REVISION = 7;

  private final LinearSum sum;
  private final Partitions data;
  private final boolean gathered;
  private final Coordinates coordinates;
  private final SolverOptions options;
  private final Monitor monitor;

  LinearSnapshots(
      LinearSum sum, Partitions data, boolean gathered, SolverOptions options, Monitor monitor) {
    this.data = data;
    this.gathered = gathered;
    this.sum = sum;
    this.coordinates = sum.coordinates();
    this.options = options;
    this.monitor = monitor;
  }

  @Override
  public Optional<Snapshot> latest() {
    return monitor.resume(this::identity).map(this::toSnapshot);
  }

  @Override
  public void offer(int stage, boolean last, Supplier<Snapshot> snapshot) {
    monitor.checkpoint(stage, last, () -> toCheckpoint(snapshot.get()));
  }

  private Map<String, String> identity(int format) {
    Map<String, String> identity = Identity.of(coordinates, options);
    return format == 1 ? new FormatOne(coordinates).identity(identity) : identity;
  }

  /** Each key completes the phrase "it was made with another". */
  private Map<String, String> revision() {
    ColumnStatistics columns = coordinates.columns();
    long[] rows =
        Stream.of(columns.totals().parts()).mapToLong(part -> part.fingerprint(true)).toArray();
    Map<String, String> revision = new LinkedHashMap<>();
    revision.put("release of the solver", String.valueOf(SOLVER_REVISION));
    revision.put("kind of processor", Kernels.BEST.name());
    revision.put("number of cores", String.valueOf(data.cores()));
    revision.put("partitioning", data.count() + " in " + sum.count());
    revision.put(
        "order of the data", Arrays.hashCode(rows) + " " + Arrays.hashCode(columns.columns()));
    revision.put("size of driver", gathered ? "gathers the rows" : "gathers nothing");
    List<ParameterBlock> smooths = coordinates.model().penalty().estimated();
    if (!smooths.isEmpty()) {
      revision.put(
          "estimate of the smoothness",
          smooths.stream().map(ParameterBlock::strength).toList().toString());
    }
    return revision;
  }

  private Checkpoint toCheckpoint(Snapshot snapshot) {
    return new Checkpoint(
        Checkpoint.FORMAT,
        identity(Checkpoint.FORMAT),
        new Checkpoint.Core(coordinates.uncentred().toModel(snapshot.best()), snapshot.trace()),
        revision(),
        Objects.requireNonNull(snapshot.state()).entries());
  }

  private Snapshot toSnapshot(Checkpoint stored) {
    State state = new State(stored.state());
    Checkpoint.Core core =
        stored.core() != null ? stored.core() : new FormatOne(coordinates).core(state);
    Optional<String> change =
        revision().entrySet().stream()
            .filter(now -> !now.getValue().equals(stored.revision().get(now.getKey())))
            .map(Map.Entry::getKey)
            .findFirst();
    change.ifPresent(
        what ->
            monitor.note(
                "The checkpoint was made with another "
                    + what
                    + ", so the fit continues from its coefficients: to the same optimum, but not"
                    + " to the same bits."));
    double[] best = Starts.from(coordinates.uncentred(), core.coefficients());
    return new Snapshot(best, core.trace(), change.isPresent() ? null : state);
  }
}
