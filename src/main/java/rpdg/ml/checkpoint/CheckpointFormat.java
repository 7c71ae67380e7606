package rpdg.ml.checkpoint;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.solver.Snapshot;
import rpdg.spark.storage.Storage;

/**
 * A snapshot as bytes, laid out as docs/operations.md says. Every version starts with the mark and
 * ends with the checksum, so that a damaged file is never mistaken for a newer one.
 */
final class CheckpointFormat {
  private static final int VERSION = 1;
  private static final long MARK =
      ByteBuffer.wrap("RPDGCKPT".getBytes(StandardCharsets.US_ASCII)).getLong();
  private static final int CHUNK = 1 << 12;

  private CheckpointFormat() {}

  static void write(Snapshot snapshot, OutputStream stream) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
    out.writeLong(MARK);
    out.writeInt(VERSION);
    out.writeInt(snapshot.identity().size());
    for (Map.Entry<String, String> entry : snapshot.identity().entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
    out.writeInt(snapshot.state().size());
    for (Map.Entry<String, double[]> entry : snapshot.state().entrySet()) {
      out.writeUTF(entry.getKey());
      writeArray(entry.getValue(), out);
    }
    out.writeInt((int) checksum.getValue());
  }

  /** Returns nothing for a damaged file, and refuses a sound one of another version. */
  static Optional<Snapshot> read(FileSystem system, Path file) throws IOException {
    if (!sound(system, file)) {
      return Optional.empty();
    }
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(system.open(file)))) {
      in.readLong();
      int version = in.readInt();
      if (version != VERSION) {
        throw new BadInputException(
            "The checkpoint %s has format version %s, and this release reads version %s."
                .formatted(Storage.show(file), version, VERSION));
      }
      Snapshot snapshot = new Snapshot(new LinkedHashMap<>(), new LinkedHashMap<>());
      for (int left = in.readInt(); left > 0; left--) {
        snapshot.identity().put(in.readUTF(), in.readUTF());
      }
      for (int left = in.readInt(); left > 0; left--) {
        snapshot.state().put(in.readUTF(), readArray(in));
      }
      return Optional.of(snapshot);
    }
  }

  /** A pass of its own, so that no array is made from a damaged length. */
  private static boolean sound(FileSystem system, Path file) throws IOException {
    long body = system.getFileStatus(file).getLen() - Long.BYTES - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    try (DataInputStream in =
        new DataInputStream(new CheckedInputStream(system.open(file), checksum))) {
      if (body < 0 || in.readLong() != MARK) {
        return false;
      }
      IOUtils.skipFully(in, body);
      int computed = (int) checksum.getValue();
      return in.readInt() == computed;
    } catch (EOFException | ChecksumException e) {
      return false;
    }
  }

  private static void writeArray(double[] values, DataOutputStream out) throws IOException {
    out.writeInt(values.length);
    ByteBuffer bytes = ByteBuffer.allocate(CHUNK * Double.BYTES);
    for (int from = 0; from < values.length; from += CHUNK) {
      int count = Math.min(CHUNK, values.length - from);
      bytes.asDoubleBuffer().put(values, from, count);
      out.write(bytes.array(), 0, count * Double.BYTES);
    }
  }

  private static double[] readArray(DataInputStream in) throws IOException {
    double[] values = new double[in.readInt()];
    byte[] bytes = new byte[CHUNK * Double.BYTES];
    for (int from = 0; from < values.length; from += CHUNK) {
      int count = Math.min(CHUNK, values.length - from);
      in.readFully(bytes, 0, count * Double.BYTES);
      ByteBuffer.wrap(bytes).asDoubleBuffer().get(values, from, count);
    }
    return values;
  }
}
