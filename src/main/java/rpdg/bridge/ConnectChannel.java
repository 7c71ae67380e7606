package rpdg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Answers a client's questions about a {@link ConnectFit}. Connect calls only a fixed list of
 * methods on a model, but runs any listed transformer: the request comes in place of a uid, and the
 * answer is a table of one cell, which starts no job.
 */
public final class ConnectChannel extends Transformer {
  private static final long serialVersionUID = 1;

  private final String request;

  /** ServiceLoader requires this constructor. */
  public ConnectChannel() {
    this("{}");
  }

  /** Takes JSON with a {@code token} and an {@code action}. */
  public ConnectChannel(String request) {
    this.request = request;
  }

  @Override
  public Dataset<Row> transform(Dataset<?> ignored) {
    JsonNode json = Messages.parse(request);
    String answer = answer(json.path("action").asText(), json.path("token").asText());
    return ignored
        .sparkSession()
        .createDataFrame(List.of(RowFactory.create(answer)), transformSchema(ignored.schema()));
  }

  private static String answer(String action, String token) {
    return switch (action) {
      case "version" -> FitRun.version();
      case "progress" -> {
        FitRun run = ConnectRuns.find(token);
        yield run == null ? "{}" : run.progress();
      }
      case "report" -> ConnectRuns.require(token).report();
      case "cancel" -> {
        cancel(token);
        yield "";
      }
      case "close" -> {
        ConnectRuns.close(token);
        yield "";
      }
      default -> throw new IllegalArgumentException("Unknown action " + action);
    };
  }

  private static void cancel(String token) {
    ConnectRuns.closeLater(token);
    try {
      ConnectRuns.open(token).cancel();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return new StructType().add("answer", DataTypes.StringType);
  }

  @Override
  public String uid() {
    return request;
  }

  @Override
  public ConnectChannel copy(ParamMap extra) {
    return new ConnectChannel(request);
  }
}
