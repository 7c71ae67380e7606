package rpdg.ml.compat;

import java.util.Optional;
import scala.collection.mutable.ArrayBuffer;

/** The warnings that Spark Connect sends to its client after a fit. Spark has them from 4.1. */
public final class ConnectWarnings {
  private ConnectWarnings() {}

  /** Does nothing unless this thread is fitting for a Connect client. */
  public static void add(String warning) {
    buffer().ifPresent(buffer -> buffer.$plus$eq(warning));
  }

  public static void clear() {
    buffer().ifPresent(buffer -> buffer.clear());
  }

  @SuppressWarnings("unchecked")
  private static Optional<ArrayBuffer<String>> buffer() {
    try {
      Class<?> holder = Class.forName("org.apache.spark.ml.EstimatorUtils");
      Object local = holder.getMethod("warningMessagesBuffer").invoke(null);
      return Optional.ofNullable(((ThreadLocal<ArrayBuffer<String>>) local).get());
    } catch (ReflectiveOperationException earlierSpark) {
      return Optional.empty();
    }
  }
}
