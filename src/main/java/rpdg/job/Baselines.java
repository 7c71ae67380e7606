package rpdg.job;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.FeatureNames;
import rpdg.job.features.PreparedData;
import rpdg.job.input.OnePass;
import rpdg.ml.RpdgEstimator;
import rpdg.option.Options;
import rpdg.option.RunEntries;
import rpdg.problem.BadInputException;
import rpdg.spark.FitSource;
import rpdg.spark.Observation;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.Redundancy;
import rpdg.terms.Term;
import rpdg.terms.cell.Names;
import rpdg.terms.cell.Words;

/**
 * Chooses the features whose coefficients are 0, as R's treatment contrasts do. A column's levels
 * add up to the intercept's column, and so do its splines, so one of them must go.
 */
final class Baselines {
  private final Design fitted;

  /** The whole design, as a side of a cross may need a baseline too. All below are its indices. */
  private final Design design;

  private final FeatureNames names;
  private final BitSet chosen = new BitSet();

  /** The terms that have no baseline yet. */
  private final List<Slice> open;

  /** Without an intercept, the term that takes its place. Only its products get a baseline. */
  private @Nullable Slice complete;

  /** Takes the user's choices, each as {@code COLUMN=LEVEL}. */
  private Baselines(Design fitted, List<String> given) {
    this.fitted = fitted;
    design = fitted.whole();
    names = new FeatureNames(design);
    open = new ArrayList<>(design.slices(Term::addsToOne));
    for (String entry : given) {
      int level = find(entry);
      if (!chosen.get(level) && !open.removeIf(term -> term.contains(level))) {
        throw new BadInputException(
            "--baseline names two levels of %s."
                .formatted(Words.quote(design.factor(level).orElseThrow().factor())));
      }
      chosen.set(level);
    }
  }

  /** Sets the Params of the standard errors and the baselines, after those of the model. */
  static void configure(RpdgEstimator<?, ?> estimator, TrainingOptions options, PreparedData data) {
    Options values = options.values();
    Baselines zeros = new Baselines(data.preparation().design(), values.list(RunEntries.BASELINE));
    if (options.fit().wantsErrors()) {
      double[] factors =
          estimator.isDefined(estimator.penaltyFactors())
              ? estimator.getPenaltyFactors()
              : new double[0];
      boolean penalised = options.penalised();
      zeros.addDefaults(
          data.rows(),
          estimator.getFitIntercept(),
          feature -> penalised && (factors.length == 0 || factors[feature] > 0));
      estimator.setStandardErrors(values.get(RunEntries.STANDARD_ERRORS));
      estimator.setClusterCol(values.has(RunEntries.CLUSTER) ? FitSource.CLUSTER : "");
    }
    estimator.setBaselines(zeros.features());
  }

  /**
   * Gives a baseline to each other column whose levels the data alone must determine, and for that
   * reads the rows once. Under a penalty, a baseline would become what the other levels shrink to.
   */
  private void addDefaults(JavaRDD<Observation> rows, boolean intercept, IntPredicate penalised) {
    BitSet shrunk = new BitSet();
    IntStream.range(0, fitted.width())
        .filter(penalised)
        .forEach(j -> Arrays.stream(fitted.multiplicands(j)).forEach(shrunk::set));
    open.removeIf(term -> term.features().anyMatch(shrunk::get));
    if (open.isEmpty()) {
      return;
    }
    LevelCounts counts = OnePass.sum(rows, fitted.width(), LevelCounts::of, LevelCounts::merge);
    int hidden = fitted.hidden();
    for (Slice term : open) {
      // The rows do not show a hidden side, which takes its first level as in R.
      IntStream levels = term.features().map(j -> j - hidden).filter(j -> j >= 0);
      chosen.set(hidden + levels.reduce(counts::better).orElse(term.start() - hidden));
      complete = intercept || complete != null || term.start() < hidden ? complete : term;
    }
  }

  /** The baselines and their products with other features, ascending. */
  private int[] features() {
    if (chosen.isEmpty()) {
      return new int[0];
    }
    return new Redundancy(fitted)
        .fixedBy(chosen::get)
        .filter(j -> complete == null || !complete.contains(j + fitted.hidden()))
        .toArray();
  }

  private int find(String entry) {
    int exact = names.indexOf(entry);
    if (exact >= 0 && design.factor(exact).isPresent()) {
      return exact;
    }
    Map<String, Slice> byName = names.factors();
    List<String> factors = List.copyOf(byName.keySet());
    // A term's name and a level may each have equals signs of their own.
    Names known = new Names(factors);
    int equals =
        IntStream.range(1, entry.length())
            .filter(i -> entry.charAt(i) == '=' && known.find(entry.substring(0, i)) >= 0)
            .findFirst()
            .orElse(entry.lastIndexOf('='));
    String column = entry.substring(0, equals);
    int at = known.find(column);
    if (at < 0) {
      throw new BadInputException(
          "--baseline needs a feature column with levels, and %s is none.%s If its numbers are levels, list it under --categorical."
              .formatted(Words.quote(column), Names.suggestion(column, factors)));
    }
    int start = Objects.requireNonNull(byName.get(factors.get(at))).start();
    Factor factor = design.factor(start).orElseThrow();
    List<String> levels = IntStream.range(0, factor.width()).mapToObj(factor::level).toList();
    String wanted = entry.substring(equals + 1).strip();
    // Not by Names, to which the levels 1.5, 15 and -15 are alike.
    if (!levels.contains(wanted)) {
      throw new BadInputException(
          "Column %s has no level %s for --baseline.%s Its levels are %s."
              .formatted(
                  Words.quote(factors.get(at)),
                  Words.quote(wanted),
                  Names.suggestion(wanted, levels),
                  Words.list(levels)));
    }
    return start + levels.indexOf(wanted);
  }

  /** Each feature's total, and the range of the labels of the rows that have it. */
  private record LevelCounts(double[] totals, double[] least, double[] greatest)
      implements Serializable {

    static LevelCounts of(int width, Iterator<Observation> rows) {
      LevelCounts counts = new LevelCounts(new double[width], new double[width], new double[width]);
      Arrays.fill(counts.least, Double.POSITIVE_INFINITY);
      Arrays.fill(counts.greatest, Double.NEGATIVE_INFINITY);
      rows.forEachRemaining(counts::add);
      return counts;
    }

    private void add(Observation row) {
      SparseVector features = row.features.toSparse();
      for (int e = 0; e < features.indices().length; e++) {
        add(features.indices()[e], features.values()[e], row.label, row.label);
      }
    }

    private void merge(LevelCounts other) {
      for (int j = 0; j < totals.length; j++) {
        add(j, other.totals[j], other.least[j], other.greatest[j]);
      }
    }

    private void add(int feature, double total, double from, double to) {
      totals[feature] += total;
      least[feature] = Math.min(least[feature], from);
      greatest[feature] = Math.max(greatest[feature], to);
    }

    /**
     * The more frequent level, of those whose labels vary. One without events, or with nothing but
     * events, has no finite estimate, and so nor has any comparison with it.
     */
    int better(int first, int second) {
      if (varies(first) != varies(second)) {
        return varies(first) ? first : second;
      }
      return totals[second] > totals[first] ? second : first;
    }

    private boolean varies(int feature) {
      return least[feature] < greatest[feature];
    }
  }
}
