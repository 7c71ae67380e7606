package rpdg.job.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import rpdg.problem.Coefficients;
import rpdg.problem.loss.LossChoice;
import rpdg.terms.CrossTerm;
import rpdg.terms.Design;
import rpdg.terms.Design.Slice;
import rpdg.terms.Factor;
import rpdg.terms.SparseRow;

/**
 * A model in which a level that training did not see scores like a typical row. Each factor gains a
 * last level for those, whose coefficients are the mean of the others' over the training rows. Its
 * own effect is then moved so that it predicts the mean of what the levels predict, since one level
 * without events would drag a mean of log odds without bound. No choice of a baseline changes this.
 */
final class UnseenLevels {
  private final Design fitted;
  private final Design opened;

  /** By term, each level's share of the training rows; none for a term that is no factor. */
  private final List<List<Double>> shares;

  /** By term, the opened features that are levels of which nothing was learnt. */
  private final int[][] unknown;

  /** The fitted levels that have coefficients of their own. */
  private final BitSet learnt = new BitSet();

  private final long factors;
  private final Coefficients coefficients;

  UnseenLevels(Design fitted, LossChoice loss, Coefficients fit) {
    this.fitted = fitted;
    opened = fitted.opened();
    shares =
        fitted.terms().stream()
            .map(term -> term instanceof Factor factor ? factor.shares() : List.<Double>of())
            .toList();
    unknown = new int[shares.size()][];
    for (int term = 0; term < unknown.length; term++) {
      List<Double> own = shares.get(term);
      int start = fitted.slice(term).start();
      IntPredicate seen = level -> level < own.size() && own.get(level) > 0;
      IntStream.range(0, own.size()).filter(seen).forEach(level -> learnt.set(start + level));
      Slice open = opened.slice(term);
      unknown[term] =
          own.isEmpty()
              ? new int[0]
              : open.features().filter(index -> !seen.test(index - open.start())).toArray();
    }
    factors = shares.stream().filter(own -> !own.isEmpty()).count();
    coefficients = factors == 0 ? fit : widened(loss, fit);
  }

  /** The design with the further levels. */
  Design design() {
    return opened;
  }

  /** Of the features of {@link #design}. */
  Coefficients coefficients() {
    return coefficients;
  }

  /** Whether a vector of the fitted design has a learnt level of every factor. */
  boolean knows(Vector features) {
    if (factors == 0) {
      return true;
    }
    int found = 0;
    for (int index : features.toSparse().indices()) {
      found += learnt.get(index) ? 1 : 0;
    }
    return found == factors;
  }

  /** A vector of the fitted design as one of {@link #design}. */
  Vector open(Vector features) {
    SparseVector given = features.toSparse();
    int[] indices = given.indices();
    SparseRow row = new SparseRow(indices.length + (int) factors);
    int entry = 0;
    for (int term = 0; term < unknown.length; term++) {
      Slice from = fitted.slice(term);
      Slice to = opened.slice(term);
      if (opened.terms().get(term) instanceof CrossTerm cross) {
        CrossTerm.multiply(opened.sides(cross), to.start(), row);
        continue;
      }
      int before = row.size();
      for (; entry < indices.length && indices[entry] < from.end(); entry++) {
        if (from.contains(indices[entry])) {
          row.add(indices[entry] - from.start() + to.start(), given.values()[entry]);
        }
      }
      if (row.size() == before && to.width() > from.width()) {
        row.add(to.end() - 1, 1);
      }
    }
    return Vectors.sparse(opened.width(), row.indices(), row.values());
  }

  /** A place among the opened features, and how much of a fitted coefficient it gets. */
  private record Share(int index, double part) {}

  private Coefficients widened(LossChoice loss, Coefficients fit) {
    SortedMap<Integer, double[]> sums = new TreeMap<>();
    for (int at = 0; at < fit.columns().length; at++) {
      for (Share target : targets(fit.columns()[at])) {
        double[] sum = sums.computeIfAbsent(target.index, absent -> new double[fit.outputs()]);
        for (int output = 0; output < sum.length; output++) {
          sum[output] += target.part * fit.values()[output][at];
        }
      }
    }
    double[][] shifts = new TypicalRow(fitted, shares, fit).shifts(loss);
    for (int term = 0; term < unknown.length; term++) {
      for (int index : unknown[term]) {
        double[] shift = shifts[term];
        double[] sum = sums.computeIfAbsent(index, absent -> new double[fit.outputs()]);
        Arrays.setAll(sum, output -> sum[output] + shift[output]);
      }
    }
    double[][] values = new double[fit.outputs()][];
    Arrays.setAll(
        values, output -> sums.values().stream().mapToDouble(sum -> sum[output]).toArray());
    int[] columns = sums.keySet().stream().mapToInt(index -> index).toArray();
    return new Coefficients(opened.width(), columns, values, fit.intercepts(), fit.scale());
  }

  /** A learnt level also gives its share to each unknown one, and a product to their products. */
  private List<Share> targets(int index) {
    int term = fitted.termOf(index);
    int at = index - fitted.slice(term).start();
    int start = opened.slice(term).start();
    List<Share> targets = new ArrayList<>();
    if (opened.terms().get(term) instanceof CrossTerm cross) {
      Slice[] sides = opened.sides(cross);
      int[] multiplicands = fitted.multiplicands(index);
      targets.add(new Share(0, 1));
      for (int side = 0; side < sides.length; side++) {
        targets = times(targets, targets(multiplicands[side]), sides[side]);
      }
      targets.replaceAll(product -> new Share(start + product.index, product.part));
    } else if (shares.get(term).isEmpty() || learnt.get(index)) {
      targets.add(new Share(start + at, 1));
      for (int other : unknown[term]) {
        targets.add(new Share(other, shares.get(term).get(at)));
      }
    }
    return targets;
  }

  /** The products of a cross's first sides, by their number in it, with features of the next. */
  private static List<Share> times(List<Share> products, List<Share> features, Slice side) {
    List<Share> longer = new ArrayList<>();
    for (Share a : products) {
      for (Share b : features) {
        longer.add(new Share(a.index * side.width() + b.index - side.start(), a.part * b.part));
      }
    }
    return longer;
  }
}
