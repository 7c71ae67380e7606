package rpdg.job.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.job.auto.TermSearch.Milestone;
import rpdg.job.auto.TrialFolds.Gain;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.cell.Words;

/** Finds the link and the further terms of a model, and how much that search flatters its error. */
public final class ModelSearch {
  /** The search is repeated without one fold after another, until so many rows have judged it. */
  private static final int WITNESSES = 4000;

  /** Fewer rows do not tell a gain's standard error. */
  private static final int FEWEST_ROWS = 50;

  /** A repeated search needs one to hide, one to learn from and one to be scored on. */
  private static final int FEWEST_FOLDS = 3;

  /** A lead of so many standard errors is beyond doubt. */
  private static final double CLEAR = 4;

  /** The curves that may be added only to tame extreme values. */
  private static final int MOST_GUARDS = 12;

  private final SearchRows rows;
  private final List<SampledColumn> sampled;
  private final List<TrialBasis> plain;

  private final BooleanSupplier late;

  /** The choice of another loss, if it was made. */
  private List<Decision> relinked = List.of();

  private TermSearch search;

  private ModelSearch(SearchRows rows, OpenColumns columns, SearchLoss loss, BooleanSupplier late) {
    this.rows = rows;

    this.late = late;
    sampled = columns.sampled(rows);
    plain = new PlainModel(rows, columns.design(), loss.outputs()).bases();
    search = curves(loss, TrialFolds.NONE_HIDDEN);
  }

  /**
   * Finds the curves, the link and the pairs, and keeps what holds on rows that did not choose it.
   *
   * @param multiplicative a loss with a log link that may replace squared error, or null
   * @param late whether time has run out, after which no more is tried
   */
  public static Discovery run(
      SearchRows rows,
      OpenColumns columns,
      SearchLoss loss,
      @Nullable LossChoice multiplicative,
      BooleanSupplier late) {
    if (rows.size() < FEWEST_ROWS || rows.folds().length < FEWEST_FOLDS) {
      return Discovery.NOTHING;
    }
    ModelSearch model = new ModelSearch(rows, columns, loss, late);
    if (multiplicative == null || Arrays.stream(rows.labels()).anyMatch(label -> label < 0)) {
      model.search.findPairs();
    } else {
      model.findLinkAndPairs(multiplicative);
    }

    return model.judged();
  }

  private TermSearch curves(SearchLoss loss, int hidden) {
    TermSearch terms =
        new TermSearch(new TrialFolds(rows, loss, hidden, late), plain, sampled, late);
    terms.findCurves();
    return terms;
  }

  /**
   * Turns to a log link if that lowers the squared error too, by more than its standard error.
   * Pairs are sought under both links only if the curves leave a doubt.
   */
  private void findLinkAndPairs(LossChoice multiplicative) {
    TermSearch rival =
        curves(SearchLoss.of(multiplicative, 0).orElseThrow(), TrialFolds.NONE_HIDDEN);
    Gain early = lead(rival);
    if (!(early.t() > CLEAR)) {
      search.findPairs();
    }
    if (early.t() > -CLEAR) {
      double before = Arrays.stream(squaredErrors(search.model)).sum();
      rival.findPairs();
      Gain gain = early.t() > CLEAR ? early : lead(rival);
      if (gain.amount() > TermSearch.LEAST_GAIN * before && gain.t() > 1) {
        search = rival;
        String reason =
            "effects that multiply keep the amounts positive, and lower the held-out RMSE by "
                + percent(gain.amount() / before, true);
        relinked = List.of(new Decision("loss", multiplicative.name(), reason));
      }
    }
  }

  /** In squared error. A fit that time has cut short has none. */
  private Gain lead(TermSearch rival) {
    return late.getAsBoolean()
        ? new Gain(0, 0)
        : search.model.gain(squaredErrors(search.model), squaredErrors(rival.model));
  }

  private double[] squaredErrors(TrialFolds model) {
    double[][] margins = model.heldMargins();
    return IntStream.range(0, rows.size())
        .mapToDouble(
            row ->
                rows.weights()[row]
                    * Math.pow(model.loss.choice().predict(margins[row]) - rows.labels()[row], 2))
        .toArray();
  }

