package rpdg.ml.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.ml.Model;
import rpdg.linear.LinearFit;
import rpdg.solver.Outcome;
import rpdg.solver.StopReason;

/** One fit, as an MLlib model and as the solver gave it. */
public record Fitted<M extends Model<M>>(double regParam, M model, LinearFit fit) {
  /** A path's fits at some penalties, in their order, less those that were not begun. */
  public static <M extends Model<M>> List<Fitted<M>> at(double[] regParams, List<Fitted<M>> path) {
    Map<Double, Fitted<M>> fits =
        path.stream().collect(Collectors.toMap(Fitted::regParam, fit -> fit));
    return Arrays.stream(regParams).boxed().filter(fits::containsKey).map(fits::get).toList();
  }

  public StopReason stopReason() {
    return fit.outcome().stopReason();
  }

  /** This fit as the sequel of another, so that it counts as resumed if either was. */
  public Fitted<M> after(Fitted<?> earlier) {
    boolean resumed = fit.outcome().resumed() || earlier.fit.outcome().resumed();
    return new Fitted<>(
        regParam, model, fit.with(new Outcome(stopReason(), fit.outcome().trace(), resumed)));
  }
}
