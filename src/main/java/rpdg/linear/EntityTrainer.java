package rpdg.linear;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.data.ColumnStatistics;
import rpdg.data.entity.EntityLayout;
import rpdg.data.entity.NormalEquations;
import rpdg.data.entity.RowChunk;
import rpdg.data.entity.Shards;
import rpdg.linalg.Kernels;
import rpdg.linear.entity.EntityData;
import rpdg.linear.entity.EntityOptimum;
import rpdg.linear.entity.EntitySchedule;
import rpdg.linear.entity.EntityStart;
import rpdg.linear.entity.FittedEffects;
import rpdg.linear.entity.HeadModel;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;
import rpdg.problem.entity.EffectStore;
import rpdg.problem.entity.EffectTable;
import rpdg.problem.entity.EntitySpec;
import rpdg.problem.loss.Loss;
import rpdg.problem.penalty.PenaltyForm;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Checkpoint;
import rpdg.solver.Driver;
import rpdg.solver.Monitor;
import rpdg.solver.Outcome;
import rpdg.solver.Snapshot;
import rpdg.solver.Snapshots;
import rpdg.solver.SolverOptions;
import rpdg.solver.State;
import rpdg.solver.StoppingRule;
import rpdg.solver.Work;

/** Fits models with random or absorbed effects to chunks of rows, wherever those are held. */
public final class EntityTrainer implements AutoCloseable {
  /**
   * The driver factorises a matrix of the features, and each of them takes a system in the tail.
   */
  private static final int MOST_FEATURES = 2048;

  /** The copies of the features' columns in the tail that the driver holds at once. */
  private static final int COPIES = 6;

  /** Raise it with any change to what the schedule saves, or to the steps that follow from that. */
  private static final int REVISION = 2;

  private final Shards<RowChunk> chunks;
  private final EntityRows rows;
  private final BiFunction<Shards<EffectTable>, Long, EffectStore> keep;
  private final Map<Coefficients, EntityOptimum> optima = new HashMap<>();
  private @Nullable EntityData data;

  /**
   * What the read of the rows found.
   *
   * @param local the term by whose entities the chunks are divided, or -1
   * @param fingerprints of the chunks
   * @param start the effects that an earlier model holds, by the names of their term's effects
   */
  public record EntityRows(
      ColumnStatistics table,
      List<EntitySpec> terms,
      int local,
      long[] fingerprints,
      Map<List<String>, EffectTable> start) {}

  /** Takes over the chunks. The last argument keeps so many entities' effects on the executors. */
  public EntityTrainer(
      Shards<RowChunk> chunks,
      EntityRows rows,
      BiFunction<Shards<EffectTable>, Long, EffectStore> keep) {
    this.chunks = chunks;
    this.rows = rows;
    this.keep = keep;
  }

  public LinearFit fit(ModelSpec model, SolverOptions options, Monitor monitor) {
    EntityData prepared = prepared(model, options);
    HeadModel head = new HeadModel(rows.table, model, prepared);
    EntityOptimum earlier = optima.get(model.start());
    EntityStart start =
        earlier != null
            ? earlier.asStart()
            : rows.start.isEmpty() ? null : EntityStart.of(prepared, rows.start);
    Work work = monitor.work();
    try (EntitySchedule schedule =
        new EntitySchedule(prepared, head, options.tolerance(), work, start)) {
      StoppingRule rule = new StoppingRule(options.tolerance(), 0, 0, 0);
      Outcome outcome =
          new Driver(
                  rule,
                  work,
                  options.maxPasses(),
                  monitor,
                  new EntitySnapshots(head, options, monitor))
              .minimise(schedule)
              .outcome();
      FittedEffects effects = new FittedEffects(schedule.point(), schedule.result(), keep);
      Coefficients coefficients = effects.coefficients();
      optima.put(coefficients, schedule.result());
      return new LinearFit(coefficients, outcome, effects.findings(outcome.stopReason()))
          .with(new EntityFit(effects.stores, effects.spreads, effects.figures(), List.of()));
    }
  }

  /** The rows as the fits read them. There are none before the first fit. */
  public EntityData data() {
    return Objects.requireNonNull(data);
  }

  /** That of one of this trainer's fits. */
  public EntityOptimum optimum(LinearFit fit) {
    return Objects.requireNonNull(optima.get(fit.coefficients()));
  }

  /** The least {@code l1} of the model's penalty at which every penalised coefficient is 0. */
  public double zeroingL1(ModelSpec model, SolverOptions options, Monitor monitor) {
    PenaltySpec given = model.penalty();
    // So strong a lasso holds them all there.
    double strong = 1e100;
    PenaltySpec penalty =
        new PenaltySpec(strong, 0, given.scaling(), given.factors(), null)
            .withBlocks(given.blocks());
    LinearFit fit =
        fit(
            new ModelSpec(model.family(), model.intercept(), penalty, model.bounds(), null),
            options,
            monitor);
    return strong * optimum(fit).l1Share(data()) * (1 + 1e-6);
  }

