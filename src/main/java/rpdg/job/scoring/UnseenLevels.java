package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.jspecify.annotations.Nullable;
import rpdg.job.features.FeatureRow;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.SparseRow;
import rpdg.terms.Term;

/**
 * A model in which a level that training did not see scores like a typical row. Each factor gains a
 * last level for those, whose coefficients are the mean of the others' over the training rows. Its
 * own effect is then moved so that it predicts the mean of what the levels predict, since one level
 * without events would drag a mean of log odds without bound. No choice of a baseline changes this.
 */
final class UnseenLevels {
  /** The whole design, in which hidden sides are terms whose coefficients are 0. */
  private final Design fitted;

  private final int hidden;

  /** By term, each level's share of the training rows; none for a term that is no factor. */
  private final List<List<Double>> shares;

  /** By term, the levels of its opened form of which nothing was learnt. */
  private final int[][] unknown;

  /** The fitted levels that have coefficients of their own. */
  private final BitSet learnt = new BitSet();

  private final long factors;

  /** With many levels it takes seconds, and most rows need none of it. */
  private final Supplier<OpenModel> opener;

  private volatile @Nullable OpenModel made;

  private record OpenModel(Design design, Coefficients coefficients) {}

  UnseenLevels(Design design, LossChoice loss, Coefficients given) {
    fitted = design.whole();
    hidden = design.hidden();
    shares =
        fitted.terms().stream()
            .map(term -> term instanceof Factor factor ? factor.shares() : List.<Double>of())
            .toList();
    factors = shares.stream().filter(own -> !own.isEmpty()).count();
    Design levelled = fitted.opened();
    unknown = new int[shares.size()][];
    for (int term = 0; term < unknown.length; term++) {
      List<Double> own = shares.get(term);
      int start = fitted.slice(term).start();
      IntPredicate seen = level -> level < own.size() && own.get(level) > 0;
      IntStream.range(0, own.size()).filter(seen).forEach(level -> learnt.set(start + level));
      int levels = own.isEmpty() ? 0 : levelled.slice(term).width();
      unknown[term] = IntStream.range(0, levels).filter(seen.negate()).toArray();
    }
    int[] columns = Arrays.stream(given.columns()).map(index -> index + hidden).toArray();
    Coefficients fit =
        new Coefficients(
            fitted.width(), columns, given.values(), given.intercepts(), given.scale());
    opener = () -> factors == 0 ? new OpenModel(fitted, fit) : openModel(levelled, loss, fit);
  }

  private OpenModel opened() {
    OpenModel known = made;
    if (known == null) {
      known = opener.get();
      made = known;
    }
    return known;
  }

  private OpenModel openModel(Design levelled, LossChoice loss, Coefficients fit) {
    List<SortedMap<Long, double[]>> sums = sums(levelled, loss, fit);
    Design opened = withProducts(levelled, sums);
    return new OpenModel(opened, listed(opened, sums, fit));
  }

  /** The whole design with the further levels, and with their products. */
  Design design() {
    return opened().design;
  }

  /** Of the features of {@link #design}. */
  Coefficients coefficients() {
    return opened().coefficients;
  }

  /**
   * Whether a row has a learnt level of every factor. One that lacks the hidden features is a
   * training row, and so has.
   */
  boolean knows(FeatureRow features) {
    if (factors == 0 || features.width() < fitted.width()) {
      return true;
    }
    int found = 0;
    for (int entry = 0; entry < features.values().length; entry++) {
      int index = (features.index(entry) + hidden) % fitted.width();
      found += features.values()[entry] != 0 && learnt.get(index) ? 1 : 0;
    }
    return found == factors;
  }

  boolean knows(Vector features) {
    return knows(FeatureRow.of(features));
  }

  Vector open(Vector features) {
    return open(FeatureRow.of(features)).vector();
  }

  /** A row whose hidden features follow the others, as one of {@link #design}. */
  FeatureRow open(FeatureRow features) {
    Design opened = design();
    SparseRow given = new SparseRow(features.values().length);
    for (int entry = 0; entry < features.values().length; entry++) {
      if (features.values()[entry] != 0) {
        given.add(features.index(entry), features.values()[entry]);
      }
    }
    given.rotate(fitted.width() - hidden, fitted.width());
    int[] indices = given.indices();
    double[] values = given.values();
    SparseRow row = new SparseRow(indices.length + (int) factors);
    int entry = 0;
    for (int term = 0; term < unknown.length; term++) {
      Slice from = fitted.slice(term);
      Slice to = opened.slice(term);
      if (opened.terms().get(term) instanceof CrossTerm cross) {
        cross.write(opened.sides(term), to.start(), row);
        continue;
      }
      int before = row.size();
      for (; entry < indices.length && indices[entry] < from.end(); entry++) {
        if (from.contains(indices[entry])) {
          row.add(indices[entry] - from.start() + to.start(), values[entry]);
        }
      }
      if (row.size() == before && to.width() > from.width()) {
        row.add(to.end() - 1, 1);
      }
    }
    return FeatureRow.of(opened.width(), row);
  }

