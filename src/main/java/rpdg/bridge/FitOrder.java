package rpdg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import rpdg.ml.RpdgEstimator;

/** What Python asks of an estimator: one fit, or a path by {@code regParams} or {@code count}. */
record FitOrder(JsonNode json) {
  List<? extends Model<?>> fit(RpdgEstimator<?, ?> estimator, Dataset<?> data) {
    if (json.has("count")) {
      return estimator.fitPath(data, json.get("count").asInt(), json.get("minRatio").asDouble());
    }
    if (json.has("regParams")) {
      JsonNode given = json.get("regParams");
      return estimator.fitPath(
          data,
          IntStream.range(0, given.size()).mapToDouble(i -> given.get(i).asDouble()).toArray());
    }
    return List.of(estimator.fit(data));
  }
}
