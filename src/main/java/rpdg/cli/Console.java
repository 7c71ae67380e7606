package rpdg.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import rpdg.job.Words;
import rpdg.ml.FitListener;
import rpdg.ml.FitSummary;

/**
 * Results on stdout, and all else on stderr. On a terminal, progress is one line that is redrawn;
 * otherwise it is a plain line now and then.
 */
final class Console {
  private static final String CLEAR_LINE = "\r\u001b[K";
  private static final double REDRAW_SECONDS = 0.1;
  private static final double LOG_SECONDS = 5;

  private final PrintWriter out;
  private final PrintWriter err;
  private final boolean terminal;
  private final Secrets secrets = new Secrets();
  private boolean lineShown;

  Console(PrintWriter out, PrintWriter err, boolean terminal) {
    this.out = out;
    this.err = err;
    this.terminal = terminal;
  }

  /** The launcher says so, because Java can tell only of stdin and stdout together. */
  @SuppressWarnings("SystemConsoleNull")
  static boolean onTerminal() {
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

  /** Says what is going on, on a terminal only, until the next output replaces it. */
  void status(String text) {
    if (terminal) {
      err.print(CLEAR_LINE + text);
      err.flush();
      lineShown = true;
    }
  }

  void note(String text) {
    clear();
    err.println(secrets.hide(text));
  }

  void warn(String warning) {
    note("Warning: " + warning);
  }

  /** Shows the progress of fits. */
  FitListener listener(Consumer<String> warn) {
    return new FitListener() {
      private double shownAt = Double.POSITIVE_INFINITY;
      private double fitting = Double.NaN;
      private int count;

      @Override
      public void onStage(double regParam, FitSummary.Stage stage) {
        count = regParam == fitting ? count + 1 : 0;
        fitting = regParam;
        double waited = stage.seconds() - shownAt;
        boolean doubled = Integer.bitCount(count) == 1;
        if (waited < 0 || waited >= (terminal ? REDRAW_SECONDS : LOG_SECONDS) || doubled) {
          shownAt = stage.seconds();
          if (terminal) {
            status(line(stage));
          } else {
            note(line(stage));
          }
        }
      }

      @Override
      public void onNote(String note) {
        note(note);
      }

      @Override
      public void onWarning(String warning) {
        warn.accept(warning);
      }
    };
  }

  void flush() {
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
