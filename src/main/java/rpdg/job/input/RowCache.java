package rpdg.job.input;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.PlainNumber;

/**
 * The rows that a survey has parsed, kept so that no later step parses them again. They are on the
 * executors' disks, which leaves memory to the fit and sets no limit to the input's size.
 */
public final class RowCache<S extends Survey> {
  private static final int CHUNK_BYTES = 1 << 18;

  /** A partition is chunks of rows, and then its survey. A class, for Kryo's sake. */
  private static final class Chunk implements Serializable {
    private static final long serialVersionUID = 1;

    final byte[] bytes;
    final boolean survey;
    final @Nullable String fault;

    Chunk(byte[] bytes, boolean survey, @Nullable String fault) {
      this.bytes = bytes;
      this.survey = survey;
      this.fault = fault;
    }
  }

  private final BitSet kept;
  private final int width;
  private final JavaRDD<Chunk> chunks;

  /** Keeps some columns of rows that have {@code width} cells of text or LIBSVM pairs. */
  public RowCache(
      JavaRDD<InputRow> source, int width, BitSet kept, Broadcast<SerializedValue<S>> empty) {
    this.kept = kept;
    this.width = width;
    int[] columns = kept.stream().toArray();
    chunks =
        source.mapPartitions(
            rows -> new Generator<>(new Packer<>(rows, columns, empty.value().copy())::next));
    chunks.setName("rpdg parsed rows").persist(StorageLevel.DISK_ONLY());
  }

  /** The survey of each partition. Computing it fills the cache. */
  public JavaRDD<SerializedValue<S>> surveys() {
    return chunks.filter(chunk -> chunk.survey).map(chunk -> SerializedValue.<S>of(chunk.bytes));
  }

  public boolean covers(BitSet needed) {
    return needed.stream().allMatch(kept::get);
  }

  public JavaRDD<InputRow> rows() {
    int[] columns = kept.stream().toArray();
    int cells = width;
    return chunks.flatMap(
        chunk -> {
          // A lost partition is parsed again, and its file may have changed.
          if (chunk.fault != null) {
            throw new BadInputException(chunk.fault);
          }
          return chunk.survey
              ? Collections.<InputRow>emptyIterator()
              : PackedRows.unpack(chunk.bytes, columns, cells);
        });
  }

  public void release() {
    if (!chunks.context().isStopped()) {
      chunks.unpersist(false);
    }
  }

  private static final class Packer<S extends Survey> {
    private final Iterator<InputRow> rows;
    private final int[] columns;
    private final S survey;
    private boolean surveyed;
    private boolean ended;

    Packer(Iterator<InputRow> source, int[] columns, S survey) {
      this.rows = new Generator<>(() -> source.hasNext() ? parsed(source.next(), columns) : null);
      this.columns = columns;
      this.survey = survey;
    }

    private static InputRow parsed(InputRow row, int[] columns) {
      for (int at : columns) {
        PlainNumber number = row.cells()[at] instanceof String text ? PlainNumber.of(text) : null;
        if (number != null) {
          row.cells()[at] = number;
        }
      }
      return row;
    }

    @Nullable Chunk next() {
      if (ended) {
        return null;
      } else if (surveyed) {
        ended = true;
        return new Chunk(new SerializedValue<>(survey).bytes(), true, survey.fault());
      }
      PackedRows packed = new PackedRows(columns);
      while (!surveyed && packed.size() < CHUNK_BYTES) {
        InputRow row = survey.takeNext(rows);
        if (row == null) {
          surveyed = true;
        } else {
          packed.add(row);
        }
      }
      return new Chunk(packed.bytes(), false, null);
    }
  }
}
