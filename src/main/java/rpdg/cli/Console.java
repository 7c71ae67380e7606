package rpdg.cli;

import java.io.PrintWriter;
import java.util.Locale;
import rpdg.job.Words;
import rpdg.solver.Monitor;
import rpdg.solver.Progress;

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
  Monitor monitor() {
    return new Monitor() {
      private double shownAt = Double.POSITIVE_INFINITY;

      @Override
      public void progress(Progress progress) {
        double waited = progress.seconds() - shownAt;
        boolean doubled = Integer.bitCount(progress.stage()) == 1;
        if (waited < 0 || waited >= (terminal ? REDRAW_SECONDS : LOG_SECONDS) || doubled) {
          shownAt = progress.seconds();
          if (terminal) {
            status(line(progress));
          } else {
            note(line(progress));
          }
        }
      }

      @Override
      public void note(String message) {
        Console.this.note(message);
      }
    };
  }

  void flush() {
    clear();
    out.flush();
    err.flush();
  }

  private static String line(Progress progress) {
    return String.format(
        Locale.ROOT,
        "passes %.1f  objective %s  gap %s  %.1f s",
        progress.passes(),
        Words.number(progress.objective(), 10),
        Double.isNaN(progress.gap()) ? "none" : String.format(Locale.ROOT, "%.1e", progress.gap()),
        progress.seconds());
  }

  private void clear() {
    if (lineShown) {
      err.print(CLEAR_LINE);
      err.flush();
      lineShown = false;
    }
  }
}
