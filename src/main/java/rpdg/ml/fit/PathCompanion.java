package rpdg.ml.fit;

import java.util.function.Supplier;
import org.apache.spark.ml.Model;

/** Work that goes along a path, penalty by penalty, and may end it. */
interface PathCompanion {
  PathCompanion NONE = new PathCompanion() {};

  /** Runs the path's own fit at a penalty, and whatever goes with it. */
  default <M extends Model<M>> Fitted<M> alongside(
      double regParam, PathMonitor monitor, Supplier<Fitted<M>> fit) {
    return fit.get();
  }

  /** Whether the path ends with the latest penalty. */
  default boolean finished() {
    return false;
  }
}
