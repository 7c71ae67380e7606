package rpdg.bench;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import rpdg.bench.Measurement.PeerFit;
import rpdg.bench.Measurement.PeerSearch;

/** The solvers of src/bench/python, run by the interpreter that {@code rpdg.python} names. */
final class SingleMachine implements AutoCloseable {
  private static final Path FOLDER = Path.of("target", "bench", "rows");

  private @Nullable ChildProcess python;
  private String written = "";

  /** The fastest to come within the accuracy of an objective, else the nearest within the cap. */
  PeerSearch fastest(
      Workload workload, Dataset<Row> data, Scorer scorer, double reference, double cap) {
    try {
      if (!written.equals(workload.data())) {
        FileUtils.deleteDirectory(FOLDER.toFile());
        RowFiles.write(data, Files.createDirectories(FOLDER));
        written = workload.data();
      }
      double[] scales = scorer.scales(workload);
      Files.write(FOLDER.resolve("penalty.scales"), RowFiles.bytes(scales));
      JsonNode answer =
          python()
              .ask(
                  Map.ofEntries(
                      Map.entry("folder", FOLDER.toString()),
                      Map.entry("loss", workload.loss()),
                      Map.entry("regParam", workload.regParam()),
                      Map.entry("l1Share", workload.l1Share()),
                      Map.entry("accuracy", workload.accuracy()),
                      Map.entry("reference", reference),
                      Map.entry("cap", cap)));
      List<String> failed =
          List.of(ChildProcess.JSON.treeToValue(answer.get("failed"), String[].class));
      if (!answer.has("solver")) {
        return new PeerSearch(null, cap, failed);
      }
      LinearModel model = RowFiles.readModel(FOLDER.resolve("model"), scales.length);
      return new PeerSearch(
          new PeerFit(
              answer.get("solver").asText(),
              answer.get("seconds").asDouble(),
              scorer.objective(workload, model)),
          cap,
          failed);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private ChildProcess python() {
    if (python == null) {
      python = ChildProcess.python("peers.py");
    }
    return python;
  }

  @Override
  public void close() throws IOException {
    if (python != null) {
      python.close();
      FileUtils.deleteDirectory(FOLDER.toFile());
    }
  }
}
