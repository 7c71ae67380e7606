package rpdg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.Model;
import org.apache.spark.sql.Dataset;
import rpdg.job.LibraryRun;
import rpdg.job.store.Json;
import rpdg.job.store.LogEntry;
import rpdg.ml.FitListener;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.RpdgFormula;
import rpdg.option.Host;

/**
 * What Python asks of an estimator. A listener is taken off again, as models keep their estimator.
 *
 * @param order empty for one fit; {@code regParams} or {@code count} for a path; or a {@code
 *     command} with its {@code options}
 */
record FitOrder(Dataset<?> data, JsonNode order, FitListener listener) {
  /** A model, and what Python is told of its fit. */
  record Delivery(Model<?> model, ObjectNode report) {}

  List<Delivery> by(RpdgEstimator<?, ?> estimator) {
    estimator.setListener(listener);
    try {
      return models(estimator).stream()
          .map(model -> new Delivery(model, Messages.summary(model)))
          .toList();
    } finally {
      estimator.setListener(null);
    }
  }

  private List<? extends Model<?>> models(RpdgEstimator<?, ?> estimator) {
    if (order.has("count")) {
      return estimator.fitPath(data, order.get("count").asInt(), order.get("minRatio").asDouble());
    }
    return order.has("regParams")
        ? estimator.fitPath(data, Messages.numbers(order.get("regParams")))
        : List.of(estimator.fit(data));
  }

  List<Delivery> by(RpdgFormula estimator) {
    Host command = Host.titled(order.path("command").asText(Host.TRAIN.title()));
    Map<String, ?> options =
        order.has("options") ? Json.map(order.get("options").toString()) : Map.of();
    estimator.setListener(listener);
    try {
      LibraryRun run = estimator.run(data, command, options);
      return List.of(new Delivery(estimator.model(run), report(run, command)));
    } finally {
      estimator.setListener(null);
    }
  }

  private static ObjectNode report(LibraryRun run, Host command) {
    ObjectNode json = Messages.object();

    if (command == Host.RETRAIN) {
      LogEntry entry = run.entry();
      boolean published = entry != null && entry.action() == LogEntry.Action.PUBLISHED;
      json.put("published", published)
          .put("version", published && entry != null ? Integer.valueOf(entry.current()) : null)
          .put("reason", entry == null ? "the fit did not converge" : entry.note());
    }
    return json;
  }
}
