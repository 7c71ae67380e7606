package rpdg.bridge;

import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A Connect server's runs. Each is under a random token that only its client knows. */
final class ConnectRuns {
  /** How long a client that has gone away may keep its models in memory. */
  private static final long KEPT_MINUTES = 10;

  private static final Map<String, FitRun> RUNS = new ConcurrentHashMap<>();

  private ConnectRuns() {}

  /** Makes the run if need be, since its cancellation may arrive before its fit. */
  static FitRun open(String token) {
    return RUNS.computeIfAbsent(token, unused -> new FitRun());
  }

  static @Nullable FitRun find(String token) {
    return RUNS.get(token);
  }

  static FitRun require(String token) {
    FitRun run = find(token);
    if (run == null) {
      throw new IllegalStateException("The server no longer holds this fit. Fit again.");
    }
    return run;
  }

  static void close(String token) {
    RUNS.remove(token);
  }

  static void closeLater(String token) {
    CompletableFuture.delayedExecutor(KEPT_MINUTES, TimeUnit.MINUTES).execute(() -> close(token));
  }
}
