package rpdg.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.job.report.FoldSection;
import rpdg.job.report.Section;
import rpdg.job.scoring.Metrics;
import rpdg.ml.fit.CrossValidated;
import rpdg.ml.fit.Fitted;
import rpdg.solver.StopReason;
import rpdg.terms.cell.Words;

/**
 * A run's path of fits, and the choice among them.
 *
 * @param scores each fit's metrics on the validation rows, if there are any
 * @param best the chosen fit's place
 * @param folded null without cross-validation
 */
record PenaltyChoice(
    List<Fitted<?>> fits, List<Metrics> scores, int best, @Nullable CrossValidated<?> folded) {

  /** Folds choose if there are any, and else the validation rows. */
  static PenaltyChoice of(
      List<? extends Fitted<?>> fits, List<Metrics> scores, @Nullable CrossValidated<?> folded) {
    int best = folded == null ? choose(fits, scores) : folded.chosen();
    return new PenaltyChoice(List.copyOf(fits), scores, best, folded);
  }

  /** The least validation error among converged fits; of equals, the stronger penalty. */
  private static int choose(List<? extends Fitted<?>> fits, List<Metrics> scores) {
    int last = fits.size() - 1;
    if (scores.isEmpty() || fits.get(last).stopReason() == StopReason.TIME_BUDGET) {
      return last;
    }
    return IntStream.rangeClosed(0, last)
        .boxed()
        .min(
            Comparator.<Integer, Boolean>comparing(i -> !fits.get(i).stopReason().converged())
                .thenComparingDouble(i -> scores.get(i).error())
                .thenComparingInt(i -> i))
        .orElseThrow();
  }

  Fitted<?> chosen() {
    return fits.get(best);
  }

  /** The same, with a later fit of the chosen penalty in its place. */
  PenaltyChoice with(Fitted<?> later) {
    List<Fitted<?>> all = new ArrayList<>(fits);
    all.set(best, later);
    return new PenaltyChoice(all, scores, best, folded);
  }

  /** Each penalty's metrics, for the summary. */
  List<Map<String, @Nullable Object>> table() {
    List<Map<String, @Nullable Object>> table = new ArrayList<>();
    for (int i = 0; i < fits.size(); i++) {
      Map<String, @Nullable Object> row = new LinkedHashMap<>();
      row.put("regParam", fits.get(i).regParam());
      row.putAll(scores.get(i).json());
      table.add(row);
    }
    return table;
  }

  /** Says how the penalty was chosen, and which fits did not converge. */
  void report(RunLog log, List<Section> sections) {
    if (folded != null && !folded.errors().isEmpty()) {
      FoldSection section = new FoldSection(folded);
      log.note(section.choice());
      sections.add(section);
    } else if (scores.size() > 1) {
      log.note("The model is that of --reg-param " + Words.number(chosen().regParam(), 6) + ".");
    }
    for (Fitted<?> fitted : fits) {
      StopReason reason = fitted.stopReason();
      if (!reason.converged()) {
        String which = fits.size() > 1 ? " at --reg-param " + fitted.regParam() : "";
        String remedy =
            switch (reason) {
              case MAX_PASSES -> " Raise --max-passes or --tol.";
              case TIME_BUDGET -> " With --checkpoint, the same command continues from here.";
              default -> "";
            };
        log.warn("The fit" + which + " did not converge (" + reason.label() + ")." + remedy);
      }
    }
  }
}
