package rpdg.bridge;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.spark.ml.Model;
import rpdg.ml.FitSummary;

/** The JSON that passes between Python and the JVM. Its keys are the Python attributes' names. */
final class Messages {
  private static final JsonMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private Messages() {}

  static JsonNode parse(String text) {
    try {
      return JSON.readTree(text);
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("Not a message of the Python package: " + text, e);
    }
  }

  static double[] numbers(JsonNode array) {
    return JSON.convertValue(array, double[].class);
  }

  static ObjectNode object() {
    return JSON.createObjectNode();
  }

  static ObjectNode stage(FitSummary.Stage stage) {
    return object()
        .put("passes", stage.passes())
        .put("jobs", stage.jobs())
        .put("sampledSteps", stage.sampledSteps())
        .put("seconds", stage.seconds())
        .put("objective", stage.objective())
        .put("gap", stage.gap().orElse(Double.NaN));
  }

  static ObjectNode summary(Model<?> model) {
    FitSummary summary = FitSummary.of(model);
    ObjectNode json =
        object()
            .put("regParam", (Double) model.getOrDefault(model.getParam("regParam")))
            .put("objective", summary.objective())
            .put("gap", summary.gap().orElse(Double.NaN))
            .put("converged", summary.converged())
            .put("stopReason", summary.stopReason())
            .put("resumed", summary.resumed())
            .put("passes", summary.passes())
            .put("sampledShare", summary.sampledShare());
    summary.theta().ifPresent(theta -> json.put("theta", theta));
    summary.warnings().forEach(json.putArray("warnings")::add);
    summary.inference().ifPresent(found -> json.set("inference", InferenceMessage.of(found)));
    json.set("candidates", JSON.valueToTree(summary.candidates()));
    ArrayNode trace = json.putArray("trace");
    summary.trace().forEach(stage -> trace.add(stage(stage)));
    return json;
  }
}
