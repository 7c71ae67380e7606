package rpdg.job.input.text;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.Generator;
import rpdg.job.input.InputRow;
import rpdg.job.input.RowCache;
import rpdg.job.input.SerializedValue;
import rpdg.job.input.SparkHandle;
import rpdg.job.input.Survey;
import rpdg.job.input.Table;
import rpdg.spark.Locality;

/** Files of lines as an RDD. Large files are cut into pieces, and small ones share a partition. */
abstract class TextTable implements Table {
  private static final long LEAST_PIECE = 4 << 20;

  /** Opening a file costs about as much as reading this many bytes. */
  private static final long OPENING = 1 << 18;

  /** A file, or a piece of it, and how to read it. */
  record FormattedPiece(Piece piece, RowFormat format) implements Serializable {}

  private final SparkHandle spark;
  private boolean split = true;
  private boolean keep;
  private @Nullable RowCache<?> cache;

  TextTable(SparkHandle spark) {
    this.spark = spark;
  }

  /** The whole files, in order. */
  abstract List<FormattedPiece> files();

  static StructType textColumns(List<String> names) {
    return DataTypes.createStructType(
        names.stream()
            .map(name -> DataTypes.createStructField(name, DataTypes.StringType, true))
            .toList());
  }

  @Override
  public void stopSplitting() {
    split = false;
    release();
  }

  @Override
  public void keepRows() {
    keep = true;
  }

  @Override
  public void release() {
    if (cache != null) {
      cache.release();
      cache = null;
    }
  }

  @Override
  public <S extends Survey> JavaRDD<SerializedValue<S>> survey(
      BitSet needed, Broadcast<SerializedValue<S>> empty) {
    if (!keep || cache != null) {
      return Table.super.survey(needed, empty);
    }
    RowCache<S> filled = new RowCache<>(parsed(), columns().size(), needed, empty);
    cache = filled;
    return filled.surveys();
  }

  @Override
  public JavaRDD<InputRow> rows(BitSet needed) {
    return cache != null && cache.covers(needed) ? cache.rows() : parsed();
  }

  private JavaRDD<InputRow> parsed() {
    List<FormattedPiece[]> partitions = partitions();
    List<List<String>> hosts =
        EachFile.map(partitions, pieces -> pieces[0].piece().hosts(spark.storage()));
    // Spark drops a broadcast that the driver no longer refers to, and the pieces are only bytes.
    Broadcast<?> keptAlive = files().get(0).piece().file().hadoop();
    return Locality.parallelize(
            spark.context().sc(), partitions.stream().map(SerializedValue::new).toList(), hosts)
        .flatMap(
            serialized -> {
              Objects.requireNonNull(keptAlive);
              return List.of(serialized.copy()).iterator();
            })
        .flatMap(TextTable::read);
  }

  private List<FormattedPiece[]> partitions() {
    long total = files().stream().mapToLong(part -> part.piece().file().length() + OPENING).sum();
    long cores = spark.context().defaultParallelism();
    long greatest = spark.pieceBytes();
    // Whole rounds of tasks, so that no core idles through the last.
    long rounds = (total / cores) / greatest + 1;
    long target = Math.min(greatest, Math.max(LEAST_PIECE, total / (cores * rounds) + 1));
    List<FormattedPiece[]> partitions = new ArrayList<>();
    List<FormattedPiece> open = new ArrayList<>();
    long filled = 0;
    for (FormattedPiece whole : files()) {
      TextFile file = whole.piece().file();
      long pieces = split && file.splittable() ? (file.length() - 1) / target + 1 : 1;
      long size = file.length() / pieces;
      for (long i = 0; i < pieces; i++) {
        if (!open.isEmpty() && filled + size > target) {
          partitions.add(open.toArray(FormattedPiece[]::new));
          open.clear();
          filled = 0;
        }
        long end = i == pieces - 1 ? Long.MAX_VALUE : (i + 1) * size;
        open.add(new FormattedPiece(new Piece(file, i * size, end), whole.format()));
        filled += size + OPENING;
      }
    }
    partitions.add(open.toArray(FormattedPiece[]::new));
    return partitions;
  }

  private static Iterator<InputRow> read(FormattedPiece part) {
    Lines lines = new Lines(part.piece());
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> lines.close());
    Supplier<@Nullable InputRow> rows = part.format().rows(lines);
    return new Generator<>(
        () -> {
          InputRow row = rows.get();
          if (row == null) {
            lines.close();
          }
          return row;
        });
  }
}
