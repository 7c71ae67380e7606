package rpdg.spark;

import java.util.UUID;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/**
 * Labels this thread's jobs in Spark's UI until it is closed. A group or description that the
 * caller has set stays, so that cancelling the caller's group reaches these jobs.
 */
public final class JobGroup implements AutoCloseable {
  private static final String ID = "spark.jobGroup.id";
  private static final String DESCRIPTION = "spark.job.description";
  private static final String OURS = "rpdg";

  private final SparkContext spark;
  private final @Nullable String outerId;
  private final @Nullable String outerDescription;

  private JobGroup(SparkContext spark) {
    this.spark = spark;
    outerId = spark.getLocalProperty(ID);
    outerDescription = spark.getLocalProperty(DESCRIPTION);
  }

  /** A group's name that is never used again, since Spark may remember it as cancelled. */
  public static String newId() {
    return OURS + "-" + UUID.randomUUID();
  }

  public static JobGroup enter(SparkContext spark, String id, String activity) {
    JobGroup group = new JobGroup(spark);
    if (group.outerId == null) {
      spark.setLocalProperty(ID, id);
    }
    String outer = group.outerDescription;
    spark.setLocalProperty(DESCRIPTION, (outer == null ? OURS : outer) + ": " + activity);
    return group;
  }

  /** Whether a failure only says that someone cancelled a job, stopped Spark or interrupted us. */
  public static boolean cancelled(Throwable failure) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof InterruptedException
          || (cause instanceof SparkException
              && message.matches("(?s)(\\[\\w+] )?Job \\d+ cancelled.*"))
          || (cause instanceof IllegalStateException
              && message.matches(
                  "(?s).*(stopped SparkContext|SparkContext has been shutdown).*"))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    spark.setLocalProperty(ID, outerId);
    spark.setLocalProperty(DESCRIPTION, outerDescription);
  }
}
