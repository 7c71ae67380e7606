package rpdg.job.auto;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import rpdg.job.auto.TrialFolds.Gain;
import rpdg.job.auto.TrialFolds.Tryout;

/**
 * Forward selection of terms under one loss: first of curves, and then of pairs of columns. Each
 * round screens all candidates, tries the most promising on held-out rows, and fits the model again
 * with those that passed.
 */
final class TermSearch {
  /** A term is not worth reading unless it removes this share of the loss. */
  static final double LEAST_GAIN = 1e-3;

  /** Nor is it unless it has this share in all that the search has gained. */
  private static final double LEAST_PART = 0.01;

  /** Further knots must gain as much as a term for each so many features. */
  private static final double FEATURES_A_TERM = 20;

  /** Of a constant's loss, this share is as good as none. */
  private static final double NOTHING_LEFT = 1e-5;

  /** The chance of a first term where the plain model is right. */
  private static final double FALSE_ALARMS = 0.01;

  /** Once a table has shown that it needs terms, this share of the others may be false. */
  private static final double FALSE_DISCOVERIES = 0.2;

  private static final int MOST_COLUMNS = 48;
  private static final int MOST_CURVES = 24;
  private static final int MOST_PAIRS = 12;

  /** Estimating smoothness takes time in the cube of their number. */
  private static final int MOST_FEATURES = 1200;

  /** Each class has coefficients of its own. */
  private static final int MOST_COEFFICIENTS = 5000;

  /** The pairs that a round tries, and those that it may add. */
  private static final int TRIED = 10;

  private static final int ADDED = 4;

  /** The ridge's start and its range, in rows. */
  private static final double FIRST_RIDGE = 100;

  private static final double STRONGEST = 1e4;

  private static final double WEAKEST = 0.01;

  final TrialFolds model;

  /** The plain model, that with the curves, and then that after each round of pairs. */
  final List<Milestone> milestones = new ArrayList<>();

  private final Map<TrialTerm, Double> found = new LinkedHashMap<>();

  private final BooleanSupplier late;
  private final double negligible;
  private final double plainError;

  private final List<SampledColumn> columns;

  /** What the run's own ridge covers: the plain features and the crosses of levels. */
  private final List<TrialBasis> ridged;

  private double ridge = FIRST_RIDGE;

  /** The number of all columns for each of those. */
  private final double breadth;

  private final Set<TrialTerm> decided = new HashSet<>();

  /**
   * The model at one point of a search.
   *
   * @param terms those that were added, each with the share of the loss that it removed
   * @param losses each row's, held out
   */
  record Milestone(Map<TrialTerm, Double> terms, double[] losses) {}

  /** Fits the plain model. Of a wide table, it keeps the columns that say most alone. */
  TermSearch(
      TrialFolds constant, List<TrialBasis> plain, List<SampledColumn> all, BooleanSupplier late) {
    model = constant;
    this.late = late;
    negligible = NOTHING_LEFT * model.error();
    GridScores alone = new GridScores(model);
    List<SampledColumn> telling = best(all, column -> alone.promise(List.of(column)), MOST_COLUMNS);
    columns = all.stream().filter(telling::contains).toList();
    breadth = (double) all.size() / columns.size();
    ridged = new ArrayList<>(plain);
    model.refit(ridged, ridge);
    tuneRidge(10);
    plainError = model.error();
    mark();
  }

  private void tuneRidge(double step) {
    if (!moveRidge(1 / step)) {
      moveRidge(step);
    }
  }

  /** Multiplies the ridge by a factor for as long as that gains, and returns whether it did. */
  private boolean moveRidge(double factor) {
    double first = ridge;
    boolean gains = true;
    while (gains && ridge * factor >= WEAKEST && ridge * factor <= STRONGEST) {
      double before = model.error();
      model.refit(ridged, ridge * factor);
      gains = model.error() < before * (1 - LEAST_GAIN);
      if (model.error() < before) {
        ridge *= factor;
      } else {
        model.refit(ridged, ridge);
      }
    }
    return ridge != first;
  }

  /** The ridge that suits the model as it now is, as a weight on the mean of the table's losses. */
  double tunedRidge() {
    model.refit(ridged, ridge);
    tuneRidge(2.5);
    return ridge * model.rowShare();
  }

  private void mark() {
    milestones.add(new Milestone(new LinkedHashMap<>(found), model.losses()));
  }

  private static <T> List<T> best(List<T> all, ToDoubleFunction<T> score, int most) {
    double[] scores = all.parallelStream().mapToDouble(score).toArray();
    return IntStream.range(0, scores.length)
        .boxed()
        .sorted(Comparator.comparingDouble(at -> -scores[at]))
        .limit(most)
        .map(all::get)
        .toList();
  }

