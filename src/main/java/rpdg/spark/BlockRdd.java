package rpdg.spark;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.RDD;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.Block;
import scala.collection.Iterator;

/**
 * The cached partitions, one array of blocks each. Spark serialises an RDD's whole lineage for
 * every job, which for a DataFrame costs more than a sampled step. This RDD shows its lineage to
 * the scheduler alone; an executor fetches it from a broadcast only to compute a partition.
 */
final class BlockRdd<P> extends RDD<Block[]> {
  private static final long serialVersionUID = 1;

  /** How a partition is made from those of the parent. */
  interface Assembly<P> extends Serializable {
    int count();

    /** Ascending. */
    int[] sources(int partition);

    /** Takes the elements of each of the partition's sources, which are read when asked for. */
    Block[] make(int partition, IntFunction<List<P>> elements);
  }

  private record Lineage<P>(RDD<P> parent, Partition[] partitions, Assembly<P> assembly)
      implements Serializable {
    List<P> read(int source, TaskContext context) {
      return drain(parent.iterator(partitions[source], context));
    }
  }

  private final transient @Nullable Lineage<P> onDriver;
  private transient @Nullable Lineage<P> fetched;
  private @Nullable Broadcast<byte[]> shipped;

  BlockRdd(RDD<P> parent, Assembly<P> assembly) {
    super(
        parent.context(),
        Scala.<Dependency<?>>list(List.of(new DriverOnlyDependency<>(parent))),
        Scala.anyTag());
    this.onDriver = new Lineage<>(parent, parent.partitions(), assembly);
    ship();
  }

  /** Broadcasts the lineage as it is now. Call it again when an ancestor's caching has changed. */
  void ship() {
    unship();
    ByteBuffer buffer =
        SparkEnv.get().closureSerializer().newInstance().serialize(onDriver, Scala.anyTag());
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    shipped = JavaSparkContext.fromSparkContext(context()).broadcast(bytes);
  }

  void unship() {
    if (shipped != null) {
      shipped.destroy(false);
      shipped = null;
    }
  }

  @Override
  public Partition[] getPartitions() {
    int count = Objects.requireNonNull(onDriver).assembly.count();
    return IntStream.range(0, count).mapToObj(BlockPartition::new).toArray(Partition[]::new);
  }

  @Override
  public Iterator<Block[]> compute(Partition partition, TaskContext context) {
    Lineage<P> lineage = fetched == null ? fetch() : fetched;
    TaskSources<P> sources =
        TaskSources.of(context, id(), () -> source -> lineage.read(source, context));
    sources.keepOnly(lineage.assembly.sources(partition.index()));
    return Scala.single(lineage.assembly.make(partition.index(), sources::read));
  }

  private Lineage<P> fetch() {
    Lineage<P> lineage =
        SparkEnv.get()
            .closureSerializer()
            .newInstance()
            .deserialize(
                ByteBuffer.wrap(Objects.requireNonNull(shipped).value()),
                Thread.currentThread().getContextClassLoader(),
                Scala.<Lineage<P>>anyTag());
    // In local mode several tasks may use the driver's own instance, and must not share a copy.
    fetched = onDriver == null ? lineage : null;
    return lineage;
  }

  /** In a task: its own partition's blocks, and then those of others, each read when it is due. */
  Stream<Block[]> read(java.util.Iterator<Block[]> own, int[] others) {
    Block[] first = own.next();
    // Spark cannot evict a partition until its iterator has been seen to end.
    own.forEachRemaining(none -> {});
    return IntStream.rangeClosed(0, others.length)
        .mapToObj(i -> i == 0 ? first : read(others[i - 1]));
  }

  private Block[] read(int partition) {
    return drain(iterator(new BlockPartition(partition), TaskContext.get())).get(0);
  }

  private static <T> List<T> drain(Iterator<T> items) {
    List<T> all = new ArrayList<>();
    while (items.hasNext()) {
      all.add(items.next());
    }
    return all;
  }

  private record BlockPartition(int index) implements Partition {}

  /** A dependency that arrives empty on executors. */
  private static final class DriverOnlyDependency<P> extends NarrowDependency<P> {
    private static final long serialVersionUID = 1;
    private final transient RDD<P> parent;

    DriverOnlyDependency(RDD<P> parent) {
      super(null);
      this.parent = parent;
    }

    @Override
    public RDD<P> rdd() {
      return parent;
    }

    /**
     * Spark asks only to place a task beside its first source. Tasks that met there would share an
     * executor in every later pass, while others idle; and most of their sources are elsewhere.
     */
    @Override
    public scala.collection.immutable.List<Object> getParents(int partition) {
      return Scala.list(List.of());
    }
  }
}
