package rpdg.job.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import rpdg.spark.storage.Storage;

/** Spark for one command. A session takes seconds to start, and text inputs need only a context. */
public final class SparkHandle {
  private static final String PIECE_BYTES = "spark.sql.files.maxPartitionBytes";

  private final SparkContext context;
  private final Supplier<SparkSession> starter;
  private final Map<List<Object>, PlannedTable> planned = new HashMap<>();
  private @Nullable SparkSession session;

  /** Calls {@code starter} when a session is first needed. */
  public SparkHandle(SparkContext context, Supplier<SparkSession> starter) {
    this.context = context;
    this.starter = starter;
  }

  public static SparkHandle of(SparkSession session) {
    SparkHandle handle = new SparkHandle(session.sparkContext(), () -> session);
    handle.session = session;
    return handle;
  }

  public JavaSparkContext context() {
    return JavaSparkContext.fromSparkContext(context);
  }

  public SparkSession session() {
    if (session == null) {
      session = starter.get();
    }
    return session;
  }

  public Storage storage() {
    return new Storage(context.hadoopConfiguration());
  }

  /**
   * Opens a source the first time that the command asks for it, so all its steps see the same rows.
   */
  PlannedTable once(List<Object> source, Supplier<PlannedTable> opener) {
    return planned.computeIfAbsent(source, unused -> opener.get());
  }

  Optional<PlannedTable> opened(List<Object> source) {
    return Optional.ofNullable(planned.get(source));
  }

  /** Frees the rows that were kept of those sources, when the command has ended. */
  public void release() {
    planned.values().forEach(PlannedTable::unpersist);
    planned.clear();
  }

  /** The most that one task should read of a file. */
  public long pieceBytes() {
    return session == null
        ? context.getConf().getSizeAsBytes(PIECE_BYTES, "128m")
        : session.sessionState().conf().filesMaxPartitionBytes();
  }
}
