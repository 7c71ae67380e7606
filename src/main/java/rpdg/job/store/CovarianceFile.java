package rpdg.job.store;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;
import org.apache.hadoop.fs.Path;
import rpdg.job.scoring.ModelCovariance;
import rpdg.job.scoring.TrainedModel;
import rpdg.problem.BadInputException;
import rpdg.problem.entity.EffectNoise;
import rpdg.spark.storage.Storage;

/**
 * A model's covariance, as a binary file because it may have 32 million entries. It holds, as
 * {@link DataOutputStream} writes them: the format's version, the model's width, the degrees of
 * freedom, the features with their count first, the doubtful ones likewise, the triangle, each
 * random term's two arrays of variances with their lengths first, and a CRC-32 of all that.
 */
public final class CovarianceFile {
  static final String NAME = "covariance.bin";
  private static final int FORMAT_VERSION = 1;

  private CovarianceFile() {}

  static void write(Storage storage, ModelCovariance covariance, Path folder) throws IOException {
    Path file = Storage.child(folder, NAME);
    CRC32 checksum = new CRC32();
    try (DataOutputStream out =
        new DataOutputStream(
            new CheckedOutputStream(
                new BufferedOutputStream(storage.fileSystem(file).create(file)), checksum))) {
      out.writeInt(FORMAT_VERSION);
      out.writeInt(covariance.width());
      out.writeDouble(covariance.freedom());
      for (int[] list : List.of(covariance.features(), covariance.doubtful().stream().toArray())) {
        out.writeInt(list.length);
        for (int feature : list) {
          out.writeInt(feature);
        }
      }
      for (double entry : covariance.triangle()) {
        out.writeDouble(entry);
      }
      for (EffectNoise term : covariance.noise()) {
        for (double[] variances : List.of(term.priors(), term.given())) {
          out.writeInt(variances.length);
          for (double variance : variances) {
            out.writeDouble(variance);
          }
        }
      }
      out.writeLong(checksum.getValue());
    }
  }

  /** That of the model in a folder; empty if it has none. */
  public static Optional<ModelCovariance> open(Storage storage, Path folder, TrainedModel model) {
    Path file = Storage.child(folder, NAME);
    return storage
        .retries("read " + Storage.show(file))
        .get(
            () -> {
              if (!storage.fileSystem(file).exists(file)) {
                return Optional.empty();
              }
              try (InputStream in = storage.open(file, 0)) {
                return Optional.of(read(in.readAllBytes(), model));
              }
            });
  }

  /** Refuses a file that is damaged, newer, or another model's. */
  static ModelCovariance read(byte[] bytes, TrainedModel model) {
    int end = bytes.length - Long.BYTES;
    CRC32 checksum = new CRC32();
    checksum.update(bytes, 0, Math.max(0, end));
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (end <= 0 || in.getLong(end) != checksum.getValue()) {
      throw new BadInputException("The model's " + NAME + " is damaged.");
    } else if (in.getInt() > FORMAT_VERSION) {
      throw new BadInputException("The model's " + NAME + " needs a newer release.");
    }
    int width = in.getInt();
    if (width != model.coefficients().width()) {
      throw new BadInputException("The model's " + NAME + " is that of another model.");
    }
    double freedom = in.getDouble();
    int[] features = list(in);
    BitSet doubtful = new BitSet();
    Arrays.stream(list(in)).forEach(doubtful::set);
    double[] triangle = numbers(in, ModelCovariance.entries(features.length));
    List<EffectNoise> noise = new ArrayList<>();
    while (in.position() < end) {
      noise.add(new EffectNoise(numbers(in, in.getInt()), numbers(in, in.getInt())));
    }
    return new ModelCovariance(width, features, doubtful, triangle, freedom, noise);
  }

  private static double[] numbers(ByteBuffer in, int count) {
    double[] numbers = new double[count];
    Arrays.setAll(numbers, at -> in.getDouble());
    return numbers;
  }

  private static int[] list(ByteBuffer in) {
    int[] list = new int[in.getInt()];
    Arrays.setAll(list, at -> in.getInt());
    return list;
  }
}
