package rpdg.job.features;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.storage.StorageLevel;
import rpdg.job.input.Generator;
import rpdg.problem.entity.Membership;
import rpdg.spark.Observation;

/**
 * Training rows as they were encoded, kept from their first use so that the fit, the folds and the
 * metrics do not each encode them again. They are on the executors' disks, which leaves memory to
 * the fit.
 */
final class EncodedRows {
  private static final int CHUNK_BYTES = 1 << 18;
  private static final int HEAD_BYTES = 4 * Long.BYTES + 4 * Integer.BYTES;
  private static final int ENTRY_BYTES = Integer.BYTES + Double.BYTES;

  /** The most that one char takes. */
  private static final int UTF8_BYTES = 3;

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
      int entries = row.features.numActives() + row.clusters.length + row.membership.slopes.length;
      int most = HEAD_BYTES + ENTRY_BYTES * entries;
      for (String level : row.membership.levels) {
        most += Integer.BYTES + UTF8_BYTES * level.length();
      }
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
    out.putLong(row.group).put((byte) row.clusters.length);
    for (long cluster : row.clusters) {
      out.putLong(cluster);
    }
    write(row.membership, out);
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

  private static void write(Membership entities, ByteBuffer out) {
    out.put((byte) entities.levels.length);
    for (String level : entities.levels) {
      byte[] name = level.getBytes(StandardCharsets.UTF_8);
      out.putInt(name.length).put(name);
    }
    if (entities.levels.length > 0) {
      out.putInt(entities.slopes.length);
      for (double slope : entities.slopes) {
        out.putDouble(slope);
      }
    }
  }

  private static Observation read(ByteBuffer in, int width) {
    double label = in.getDouble();
    double weight = in.getDouble();
    double offset = in.getDouble();
    long group = in.getLong();
    int ways = in.get();
    long[] clusters = ways == 0 ? Observation.NO_CLUSTERS : new long[ways];
    for (int way = 0; way < ways; way++) {
      clusters[way] = in.getLong();
    }
    Membership entities = membership(in);
    return new Observation(features(in, width), label, weight, offset, group, clusters, entities);
  }

  private static Membership membership(ByteBuffer in) {
    int terms = in.get();
    if (terms == 0) {
      return Membership.NONE;
    }
    String[] levels = new String[terms];
    for (int term = 0; term < terms; term++) {
      int length = in.getInt();
      levels[term] =
          new String(in.array(), in.arrayOffset() + in.position(), length, StandardCharsets.UTF_8);
      in.position(in.position() + length);
    }
    double[] slopes = new double[in.getInt()];
    Arrays.setAll(slopes, slope -> in.getDouble());
    return new Membership(levels, slopes);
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
