package rpdg.job.store;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.solver.Outcome;
import rpdg.spark.storage.Storage;

/** Writes the files of a comparison. */
public final class CompareOutput {
  public static final String PICTURE = "compare.png";

  private CompareOutput() {}

  /** Writes {@code summary.json}, {@code trace.csv} and the picture, if there is one. */
  public static void write(
      Storage storage,
      Map<String, Outcome> outcomes,
      Path folder,
      Map<String, Object> options,
      byte @Nullable [] picture)
      throws IOException {
    Map<String, @Nullable Object> summary = new LinkedHashMap<>();
    summary.put("formatVersion", Json.FORMAT_VERSION);
    outcomes.forEach((method, outcome) -> summary.put(method, describe(outcome)));
    summary.put("options", options);
    Json.write(storage, Storage.child(folder, "summary.json"), summary);
    writeTrace(storage, outcomes, Storage.child(folder, "trace.csv"));
    if (picture != null) {
      Path file = Storage.child(folder, PICTURE);
      try (OutputStream out = storage.fileSystem(file).create(file)) {
        out.write(picture);
      }
    }
  }

  private static Map<String, @Nullable Object> describe(Outcome outcome) {
    Map<String, @Nullable Object> fit = OutcomeOutput.describe(outcome);
    fit.put("seconds", outcome.last().seconds());
    return fit;
  }

  private static void writeTrace(Storage storage, Map<String, Outcome> outcomes, Path file)
      throws IOException {
    List<String> header = new ArrayList<>(OutcomeOutput.TRACE_COLUMNS);
    header.add(0, "method");
    try (Writer out = storage.writer(file)) {
      CsvFile csv = new CsvFile(out, header);
      for (Map.Entry<String, Outcome> fit : outcomes.entrySet()) {
        OutcomeOutput.writeTrace(csv, fit.getValue(), fit.getKey());
      }
    }
  }
}
