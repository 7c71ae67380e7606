package rpdg.job.store;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import rpdg.job.scoring.ModelCovariance;
import rpdg.job.scoring.TrainedModel;
import rpdg.spark.storage.Storage;

/** A copy of an output in memory, which outlasts the output's replacement. */
public final class LoadedFiles implements RunFiles {
  private final Map<String, byte[]> files;

  private LoadedFiles(Map<String, byte[]> files) {
    this.files = files;
  }

  /** Reads the files that train or retrain wrote in a folder, and none of the user's. */
  public static LoadedFiles read(Storage storage, Path folder) {
    return storage
        .retries("read the model " + Storage.show(folder))
        .get(
            () -> {
              Map<String, byte[]> files = new TreeMap<>();
              for (String name : new Manifest(storage, folder, "train").ownFiles()) {
                try (InputStream in = storage.open(Storage.child(folder, name), 0)) {
                  files.put(name, in.readAllBytes());
                }
              }
              return new LoadedFiles(files);
            });
  }

  @Override
  public Optional<String> text(String name) {
    return Optional.ofNullable(files.get(name))
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8));
  }

  @Override
  public Optional<ModelCovariance> covariance(TrainedModel model) {
    return Optional.ofNullable(files.get(CovarianceFile.NAME))
        .map(bytes -> CovarianceFile.read(bytes, model));
  }

  @Override
  public void write(Storage storage, Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path path = Storage.child(folder, file.getKey());
      try (OutputStream out = storage.fileSystem(path).create(path)) {
        out.write(file.getValue());
      }
    }
  }
}
