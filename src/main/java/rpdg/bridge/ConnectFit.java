package rpdg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import rpdg.ml.RpdgLinearRegression;
import rpdg.ml.compat.ConnectServer;
import rpdg.ml.param.TableParams;

/**
 * Runs a {@link FitRun} as a Connect fit, which is how a model enters a session's cache. Connect
 * returns one model from a fit, so a path's later models are fetched by further fits with an index.
 *
 * <p>It takes the Params of the estimator that it wraps. Connect sets those in any order, so the
 * request comes in the one argument that precedes them, where a uid would be.
 */
public final class ConnectFit<M extends Model<M>> extends Estimator<M> {
  private static final long serialVersionUID = 1;

  private final transient JsonNode request;
  private final Estimator<?> estimator;

  /** ServiceLoader requires this constructor. */
  public ConnectFit() {
    request = Messages.object();
    estimator = new RpdgLinearRegression();
  }

  /** Takes JSON with a {@code token}, {@code estimator}, {@code uid}, {@code order} and index. */
  public ConnectFit(String request) throws ReflectiveOperationException {
    this.request = Messages.parse(request);
    estimator =
        (Estimator<?>)
            ours(this.request.get("estimator").asText())
                .getConstructor(String.class)
                .newInstance(this.request.get("uid").asText());
  }

  /** A client may name only our own estimators. */
  private static Class<?> ours(String name) throws ClassNotFoundException {
    Class<?> type = Class.forName(name, false, ConnectFit.class.getClassLoader());
    if (!TableParams.class.isAssignableFrom(type)) {
      throw new IllegalArgumentException(name + " is not an estimator of rpdg.ml");
    }
    return type;
  }

  @Override
  @SuppressWarnings("unchecked")
  public M fit(Dataset<?> data) {
    String token = request.get("token").asText();
    int index = request.get("index").asInt();
    if (index > 0) {
      return (M) ConnectRuns.require(token).model(index);
    }
    Estimator<?> own = estimator.copy(extractParamMap());
    FitRun run = ConnectRuns.open(token);
    run.run(own, data, request.get("order"));
    ConnectRuns.closeLater(token);
    // The report carries them.
    ConnectServer.clearWarnings();
    return (M) run.model(0);
  }

  @Override
  public String uid() {
    return estimator.uid();
  }

  @Override
  public boolean hasParam(String name) {
    return estimator.hasParam(name);
  }

  @Override
  public Param<Object> getParam(String name) {
    return estimator.getParam(name);
  }

  @Override
  public StructType transformSchema(StructType schema) {
    return estimator.copy(extractParamMap()).transformSchema(schema);
  }

  @Override
  public ConnectFit<M> copy(ParamMap extra) {
    throw new UnsupportedOperationException("A request is used once");
  }
}
