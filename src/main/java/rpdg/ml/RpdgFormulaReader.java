package rpdg.ml;

import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import rpdg.job.store.Json;
import rpdg.job.store.LoadedFiles;
import rpdg.job.store.PipelineFiles;
import rpdg.job.store.Registry;
import rpdg.job.store.RunFiles;
import rpdg.job.store.ScoringFile;
import rpdg.spark.storage.Storage;

/** Reads an output of train, whoever wrote it, or the current version of a registry. */
final class RpdgFormulaReader extends MLReader<RpdgFormulaModel> {
  @Override
  public RpdgFormulaModel load(String path) {
    Storage storage = Storage.of(sparkSession());
    Path folder = Registry.folder(storage, path);
    RunFiles files = LoadedFiles.read(storage, folder);
    // The command writes no metadata.
    Map<String, Object> metadata =
        files.text(PipelineFiles.METADATA).map(Json::map).orElse(Map.of());
    Object uid = metadata.getOrDefault("uid", Identifiable.randomUID("rpdgFormula"));
    RpdgFormulaModel model =
        new RpdgFormulaModel(uid.toString(), ScoringFile.open(storage, folder), files);
    return metadata.get("paramMap") instanceof Map<?, ?> params
            && params.get(model.predictionCol().name()) instanceof String prediction
        ? model.setPredictionCol(prediction)
        : model;
  }

  /** The counterpart of {@link RpdgFormulaWriter#saveToLocal}. */
  @SuppressWarnings({"MissingOverride", "EffectivelyPrivate"})
  public RpdgFormulaModel loadFromLocal(String path) {
    return load("file:" + path);
  }
}
