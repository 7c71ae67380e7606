package rpdg.spark;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.rdd.RDD;

/**
 * Like {@link Jobs}, for local mode: the same job and tasks, but the executor is this JVM, so the
 * function and its results pass by reference and are never serialised.
 */
final class LocalJobs {
  private static final Map<Long, LocalJob<?, ?>> RUNNING = new ConcurrentHashMap<>();
  private static final AtomicLong IDS = new AtomicLong();

  private LocalJobs() {}

  private record LocalJob<T, R>(Jobs.Task<T, R> task, Map<Integer, R> results) {
    @SuppressWarnings("unchecked") // The items are those of the RDD that the task came with.
    void run(int partition, Iterator<?> items) {
      results.put(partition, task.run(partition, (Iterator<T>) items));
    }
  }

  static <T, R> List<R> run(RDD<T> rdd, int[] partitions, String name, Jobs.Task<T, R> task) {
    long id = IDS.incrementAndGet();
    LocalJob<T, R> job = new LocalJob<>(task, new ConcurrentHashMap<>());
    RUNNING.put(id, job);
    try {
      Jobs.run(rdd, partitions, name, new LocalTask<>(id));
      return Arrays.stream(partitions)
          .mapToObj(p -> Objects.requireNonNull(job.results.get(p)))
          .toList();
    } finally {
      RUNNING.remove(id);
    }
  }

  private record LocalTask<T>(long id) implements Jobs.Task<T, Boolean> {
    @Override
    public Boolean run(int partition, Iterator<T> items) {
      LocalJob<?, ?> job = RUNNING.get(id);
      // It is gone if the job was cancelled.
      if (job != null) {
        job.run(partition, items);
      }
      return true;
    }
  }
}
