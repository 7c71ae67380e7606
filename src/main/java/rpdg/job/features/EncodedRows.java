package rpdg.job.features;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.storage.StorageLevel;
import rpdg.job.input.Generator;
import rpdg.spark.Observation;

/**
 * Training rows as they were encoded, kept from their first use so that the fit, the folds and the
 * metrics do not each encode them again. They are on the executors' disks, which leaves memory to
 * the fit.
 */
final class EncodedRows {
  private static final int CHUNK_BYTES = 1 << 18;
  private static final int HEAD_BYTES = 5 * Long.BYTES + Integer.BYTES;
  private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

  /** In place of a row's number of entries. */
  private static final int DENSE = -1;

  private final JavaRDD<byte[]> chunks;
  private final int width;

  EncodedRows(JavaRDD<Observation> rows, int width) {
    this.width = width;
    chunks = rows.mapPartitions(some -> new Generator<>(() -> some.hasNext() ? pack(some) : null));
    chunks.setName("rpdg encoded rows").persist(StorageLevel.DISK_ONLY());
  }

  JavaRDD<Observation> rows() {
    int features = width;
    return chunks.flatMap(
        chunk -> {
          ByteBuffer in = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
          return new Generator<>(() -> in.hasRemaining() ? read(in, features) : null);
        });
  }

  void release() {
    if (!chunks.context().isStopped()) {
      chunks.unpersist(false);
    }
  }

  private static byte[] pack(Iterator<Observation> rows) {
    ByteBuffer out = ByteBuffer.allocate(2 * CHUNK_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    while (out.position() < CHUNK_BYTES && rows.hasNext()) {
      Observation row = rows.next();
      int most = HEAD_BYTES + ENTRY_BYTES * row.features.numActives();
      if (out.remaining() < most) {
        out = ByteBuffer.allocate(out.position() + most).order(out.order()).put(out.flip());
      }
      write(row, out);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Most entries are 1, and only the others have a value, after the complement of their index. */
  private static void write(Observation row, ByteBuffer out) {
    out.putDouble(row.label).putDouble(row.weight).putDouble(row.offset);
    out.putLong(row.group).putLong(row.cluster);
    if (row.features instanceof SparseVector sparse) {
      out.putInt(sparse.indices().length);
      for (int i = 0; i < sparse.indices().length; i++) {
        if (sparse.values()[i] == 1) {
          out.putInt(sparse.indices()[i]);
        } else {
          out.putInt(~sparse.indices()[i]).putDouble(sparse.values()[i]);
        }
      }
    } else {
      out.putInt(DENSE);
      for (double value : row.features.toArray()) {
        out.putDouble(value);
      }
    }
  }

  private static Observation read(ByteBuffer in, int width) {
    double label = in.getDouble();
    double weight = in.getDouble();
    double offset = in.getDouble();
    long group = in.getLong();
    long cluster = in.getLong();
    return new Observation(features(in, width), label, weight, offset, group, cluster);
  }

  private static Vector features(ByteBuffer in, int width) {
    int entries = in.getInt();
    double[] values = new double[entries == DENSE ? width : entries];
    if (entries == DENSE) {
      Arrays.setAll(values, i -> in.getDouble());
      return new DenseVector(values);
    }
    int[] indices = new int[entries];
    for (int i = 0; i < entries; i++) {
      int index = in.getInt();
      indices[i] = index < 0 ? ~index : index;
      values[i] = index < 0 ? in.getDouble() : 1;
    }
    return new SparseVector(width, indices, values);
  }
}
