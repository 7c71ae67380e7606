package rpdg.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import rpdg.job.RunLog;
import rpdg.job.Secrets;
import rpdg.job.report.TrainResult;
import rpdg.ml.FitSummary;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Words;

/**
 * Results on stdout, and all else on stderr. On a terminal, progress is one line that is redrawn;
 * otherwise it is a plain line now and then, for a stage of a fit or for a step that lasts.
 */
final class Console implements RunLog {
  private static final String CLEAR_LINE = "\r\u001b[K";

  /** A line that wrapped could not be redrawn, so the terminal is to cut it instead. */
  private static final String UNWRAPPED = "\u001b[?7l%s\u001b[?7h";

  private static final long LASTING_SECONDS = 10;
  private static final double REDRAW_SECONDS = 0.1;
  private static final double LOG_SECONDS = 5;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal;
  private final Executor later;
  private final Secrets secrets = new Secrets();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable String error;
  private boolean lineShown;
  private String doing = "";

  /** The status, until the plain log has named it or it is over. */
  private final AtomicReference<@Nullable Object> unlogged = new AtomicReference<>();

  private double shownAt;
  private double lastRegParam = Double.NaN;
  private double lastPasses;
  private int stageOfFit;

  Console(PrintWriter out, PrintWriter err, boolean terminal) {
    this(out, err, terminal, CompletableFuture.delayedExecutor(LASTING_SECONDS, TimeUnit.SECONDS));
  }

  /** Takes an executor that waits for as long as a step must last to be logged. */
  Console(PrintWriter out, PrintWriter err, boolean terminal, Executor later) {
    this.later = later;
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  static Console standard() {
    return new Console(
        new PrintWriter(System.out, true, StandardCharsets.UTF_8),
        new PrintWriter(System.err, true, StandardCharsets.UTF_8),
        onTerminal());
  }

  /** The launcher says so, because Java can tell only of stdin and stdout together. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean onTerminal() {
    String told = System.getenv("RPDG_TERMINAL");
    return told != null
        ? told.equals("1")
        : Runtime.version().feature() < 22 && System.console() != null;
  }

  PrintWriter out() {
    clear();
    return out;
  }

  Secrets secrets() {
    return secrets;
  }

  @Override
  public void status(String text) {
    doing = text;
    if (terminal) {
      draw(text);
      return;
    }
    Object step = new Object();
    unlogged.set(step);
    later.execute(
        () -> {
          if (unlogged.compareAndSet(step, null)) {
            err.println(text + "...");
          }
        });
  }

  private void draw(String line) {
    err.print(CLEAR_LINE + UNWRAPPED.formatted(line));
    err.flush();
    lineShown = true;
  }

  @Override
  public void note(String text) {
    clear();
    err.println(secrets.hide(text));
  }

  /** Says what ended the command. */
  void fail(String text) {
    unlogged.set(null);
    error = hide(text).lines().findFirst().orElse("");
    note(text);
  }

  /** The first line of that, or null. */
  @Nullable String error() {
    return error;
  }

  @Override
  public void warn(String warning) {
    if (warnings.add(hide(warning))) {
      note("Warning: " + warning);
    }
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public String hide(String text) {
    return secrets.hide(text);
  }

  /** Shows a fit's first stage, those whose number is a power of 2, and others now and then. */
  @Override
  public void onStage(double regParam, FitSummary.Stage stage) {
    stageOfFit = regParam == lastRegParam && stage.passes() >= lastPasses ? stageOfFit + 1 : 0;
    lastRegParam = regParam;
    lastPasses = stage.passes();
    boolean due = stage.seconds() - shownAt >= (terminal ? REDRAW_SECONDS : LOG_SECONDS);
    if (due || Integer.bitCount(stageOfFit) <= 1) {
      shownAt = stage.seconds();
      String line = (doing.isEmpty() ? "" : doing + ": ") + line(stage);
      if (terminal) {
        draw(line);
      } else {
        unlogged.set(null);
        note(line);
      }
    }
  }

  /** Prints how a fit ended, its metrics and where its output is. */
  void show(TrainResult result, Path folder) {
    result.lines().forEach(out()::println);
    out.println("Wrote " + hide(Storage.show(folder)) + "; open report.html there.");
  }

  void flush() {
    unlogged.set(null);
    clear();
    out.flush();
    err.flush();
  }

  private static String line(FitSummary.Stage stage) {
    OptionalDouble gap = stage.gap();
    return String.format(
        Locale.ROOT,
        "passes %.1f  objective %s  gap %s  %.1f s",
        stage.passes(),
        Words.number(stage.objective(), 10),
        gap.isEmpty() ? "none" : String.format(Locale.ROOT, "%.1e", gap.getAsDouble()),
        stage.seconds());
  }

  private void clear() {
    if (lineShown) {
      err.print(CLEAR_LINE);
      err.flush();
      lineShown = false;
    }
  }
}
