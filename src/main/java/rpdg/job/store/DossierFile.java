package rpdg.job.store;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.gate.Dossier;
import rpdg.job.gate.Night;
import rpdg.job.gate.RowFigures;
import rpdg.job.gate.ValueFigures;
import rpdg.job.scoring.Score;
import rpdg.spark.storage.Storage;

/** The stored form of a {@link Dossier}: the file of a version that later runs are judged by. */
record DossierFile(
    long rows,
    Map<String, Long> missing,
    List<String> doubts,
    String recipe,
    @JsonSetter(nulls = Nulls.SET) @JsonFormat(shape = JsonFormat.Shape.ARRAY)
        @Nullable Score heldOut,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double latestTime,
    @JsonSetter(nulls = Nulls.SET) @Nullable Double newcomers,
    ValueFigures label,
    double[] classShares,
    List<Integer> features,
    List<ValueFigures> featureFigures,
    List<Night> nights) {
  static final String NAME = "figures.json";

  static void write(Storage storage, Dossier dossier, Path folder) throws IOException {
    RowFigures figures = Objects.requireNonNull(dossier.figures());
    DossierFile file =
        new DossierFile(
            dossier.rows(),
            dossier.missing(),
            dossier.doubts(),
            Objects.requireNonNull(dossier.recipe()),
            dossier.heldOut(),
            dossier.latestTime(),
            dossier.newcomers(),
            figures.label(),
            figures.classShares(),
            List.copyOf(figures.features().keySet()),
            List.copyOf(figures.features().values()),
            dossier.nights());
    Json.write(storage, Storage.child(folder, NAME), Json.versioned(file));
  }

  static Dossier read(Storage storage, Path folder) {
    JsonObject json = Json.read(storage, Storage.child(folder, NAME));
    DossierFile file = json.as(DossierFile.class);
    if (file.featureFigures.size() != file.features.size()) {
      throw json.damaged("featureFigures", "does not match the features");
    }
    return file.dossier();
  }

  private Dossier dossier() {
    SortedMap<Integer, ValueFigures> byFeature = new TreeMap<>();
    for (int i = 0; i < features.size(); i++) {
      byFeature.put(features.get(i), featureFigures.get(i));
    }
    RowFigures figures = new RowFigures(rows, label, classShares, byFeature);
    return new Dossier(
        rows, missing, doubts, recipe, heldOut, latestTime, newcomers, figures, nights);
  }
}
