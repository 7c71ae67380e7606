package rpdg.spark.storage;

/** A fault of storage that may pass, and has outlasted the retries. A later run may succeed. */
public final class StorageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  StorageException(String message, Throwable cause) {
    super(message, cause);
  }
}