  private EntityData prepared(ModelSpec model, SolverOptions options) {
    Loss loss = requireSupported(model, options);
    if (data == null) {
      try (chunks) {
        data =
            EntityData.of(
                chunks,
                rows.terms,
                rows.local,
                rows.table,
                loss,
                model.intercept() && model.bounds().interceptsFree());
      }
      requireSound(data, loss);
    }
    return data;
  }

  private Loss requireSupported(ModelSpec model, SolverOptions options) {
    Loss loss =
        model
            .family()
            .loss()
            .filter(own -> own.glm().isPresent() && own.convex() && !own.positiveMargins())
            .orElse(null);
    if (loss == null) {
      throw refusal(
          "need least squares, two classes, or a generalised linear family whose link is convex for any margin, such as the log link");
    } else if (options.schedule() == SolverOptions.ScheduleKind.PAPER
        || !model.penalty().form().equals(PenaltyForm.ELASTIC_NET)) {
      throw refusal("go neither with the paper's schedule nor with a group lasso");

    } else if (rows.terms.get(0).absorbed() && !model.intercept()) {
      throw new BadInputException("Absorbed effects hold an intercept, so it cannot be left out.");
    } else if (rows.table.columns().length > MOST_FEATURES) {
      throw refusal(
          String.format(
              Locale.ROOT,
              "allow at most %,d other features, and this model has %,d. Make a column of many levels an effect too",
              MOST_FEATURES,
              rows.table.columns().length));
    }
    return loss;
  }

  private static void requireSound(EntityData data, Loss loss) {
    EntityLayout layout = data.layout();
    long needed = COPIES * NormalEquations.bytes(layout);
    if (data.totals().rows() == 0) {
      throw new BadInputException(
          "The absorbed effects leave no rows to fit: each entity has one row, or labels that are all 0 or all 1.");
    } else if (needed > Runtime.getRuntime().maxMemory()) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The %,d effects beside those of the largest term, with %,d features, need %,d MB on the driver. Raise --driver-memory (spark.driver.memory), or use fewer features.",
              layout.tail(),
              layout.head() - 1,
              needed >> 20));
    }
    for (int k = 0; data.random() && k < layout.effects().size(); k++) {
      String name = "'" + layout.terms().get(layout.effects().get(k).term()).name() + "'";
      if (data.entities(k) < 2) {
        throw new BadInputException(
            "All rows have the same " + name + ", so its effects have no variance to estimate.");
      } else if (data.entities(k) == data.totals().rows()
          && !loss.glm().orElseThrow().distribution().unitDispersion()) {
        throw new BadInputException(
            "Each row has its own " + name + ", so its effects cannot be told from the noise.");
      }
    }
  }

  private static BadInputException refusal(String rule) {
    return new BadInputException("Random and absorbed effects " + rule + ".");
  }

  @Override
  public void close() {
    chunks.close();
    if (data != null) {
      data.blocks().close();
    }
  }

  /** Translates between the driver's snapshots and the checkpoints that a monitor stores. */
  private final class EntitySnapshots implements Snapshots {
    private final HeadModel head;
    private final Monitor monitor;
    private final Map<String, String> identity;
    private final Map<String, String> revision;

    EntitySnapshots(HeadModel head, SolverOptions options, Monitor monitor) {
      this.head = head;
      this.monitor = monitor;
      identity = Identity.of(head.coordinates(), options);
      String hash = Long.toHexString(Arrays.stream(rows.fingerprints).sum());
      rows.terms.forEach(
          term ->
              identity.merge(
                  "features",
                  ", " + term.role().name().toLowerCase(Locale.ROOT) + " " + term.effects(),
                  String::concat));
      identity.merge("data", ", entities' hash " + hash, String::concat);
      long[] order =
          Stream.of(rows.table.totals().parts())
              .mapToLong(part -> part.fingerprint(true))
              .toArray();
      revision =
          Map.of(
              "solver",
              REVISION + " " + Kernels.BEST.name(),
              "rows",
              Arrays.hashCode(order) + " " + Arrays.hashCode(rows.fingerprints));
    }

    @Override
    public Optional<Snapshot> latest() {
      return monitor.resume(format -> identity).map(this::toSnapshot);
    }

    private Snapshot toSnapshot(Checkpoint stored) {
      Checkpoint.Core core = Objects.requireNonNull(stored.core());
      boolean same = revision.equals(stored.revision());
      if (!same) {
        monitor.note(
            "The checkpoint was made with another release, processor or order of the rows, so the fit continues from its coefficients: to the same optimum, but not to the same bits.");
      }
      return new Snapshot(
          head.fromModel(core.coefficients()),
          core.trace(),
          same ? new State(stored.state()) : null);
    }

    @Override
    public void offer(int stage, boolean last, Supplier<Snapshot> snapshot) {
      monitor.checkpoint(
          stage,
          last,
          () -> {
            Snapshot taken = snapshot.get();
            Checkpoint.Core core = new Checkpoint.Core(head.toModel(taken.best()), taken.trace());
            return new Checkpoint(
                Checkpoint.FORMAT,
                identity,
                core,
                revision,
                Objects.requireNonNull(taken.state()).entries());
          });
    }
  }
}
