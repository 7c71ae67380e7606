package rpdg.testing.fault;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.TaskContext;
import org.apache.spark.api.plugin.DriverPlugin;
import org.apache.spark.api.plugin.ExecutorPlugin;
import org.apache.spark.api.plugin.PluginContext;
import org.apache.spark.api.plugin.SparkPlugin;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Fails a share of the tasks on their first attempt, after they have done their work. Each failure
 * leaves a file named PID-TASK in the folder that the setting {@link #FOLDER} names.
 */
public final class FailingTasks implements SparkPlugin {
  public static final String FOLDER = "spark.test.failedTasks";

  @Override
  public DriverPlugin driverPlugin() {
    return null;
  }

  @Override
  public ExecutorPlugin executorPlugin() {
    return new ExecutorPlugin() {
      private Path folder;

      @Override
      public void init(PluginContext context, Map<String, String> extra) {
        folder = Path.of(context.conf().get(FOLDER));
      }

      @Override
      public void onTaskStart() {
        TaskContext task = TaskContext.get();
        if (task.attemptNumber() == 0 && (task.stageId() + task.partitionId()) % 3 == 0) {
          task.addTaskCompletionListener((TaskCompletionListener) this::fail);
        }
      }

      private void fail(TaskContext task) {
        try {
          Files.createFile(
              folder.resolve(ProcessHandle.current().pid() + "-" + task.taskAttemptId()));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
        throw new IllegalStateException("This task fails once");
      }
    };
  }
}
