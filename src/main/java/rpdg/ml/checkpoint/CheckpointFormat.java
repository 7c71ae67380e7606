package rpdg.ml.checkpoint;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import rpdg.problem.BadInputException;
import rpdg.solver.Checkpoint;
import rpdg.solver.State;
import rpdg.spark.storage.Storage;
import rpdg.spark.storage.StorageFaults;

/**
 * A checkpoint as bytes, in the order of {@link #write}. Every version starts with the mark and
 * ends with the checksum, so that a damaged file is never mistaken for a newer one.
 */
final class CheckpointFormat {

  private static final long MARK =
      ByteBuffer.wrap("RPDGCKPT".getBytes(StandardCharsets.US_ASCII)).getLong();
  private static final int CHUNK = 1 << 12;

  private CheckpointFormat() {}

  static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
    out.writeLong(MARK);
    out.writeInt(Checkpoint.FORMAT);
    writeWords(checkpoint.identity(), out);
    writeArrays(CoreArrays.of(Objects.requireNonNull(checkpoint.core())), out);
    writeWords(checkpoint.revision(), out);
    writeArrays(checkpoint.state(), out);
    out.writeInt((int) checksum.getValue());
  }

  /** Returns nothing for a damaged or lost file, and refuses a sound one of a later version. */
  static Optional<Checkpoint> read(FileSystem system, Path file) throws IOException {
    try {
      return sound(system, file) ? Optional.of(parse(system, file)) : Optional.empty();
    } catch (FileNotFoundException e) {
      // Another run of the same fit has replaced it by a later one.
      return Optional.empty();
    }
  }

  private static Checkpoint parse(FileSystem system, Path file) throws IOException {
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(system.open(file)))) {
      in.readLong();
      int version = in.readInt();
      if (version > Checkpoint.FORMAT) {
        throw new BadInputException(
            "The checkpoint %s has format version %s, and this release reads up to version %s."
                .formatted(Storage.show(file), version, Checkpoint.FORMAT));
      }
      Map<String, String> identity = readWords(in);
      Checkpoint.Core core = version == 1 ? null : CoreArrays.toCore(new State(readArrays(in)));
      Map<String, String> revision = version == 1 ? Map.of() : readWords(in);
      return new Checkpoint(version, identity, core, revision, readArrays(in));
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
      if (StorageFaults.mayPass(e)) {
        throw e;
      }
      return false;
    }
  }

  private static void writeWords(Map<String, String> words, DataOutputStream out)
      throws IOException {
    out.writeInt(words.size());
    for (Map.Entry<String, String> entry : words.entrySet()) {
      out.writeUTF(entry.getKey());
      out.writeUTF(entry.getValue());
    }
  }

  private static Map<String, String> readWords(DataInputStream in) throws IOException {
    Map<String, String> words = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      words.put(in.readUTF(), in.readUTF());
    }
    return words;
  }

  private static void writeArrays(Map<String, double[]> arrays, DataOutputStream out)
      throws IOException {
    out.writeInt(arrays.size());
    for (Map.Entry<String, double[]> entry : arrays.entrySet()) {
      out.writeUTF(entry.getKey());
      writeArray(entry.getValue(), out);
    }
  }

  private static Map<String, double[]> readArrays(DataInputStream in) throws IOException {
    Map<String, double[]> arrays = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      arrays.put(in.readUTF(), readArray(in));
    }
    return arrays;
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
