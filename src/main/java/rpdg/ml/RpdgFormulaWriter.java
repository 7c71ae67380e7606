package rpdg.ml;

import org.apache.spark.ml.util.MLWriter;
import rpdg.job.store.OutputFolder;
import rpdg.job.store.PipelineFiles;
import rpdg.option.Host;
import rpdg.spark.storage.Storage;

/** Writes what train would, and the metadata by which a pipeline finds the model's class. */
final class RpdgFormulaWriter extends MLWriter {
  private final RpdgFormulaModel model;

  RpdgFormulaWriter(RpdgFormulaModel model) {
    this.model = model;
  }

  /** MLlib's own would delete whatever is in the way, before it has written anything. */
  @Override
  public void save(String path) {
    saveImpl(path);
  }

  /** A Connect server keeps each model on its own disk too, from Spark 4.1. */
  @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
  public void saveToLocal(String path) {
    saveImpl("file:" + path);
  }

  @Override
  public void saveImpl(String path) {
    Storage storage = Storage.of(sparkSession());
    OutputFolder.claim(storage, path, Host.TRAIN.title(), shouldOverwrite())
        .write(
            folder -> {
              model.files().write(storage, folder);
              new PipelineFiles(storage).saveParams(model, folder);
            });
  }
}
