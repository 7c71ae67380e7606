package rpdg.ml.fit;

import org.apache.spark.ml.Model;
import rpdg.linear.LinearFit;
import rpdg.solver.StopReason;

/** One fit, as an MLlib model and as the solver gave it. */
public record Fitted<M extends Model<M>>(double regParam, M model, LinearFit fit) {
  public StopReason stopReason() {
    return fit.outcome().stopReason();
  }
}
