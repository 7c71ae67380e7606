package rpdg.job.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import org.apache.commons.lang3.SerializationUtils;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A value in Java's serial form. Kryo, which a cluster may be set to use, cannot carry records. */
public final class SerializedValue<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;
  private transient volatile @Nullable T shared;

  public SerializedValue(T value) {
    this(SerializationUtils.serialize(value), null);
  }

  private SerializedValue(byte[] bytes, @Nullable T shared) {
    this.bytes = bytes;
    this.shared = shared;
  }

  /** The value that gave these {@link #bytes}. */
  static <T extends Serializable> SerializedValue<T> of(byte[] bytes) {
    return new SerializedValue<>(bytes, null);
  }

  byte[] bytes() {
    return bytes;
  }

  /** Keeps a fixed value out of the closures, which travel again with every job of a fit. */
  public static <T extends Serializable> Broadcast<SerializedValue<T>> broadcast(
      SparkHandle spark, T value) {
    return spark.context().broadcast(fixed(value));
  }

  /** Of a value that nothing will change, so that tasks in this JVM can use it as it is. */
  public static <T extends Serializable> SerializedValue<T> fixed(T value) {
    return new SerializedValue<>(SerializationUtils.serialize(value), value);
  }

  /** A copy of the value that is the caller's own. */
  @SuppressWarnings("unchecked")
  public T copy() {
    // Read here, so that classes are looked up in this jar's loader.
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  /** One copy for all callers, who must not change it. */
  public T shared() {
    // Tasks ask for every row, and would queue for a lock.
    T ready = shared;
    return ready != null ? ready : share();
  }

  private synchronized T share() {
    T value = shared == null ? copy() : shared;
    shared = value;
    return value;
  }
}