  /** A feature of an opened term or a product's number, and its part of a fitted coefficient. */
  private record Share(long number, double part) {}

  /** By term, the coefficients of each of its opened features, or of each number of a product. */
  private List<SortedMap<Long, double[]>> sums(Design levelled, LossChoice loss, Coefficients fit) {
    List<SortedMap<Long, double[]>> sums =
        Stream.<SortedMap<Long, double[]>>generate(TreeMap::new).limit(unknown.length).toList();
    for (int at = 0; at < fit.columns().length; at++) {
      SortedMap<Long, double[]> own = sums.get(fitted.termOf(fit.columns()[at]));
      for (Share target : targets(fit.columns()[at], levelled)) {
        double[] sum = own.computeIfAbsent(target.number, absent -> new double[fit.outputs()]);
        for (int output = 0; output < sum.length; output++) {
          sum[output] += target.part * fit.values()[output][at];
        }
      }
    }
    double[][] shifts = new TypicalRow(fitted, shares, fit).shifts(loss);
    for (int term = 0; term < unknown.length; term++) {
      for (long level : unknown[term]) {
        double[] shift = shifts[term];
        double[] sum = sums.get(term).computeIfAbsent(level, absent -> new double[fit.outputs()]);
        Arrays.setAll(sum, output -> sum[output] + shift[output]);
      }
    }
    return sums;
  }

  /** Gives each cross the products that have coefficients. One without any stays as it is. */
  private static Design withProducts(Design levelled, List<SortedMap<Long, double[]>> sums) {
    List<Term> terms = new ArrayList<>(levelled.terms());
    for (int term = 0; term < terms.size(); term++) {
      if (terms.get(term) instanceof CrossTerm cross && !sums.get(term).isEmpty()) {
        long[] products = sums.get(term).keySet().stream().mapToLong(number -> number).toArray();
        terms.set(term, new CrossTerm(cross.sides(), products));
      }
    }
    return new Design(terms);
  }

  private Coefficients listed(
      Design opened, List<SortedMap<Long, double[]>> sums, Coefficients fit) {
    IntStream.Builder columns = IntStream.builder();
    for (int term = 0; term < unknown.length; term++) {
      int start = opened.slice(term).start();
      boolean cross = opened.terms().get(term) instanceof CrossTerm;
      int rank = 0;
      for (long number : sums.get(term).keySet()) {
        columns.add(start + (cross ? rank++ : (int) number));
      }
    }
    List<double[]> all = sums.stream().flatMap(own -> own.values().stream()).toList();
    double[][] values = new double[fit.outputs()][];
    Arrays.setAll(values, output -> all.stream().mapToDouble(sum -> sum[output]).toArray());
    return new Coefficients(
        opened.width(), columns.build().toArray(), values, fit.intercepts(), fit.scale());
  }

  /** A learnt level also gives its share to each unknown one, and a product to their products. */
  private List<Share> targets(int index, Design levelled) {
    int term = fitted.termOf(index);
    int at = index - fitted.slice(term).start();
    List<Share> targets = new ArrayList<>();
    if (fitted.terms().get(term) instanceof CrossTerm) {
      int[] multiplicands = fitted.multiplicands(index);
      targets.add(new Share(0, 1));
      for (int side = 0; side < multiplicands.length; side++) {
        Slice place = levelled.sides(term)[side];
        int first = levelled.slice(fitted.termOf(multiplicands[side])).start() - place.start();
        targets = times(targets, targets(multiplicands[side], levelled), first, place.width());
      }
    } else if (shares.get(term).isEmpty() || learnt.get(index)) {
      targets.add(new Share(at, 1));
      for (int other : unknown[term]) {
        targets.add(new Share(other, shares.get(term).get(at)));
      }
    }
    return targets;
  }

  /**
   * The products of a cross's first sides with features of a term of the next.
   *
   * @param first where that term starts in its side
   */
  private static List<Share> times(
      List<Share> products, List<Share> features, int first, int width) {
    List<Share> longer = new ArrayList<>();
    for (Share a : products) {
      for (Share b : features) {
        longer.add(new Share(a.number * width + first + b.number, a.part * b.part));
      }
    }
    return longer;
  }
}
