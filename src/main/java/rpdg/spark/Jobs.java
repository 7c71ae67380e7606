package rpdg.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import rpdg.problem.BadInputException;
import rpdg.spark.storage.Storage;
import scala.collection.JavaConverters;
import scala.runtime.AbstractFunction2;

/** Runs a function on chosen partitions of an RDD, with as little overhead as Spark allows. */
public final class Jobs {
  private static final String SHORT_SITE = "callSite.short";
  private static final String LONG_SITE = "callSite.long";
  private static final long DRIVER_BYTES = 256L << 20;

  /** A pure function of a partition. */
  @FunctionalInterface
  public interface Task<T, R> extends Serializable {
    R run(int partition, Iterator<T> items);
  }

  private Jobs() {}

  /** What a job's results may take: half of Spark's own limit, which ends a job that passes it. */
  public static long resultBytes(SparkContext spark) {
    long limit = spark.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return limit > 0 ? Math.min(DRIVER_BYTES, limit / 2) : DRIVER_BYTES;
  }

  /** The numbers of all of an RDD's partitions. */
  public static int[] all(RDD<?> rdd) {
    return IntStream.range(0, rdd.getNumPartitions()).toArray();
  }

  /** A task's items, each read when it is due. */
  static <T> Stream<T> stream(Iterator<T> items) {
    return StreamSupport.stream(
        Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false);
  }

  /**
   * Runs one job, with a task for each of the partitions, and returns the results in their order.
   * Spark repeats a failed task at once, so a job that meets a passing fault of storage is repeated
   * here, after a pause.
   *
   * @param name what Spark's UI calls the job's stage
   */
  @SuppressWarnings("unchecked")
  public static <T, R> List<R> run(RDD<T> rdd, int[] partitions, String name, Task<T, R> task) {
    SparkContext spark = rdd.context();
    String shortSite = spark.getLocalProperty(SHORT_SITE);
    String longSite = spark.getLocalProperty(LONG_SITE);
    // Spark otherwise walks the stack to name each job.
    spark.setLocalProperty(SHORT_SITE, name);
    spark.setLocalProperty(LONG_SITE, name);
    try {
      List<Object> ids = Arrays.stream(partitions).<Object>mapToObj(p -> p).toList();
      Object results =
          new Storage(spark.hadoopConfiguration())
              .retries("read the input")
              .outlast(
                  () -> spark.runJob(rdd, new Call<>(task), Scala.list(ids), Scala.<R>anyTag()));
      return Arrays.asList((R[]) results);
    } catch (Exception failure) {
      if (failure instanceof SparkException
          && failure.getCause() instanceof BadInputException bad) {
        throw new BadInputException(String.valueOf(bad.getMessage()), failure);
      }
      throw failure;
    } finally {
      spark.setLocalProperty(SHORT_SITE, shortSite);
      spark.setLocalProperty(LONG_SITE, longSite);
    }
  }

  /** A named class: for a Scala lambda, Spark parses the class that made it in every job. */
  private static final class Call<T, R>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, R>
      implements Serializable {
    private static final long serialVersionUID = 1;
    private final Task<T, R> task;

    Call(Task<T, R> task) {
      this.task = task;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is missing from Scala 2.12.
    public R apply(TaskContext context, scala.collection.Iterator<T> items) {
      return task.run(context.partitionId(), JavaConverters.asJavaIterator(items));
    }
  }
}
