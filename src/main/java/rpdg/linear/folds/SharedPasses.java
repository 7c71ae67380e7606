package rpdg.linear.folds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import rpdg.data.block.Block;
import rpdg.data.sweep.Sweep;

/**
 * Runs fits side by side, each in a lane with a thread of its own, and serves their sweeps
 * together: once every lane has asked for one, a single job reads the rows for all. No sum depends
 * on what else its job carried, so each fit has the bits that it would have alone.
 */
public final class SharedPasses {
  /** The most numbers that a task returns for several sweeps together: 32 MB. */
  private static final int JOINT_LENGTH = 1 << 22;

  private sealed interface LaneEvent {}

  private record LaneEnded() implements LaneEvent {}

  private record SweepRequest(
      int lane, Sweep sweep, int[] partitions, CompletableFuture<double[]> result)
      implements LaneEvent {}

  private final FoldedPartitions data;
  private final BlockingQueue<LaneEvent> events = new LinkedBlockingQueue<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private volatile boolean running;
  private @Nullable List<Block> collected;

  public SharedPasses(FoldedPartitions data) {
    this.data = data;
  }

  FoldedPartitions data() {
    return data;
  }

  /**
   * Runs the lanes, each with its number, while this thread runs their jobs. The first failure of a
   * lane or a job ends all lanes at their next sweep, and is thrown once they have ended.
   */
  public void run(List<IntConsumer> lanes) {
    failure.set(null);
    running = true;
    try {
      for (int lane : IntStream.range(0, lanes.size()).toArray()) {
        Thread thread = new Thread(() -> runLane(lanes.get(lane), lane), "rpdg-lane-" + lane);
        thread.setDaemon(true);
        thread.start();
      }
      serve(lanes.size());
    } finally {
      running = false;
    }
    Throwable first = failure.get();
    if (first != null) {
      ExceptionUtils.<Void>rethrow(first);
    }
  }

  private void runLane(IntConsumer work, int lane) {
    try {
      work.accept(lane);
    } catch (Throwable thrown) {
      failure.compareAndSet(null, thrown);
    } finally {
      events.add(new LaneEnded());
    }
  }

  private void serve(int lanes) {
    List<SweepRequest> waiting = new ArrayList<>();
    for (int alive = lanes; alive > 0; ) {
      if (nextEvent() instanceof SweepRequest request) {
        waiting.add(request);
      } else {
        alive--;
      }
      if (waiting.size() == alive || failure.get() != null) {
        waiting.sort(Comparator.comparingInt(SweepRequest::lane));
        while (!waiting.isEmpty()) {
          answer(takeAlike(waiting));
        }
      }
    }
  }

  /** An interrupt is a failure like any other: the lanes must end before the cache is released. */
  private LaneEvent nextEvent() {
    while (true) {
      try {
        return events.take();
      } catch (InterruptedException interrupt) {
        failure.compareAndSet(null, interrupt);
      }
    }
  }

  /** Removes the first request, and those that can share its job. */
  private static List<SweepRequest> takeAlike(List<SweepRequest> waiting) {
    List<SweepRequest> alike = new ArrayList<>(List.of(waiting.remove(0)));
    long length = alike.get(0).sweep.length();
    for (SweepRequest other : waiting) {
      if (Arrays.equals(other.partitions, alike.get(0).partitions)
          && length + other.sweep.length() <= JOINT_LENGTH) {
        alike.add(other);
        length += other.sweep.length();
      }
    }
    waiting.removeAll(alike);
    return alike;
  }

  private void answer(List<SweepRequest> requests) {
    try {
      if (failure.get() == null) {
        List<Sweep> sweeps = requests.stream().map(SweepRequest::sweep).toList();
        double[] sums = data.sum(new JointSweep(sweeps), requests.get(0).partitions);
        int at = 0;
        for (SweepRequest request : requests) {
          request.result.complete(Arrays.copyOfRange(sums, at, at + request.sweep.length()));
          at += request.sweep.length();
        }
      }
    } catch (Throwable thrown) {
      failure.compareAndSet(null, thrown);
    }
    requests.forEach(request -> request.result.cancel(false));
  }

  /**
   * The sum of a sweep, from a shared job while lanes run and else from a job of its own.
   *
   * @throws CancellationException in a lane, after a failure elsewhere
   */
  double[] sum(int lane, Sweep sweep, int[] partitions) {
    if (!running) {
      return data.sum(sweep, partitions);
    }
    SweepRequest request = new SweepRequest(lane, sweep, partitions, new CompletableFuture<>());
    events.add(request);
    return request.result.join();
  }

  /** All blocks, which are brought to the driver once for all lanes. */
  synchronized List<Block> collect() {
    if (collected == null) {
      collected = data.collect();
    }
    return collected;
  }
}
