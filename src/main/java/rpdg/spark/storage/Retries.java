package rpdg.spark.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.slf4j.LoggerFactory;
import rpdg.problem.BadInputException;

/** Repeats an access to storage, at growing intervals, while its fault may pass. */
public final class Retries {
  /** Hadoop's setting for how long after its first failure an access is repeated. */
  public static final String PATIENCE = "rpdg.storage.patience";

  private static final Duration DEFAULT_PATIENCE = Duration.ofMinutes(2);
  private static final long FIRST_PAUSE_MILLIS = 200;
  private static final long LONGEST_PAUSE_MILLIS = 10_000;

  /** Something that is safe to do again, even if it took effect before it failed. */
  @FunctionalInterface
  public interface Access<T> {
    T run() throws IOException;
  }

  /** The same without a result. */
  @FunctionalInterface
  public interface Change {
    void run() throws IOException;
  }

  private final Configuration configuration;
  private final String action;

  Retries(Configuration configuration, String action) {
    this.configuration = configuration;
    this.action = action;
  }

  /**
   * Returns the first result.
   *
   * @throws BadInputException if the storage fails in a way that lasts
   * @throws StorageException if a fault that may pass has not
   */
  public <T> T get(Access<T> access) {
    try {
      return outlast(access);
    } catch (Exception | FSError failure) {
      boolean ofStorage =
          failure instanceof IOException
              || failure instanceof UncheckedIOException
              || failure instanceof FSError
              || StorageFaults.isRefusal(failure);
      if (ofStorage && !(failure instanceof BadInputException)) {
        throw new BadInputException(message(failure), failure);
      }
      throw failure;
    }
  }

  /** Like {@link #get}, but passes on a lasting failure as it is, even a checked one. */
  public <T> T outlast(Access<T> access) {
    long deadline = 0;
    for (int failures = 0; ; failures++) {
      try {
        return access.run();
      } catch (Exception | FSError failure) {
        boolean retried = ExceptionUtils.indexOfType(failure, StorageException.class) >= 0;
        if (retried || !StorageFaults.mayPass(failure)) {
          ExceptionUtils.rethrow(failure);
        }
        if (failures == 0) {
          deadline = System.nanoTime() + patience().toNanos();
        }
        pause(failure, failures, TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime()));
      }
    }
  }

  public void run(Change change) {
    get(
        () -> {
          change.run();
          return true;
        });
  }

  private void pause(Throwable failure, int failures, long millisLeft) {
    if (millisLeft <= 0) {
      throw new StorageException(message(failure), failure);
    } else if (failures == 0) {
      // Only the type, as the message may hold a path with a password.
      LoggerFactory.getLogger(Retries.class)
          .warn(
              "The storage failed ({}). Trying again for up to {} s.",
              ExceptionUtils.getRootCause(failure).getClass().getSimpleName(),
              patience().toSeconds());
    }
    long longest = Math.min(LONGEST_PAUSE_MILLIS, FIRST_PAUSE_MILLIS << Math.min(failures, 10));
    try {
      // Tasks that failed together should not all return together.
      Thread.sleep(
          Math.min(millisLeft, ThreadLocalRandom.current().nextLong(longest / 2, longest)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new StorageException(message(failure), e);
    }
  }

  private Duration patience() {
    try {
      return Duration.ofSeconds(
          configuration.getTimeDuration(PATIENCE, DEFAULT_PATIENCE.toSeconds(), TimeUnit.SECONDS));
    } catch (NumberFormatException e) {
      throw new BadInputException(PATIENCE + " must be a time such as 30s or 10m.", e);
    }
  }

  private String message(Throwable failure) {
    return "Cannot " + action + ": " + StorageFaults.reason(failure);
  }
}