  void findCurves() {
    List<TrialTerm> open =
        columns.stream()
            .filter(column -> !column.levelled)
            .map(TrialTerm::curve)
            .collect(Collectors.toCollection(ArrayList::new));
    double rivals = open.size() * breadth;
    // One curve may show only once another has taken away most of the noise.
    while (round(open, rivals, MOST_CURVES - found.size()) > 0) {
      open.removeIf(
          term -> found.keySet().stream().anyMatch(own -> own.columns().equals(term.columns())));
    }
    // So may a plain feature, and a pair would otherwise make up for its being shrunk.
    if (!found.isEmpty()) {
      tuneRidge(10);
    }
    mark();
  }

  void findPairs() {
    List<TrialTerm> open = new ArrayList<>();
    for (int a = 0; a < columns.size(); a++) {
      for (SampledColumn other : columns.subList(a + 1, columns.size())) {
        TrialTerm.pair(columns.get(a), other).ifPresent(open::add);
      }
    }
    double rivals = open.size() * breadth * breadth;
    int room = MOST_PAIRS;
    while (room > 0 && !late.getAsBoolean()) {
      GridScores screening = new GridScores(model);
      open.removeIf(term -> decided.contains(term) || !fits(term.width()));
      List<TrialTerm> shortlist = best(open, term -> screening.promise(term.columns()), TRIED);
      int added = round(shortlist, rivals, Math.min(room, ADDED));
      room = added == 0 ? 0 : room - added;
      mark();
    }
  }

  /**
   * Adds those of some candidates that pass, the best first, and counts them. Each is tried again
   * beside those that came before it. If they have taken half of its gain, it waits for another
   * round.
   *
   * @param rivals the number of candidates from which these were picked
   */
  private int round(List<TrialTerm> candidates, double rivals, int room) {
    record Entrant(TrialTerm term, TrialBasis basis, double gain) {}
    List<Entrant> entrants = new ArrayList<>();
    for (TrialTerm term : candidates) {
      if (room > 0 && !late.getAsBoolean()) {
        TrialBasis basis = term.basis();
        Gain gain = model.attempt(basis).gain();
        if (matters(gain)) {
          entrants.add(new Entrant(term, basis, gain.amount()));
        } else {
          decided.add(term);
        }
      }
    }
    entrants.sort(Comparator.comparingDouble(entrant -> -entrant.gain));
    int added = 0;
    for (Entrant entrant : entrants) {
      if (added == room || late.getAsBoolean()) {
        break;
      }
      Tryout attempt = model.attempt(entrant.basis);
      if (attempt.gain().amount() > entrant.gain / 2) {
        decided.add(entrant.term);
        if (matters(attempt.gain())
            && attempt.gain().t() > leastT(rivals)
            && fits(entrant.term.width())) {
          add(entrant.term, attempt);
          added++;
        }
      }
    }
    if (added > 0) {
      model.settle(LEAST_GAIN);
    }
    return added;
  }

  private void add(TrialTerm coarse, Tryout attempt) {
    double before = model.error();
    model.accept(attempt);
    if (coarse.crossesLevels()) {
      ridged.add(attempt.basis());
    }
    found.put(refined(coarse, attempt.basis()), 1 - model.error() / before);
  }

  /**
   * Gives a term more knots for as long as they pay. They get no credit for what a second Newton
   * step on the coarse ones would gain too.
   */
  private TrialTerm refined(TrialTerm term, TrialBasis basis) {
    TrialTerm finer = term.finer().orElse(null);
    if (finer == null || !fits(finer.width()) || late.getAsBoolean()) {
      return term;
    }
    Tryout detail = model.attempt(finer.basis());
    Gain gain = model.gain(model.attempt(basis).losses(), detail.losses());
    double price = LEAST_GAIN * model.error() * (finer.width() - term.width()) / FEATURES_A_TERM;
    if (!(matters(gain)
        && Math.min(gain.amount(), detail.gain().amount()) > price
        && gain.t() > 1)) {
      return term;
    }
    model.refine(detail);
    return refined(finer, detail.basis());
  }

  /** Whether the model has room for so many further features. */
  private boolean fits(int width) {
    int all = found.keySet().stream().mapToInt(TrialTerm::width).sum() + width;
    return all <= MOST_FEATURES && all * model.loss.outputs() <= MOST_COEFFICIENTS;
  }

  private boolean matters(Gain gain) {
    double share = Math.max(LEAST_GAIN, LEAST_PART * Math.log(plainError / model.error()));
    return gain.amount() > Math.max(negligible, share * model.error());
  }

  /**
   * Bonferroni's bound holds for the first term, and Benjamini and Hochberg's for the others. One
   * coefficient that lies z standard errors from 0 gains z^2 - 2 on held-out rows, give or take 2z.
   */
  private double leastT(double rivals) {
    double level = found.isEmpty() ? FALSE_ALARMS : FALSE_DISCOVERIES * (found.size() + 1);
    double chance = Math.min(level / rivals, FALSE_DISCOVERIES);
    double z = new NormalDistribution(null, 0, 1).inverseCumulativeProbability(1 - chance / 2);
    return (z * z - 2) / (2 * z);
  }
}
