package rpdg.bridge;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.jspecify.annotations.Nullable;
import rpdg.ml.FitListener;
import rpdg.ml.FitSummary;
import rpdg.ml.RpdgEstimator;
import rpdg.ml.RpdgFormula;

/** One fit or path, which other threads can watch and cancel. */
public final class FitRun {
  private final String jobTag = "rpdg-" + UUID.randomUUID();
  private final CountDownLatch ended = new CountDownLatch(1);
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private volatile @Nullable SparkContext spark;
  private volatile ObjectNode progress = Messages.object();
  private volatile List<FitOrder.Delivery> results = List.of();
  private volatile @Nullable Throwable failure;
  private volatile boolean cancelled;

  /** The jar's version; empty for classes that are not in a jar. */
  public static String version() {
    return Objects.requireNonNullElse(FitRun.class.getPackage().getImplementationVersion(), "");
  }

  /** Fits on a new thread, which inherits this one's job group, pool and session. */
  public void start(Estimator<?> estimator, Dataset<?> data, String order) {
    JsonNode parsed = Messages.parse(order);
    Estimator<?> own = estimator.copy(ParamMap.empty());
    Thread thread = new Thread(() -> run(own, data, parsed), jobTag);
    thread.setDaemon(true);
    thread.start();
  }

  /** Fits on this thread, and takes the estimator's listener. {@link #model} throws any failure. */
  void run(Estimator<?> estimator, Dataset<?> data, JsonNode order) {
    SparkContext context = data.sparkSession().sparkContext();
    spark = context;
    try {
      context.addJobTag(jobTag);
      requireWanted();
      FitOrder fit = new FitOrder(data, order, new Watcher());
      results =
          estimator instanceof RpdgFormula formula
              ? fit.by(formula)
              : fit.by((RpdgEstimator<?, ?>) estimator);
    } catch (Throwable thrown) {
      failure = thrown;
    } finally {

      context.removeJobTag(jobTag);
      ended.countDown();
    }
  }

  public boolean ended() {
    return ended.getCount() == 0;
  }

  /**
   * The last {@code status} as JSON, with the last stage since then and its {@code regParam} if
   * there is one. It is {@code {}} at first.
   */
  public String progress() {
    return progress.toString();
  }

  /** The ended run's warnings and each model's summary, as JSON. It throws what the fit threw. */
  public String report() {
    ObjectNode json = Messages.object();
    warnings.forEach(json.putArray("warnings")::add);
    ArrayNode fits = json.putArray("fits");
    results().forEach(result -> fits.add(result.report()));
    return json.toString();
  }

  public Model<?> model(int index) {
    return results().get(index).model();
  }

  private List<FitOrder.Delivery> results() {
    Throwable thrown = failure;
    return thrown == null ? results : ExceptionUtils.<List<FitOrder.Delivery>>rethrow(thrown);
  }

  /**
   * Ends the fit at its current job or stage, and returns once its cache is released. The thread is
   * not interrupted, since it may be writing a checkpoint.
   */
  public void cancel() throws InterruptedException {
    cancelled = true;
    SparkContext context = spark;
    if (context == null) {
      return;
    }
    // Repeated, because a job may start just after a cancellation.
    while (!ended.await(20, TimeUnit.MILLISECONDS)) {
      context.cancelJobsWithTag(jobTag);
    }
  }

  private void requireWanted() {
    if (cancelled) {
      throw new CancellationException("The fit was cancelled");
    }
  }

  private final class Watcher implements FitListener {
    @Override
    public void onStage(double regParam, FitSummary.Stage reached) {
      requireWanted();
      progress =
          Messages.stage(reached).put("regParam", regParam).set("status", progress.get("status"));
    }

    @Override
    public void onStatus(String text) {
      progress = Messages.object().put("status", text);
    }

    @Override
    public void onWarning(String warning) {
      warnings.add(warning);
    }
  }
}