  /**
   * Repeats the whole search without a fold, and so learns what it gains on rows that had no part
   * in it. That decides how far the search is followed. What it finds is also set beside the chosen
   * terms, whose error on the same rows is too low. Rows outside the sample dilute that flattery.
   */
  private Discovery judged() {
    List<Milestone> path = search.milestones;
    if (path.get(path.size() - 1).terms().isEmpty()) {
      return discovery(path.get(0), 1);
    }
    int[] folds = rows.folds();
    int repeats =
        rows.timed() ? 1 : Math.min(folds.length, 1 + WITNESSES * folds.length / rows.size());
    int[] witnesses =
        IntStream.range(0, rows.size())
            .filter(row -> rows.fold(row) <= folds[repeats - 1])
            .toArray();
    double[][] honest = new double[path.size()][rows.size()];
    for (int k = 0; k < repeats && !late.getAsBoolean(); k++) {
      repeatWithout(folds[k], honest);
    }
    double[][] own = path.stream().map(Milestone::losses).toArray(double[][]::new);
    // With no time to judge them, the terms stand but get no credit.
    boolean judged = !late.getAsBoolean();
    int kept = judged ? 0 : own.length - 1;
    // Neighbouring periods still share some of their errors, so their standard error is too small.
    double least = rows.timed() ? 2 : 1;
    for (int next = 1; judged && next < own.length; next++) {
      boolean gains =
          TrialFolds.gain(rows, witnesses, honest[kept], honest[next]).t() > least
              && TrialFolds.gain(rows, witnesses, own[kept], own[next]).t() > least;
      kept = gains ? next : kept;
    }
    double flattery = (judged ? left(honest, kept, witnesses) : 1) / left(own, kept, witnesses);
    return discovery(path.get(kept), flattery > 1 ? 1 + rows.share() * (flattery - 1) : 1);
  }

  /** Writes the losses of a fold's rows at each milestone of a search that they are hidden from. */
  private void repeatWithout(int fold, double[][] losses) {
    TermSearch blind = curves(search.model.loss, fold);
    blind.findPairs();
    for (int at = 0; at < losses.length; at++) {
      double[] own = blind.milestones.get(Math.min(at, blind.milestones.size() - 1)).losses();
      double[] all = losses[at];
      Arrays.setAll(all, row -> rows.fold(row) == fold ? own[row] : all[row]);
    }
  }

  /** The share of the plain model's loss in some rows that is left at a milestone. */
  private static double left(double[][] losses, int at, int[] some) {
    return Arrays.stream(some).mapToDouble(row -> losses[at][row]).sum()
        / Arrays.stream(some).mapToDouble(row -> losses[0][row]).sum();
  }

  private Discovery discovery(Milestone kept, double flattery) {
    boolean rooted = search.model.loss.rooted();
    List<Decision> choices = new ArrayList<>(relinked);
    kept.terms()
        .forEach(
            (term, share) ->
                choices.add(
                    Decision.term(
                        term.written(),
                        "it lowers the held-out error by " + percent(share, rooted))));
    int guards = relinked.isEmpty() ? 0 : MOST_GUARDS;
    for (SampledColumn column : sampled) {
      int[] orders =
          kept.terms().keySet().stream()
              .filter(term -> term.columns().contains(column))
              .mapToInt(term -> term.columns().size())
              .sorted()
              .toArray();
      String curve = TrialTerm.curve(column).written();
      if (!column.levelled && orders.length > 0 && orders[0] > 1) {
        choices.add(Decision.term(curve, "an interaction departs from it"));
      } else if (!column.levelled && orders.length == 0 && guards > 0 && column.hasFarValues()) {
        guards--;
        choices.add(
            Decision.term(curve, "under a log link, a slope would blow up its extreme values"));
      }
    }
    if (choices.stream().anyMatch(choice -> choice.value().startsWith("s("))) {
      double regParam = search.model.loss.regParam(search.tunedRidge(), rows);
      String reason = "it does best in the search's folds, and a path would be slow beside curves";
      choices.add(new Decision("reg-param", Words.number(regParam, 2), reason));
    }
    return new Discovery(choices, rooted ? Math.sqrt(flattery) : flattery);
  }

  private static String percent(double share, boolean rooted) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * (rooted ? 1 - Math.sqrt(1 - share) : share));
  }
}
