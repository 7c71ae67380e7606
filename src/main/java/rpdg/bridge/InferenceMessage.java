package rpdg.bridge;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import rpdg.ml.Inference;
import rpdg.ml.Inference.Estimate;

/** An {@link Inference} as the Python package takes it. */
final class InferenceMessage {
  private InferenceMessage() {}

  static ObjectNode of(Inference inference) {
    ObjectNode json =
        Messages.object().put("kind", inference.kind()).put("clusters", inference.clusters());
    inference.figures().forEach(json::put);
    List<Estimate> rows =
        IntStream.rangeClosed(0, inference.numFeatures()).mapToObj(inference::estimate).toList();
    ObjectNode table = json.putObject("table");
    IntStream.range(0, rows.size())
        .mapToObj(inference::name)
        .forEach(table.putArray("feature")::add);
    ObjectNode terms = json.putObject("terms");
    for (String term : inference.naming().terms()) {
      Arrays.stream(inference.naming().select(term, "a joint test"))
          .forEach(terms.putArray(term)::add);
    }
    for (Estimate row : rows) {
      table.withArray("coefficient").add(row.coefficient());
      table.withArray("stdError").add(row.stdError());
      table.withArray("statistic").add(row.statistic());
      table.withArray("pValue").add(row.pValue());
      table.withArray("lower").add(row.lower());
      table.withArray("upper").add(row.upper());
      table.withArray("status").add(row.status());
    }
    int[] estimated =
        IntStream.range(0, rows.size())
            .filter(j -> !Double.isNaN(rows.get(j).stdError()))
            .toArray();
    return json.put("covariance", triangle(inference, estimated));
  }

  /** The lower triangle by rows, as big-endian doubles. JSON writes them in Base64. */
  private static byte[] triangle(Inference inference, int[] features) {
    int entries = features.length * (features.length + 1) / 2;
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * entries);
    for (int i = 0; i < features.length; i++) {
      for (int j = 0; j <= i; j++) {
        bytes.putDouble(inference.covariance(features[i], features[j]));
      }
    }
    return bytes.array();
  }
}
