package rpdg.job.store;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import rpdg.job.auto.Decision;
import rpdg.job.gate.Dossier;
import rpdg.spark.storage.Storage;

/** Reads what a registry's version tells of the run that made it. */
public record VersionFiles(Storage storage, Path folder) {
  public Dossier dossier() {
    Path file = Storage.child(folder, DossierFile.NAME);
    boolean kept =
        storage
            .retries("read " + Storage.show(file))
            .get(() -> storage.fileSystem(file).exists(file));
    return kept ? DossierFile.read(storage, folder) : fromSummary(summary());
  }

  /** What --auto chose; nothing if the run did not use it. */
  public List<Decision> choices() {
    return List.of(summary().getOrDefault("auto", Decision[].class, new Decision[0]));
  }

  /** For a version that release 1.x wrote. Its {@code rows} lack those that it set aside. */
  private static Dossier fromSummary(JsonObject summary) {
    record SummaryCounts(long rows, Map<String, Long> missing) {}
    SummaryCounts counts = summary.as(SummaryCounts.class);
    long aside = summary.node().at("/metrics/validation/rows").asLong();
    boolean ownRows = summary.node().path("options").has("validation");
    long rows = counts.rows + (ownRows ? 0 : aside);
    List<String> doubts = List.of(summary.getOrDefault("doubts", String[].class, new String[0]));
    return new Dossier(rows, counts.missing, doubts, null, null, null, null, null, List.of());
  }

  private JsonObject summary() {
    return Json.read(storage, Storage.child(folder, "summary.json"));
  }
}
