package rpdg.linear.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.ColumnStatistics;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.SparseQuadratic.PenaltyRow;

/** The coefficients that a fit estimates: the intercept, then features in the data's order. */
final class Variables {
  private final ColumnStatistics table;
  private final Coordinates coordinates;
  private final ElasticNet net;
  private final int[] indices;

  /** The indices of the smooths' coefficients. */
  private final BitSet smooth = new BitSet();

  /** All that the bounds do not fix, and whose columns vary. */
  Variables(ColumnStatistics table, ModelSpec model) {
    this.table = table;
    this.coordinates = new Coordinates(table, model);
    this.net = coordinates.net();
    model.penalty().estimated().stream().flatMapToInt(coordinates::indices).forEach(smooth::set);
    this.indices =
        IntStream.rangeClosed(model.intercept() ? 0 : 1, table.columns().length)
            .filter(index -> net.lower()[index] < net.upper()[index])
            .boxed()
            .sorted(Comparator.comparingInt(index -> index == 0 ? -1 : table.columns()[index - 1]))
            .mapToInt(index -> index)
            .toArray();
  }

  private Variables(Variables all, IntPredicate wanted) {
    table = all.table;
    coordinates = all.coordinates;
    net = all.net;
    smooth.or(all.smooth);
    indices = all.where(wanted).map(v -> all.indices[v]).toArray();
  }

  /** Those without a penalty or a bound, which the data alone must determine. */
  Variables unconfined() {
    return new Variables(
        this, v -> coordinates.unpenalised(indices[v]) && net.unbounded(indices[v]));
  }

  /** Those that have reached no bound in a model. */
  Variables inside(Coefficients model) {
    return new Variables(this, v -> !atBound(v, model));
  }

  /** The same, and also those of a smooth whose shape binds. */
  Variables insideOrSmooth(Coefficients model) {
    return new Variables(this, v -> ofSmooth(v) || !atBound(v, model));
  }

  boolean ofSmooth(int variable) {
    return smooth.get(indices[variable]);
  }

  /** The {@link #ridgeRows} that are a smooth's, and so stand for a prior. */
  List<PenaltyRow> priorRows() {
    return coordinates.model().penalty().estimated().stream()
        .flatMap(block -> coordinates.quadratic(block, 0).times(block.strength()).rows().stream())
        .toList();
  }

  IntStream where(IntPredicate test) {
    return IntStream.range(0, size()).filter(test);
  }

  int size() {
    return indices.length;
  }

  /** Where they are in a stored model. */
  int[] indices() {
    return indices;
  }

  /** The length of a stored model. */
  int stride() {
    return table.columns().length + 1;
  }

  boolean hasIntercept() {
    return indices.length > 0 && indices[0] == 0;
  }

  /** A variable's column in the data. The intercept counts as one past the last. */
  int feature(int variable) {
    return indices[variable] == 0
        ? table.summary().width()
        : table.columns()[indices[variable] - 1];
  }

  /** The ridge as further rows of least squares, each of which has all of the data's weight. */
  List<PenaltyRow> ridgeRows() {
    Stream<PenaltyRow> diagonal =
        Arrays.stream(indices)
            .filter(index -> net.ridge().weights()[index] > 0)
            .mapToObj(
                index ->
                    new PenaltyRow(
                        new int[] {index}, new double[] {Math.sqrt(net.ridge().weights()[index])}));
    return Stream.concat(diagonal, net.ridge().coupling().rows().stream()).toList();
  }

  double weight() {
    return table.summary().weight();
  }

  /**
   * The ridge's gradient at a stored model, for each variable, on the scale of the weighted sum of
   * losses.
   */
  double[] ridgeGradient(double[] stored) {
    return Vectors.times(
        weight(),
        Vectors.gather(net.ridge().plusGradient(new double[stored.length], stored), indices));
  }

  /** What storing took off a variable's column. */
  double shift(int variable) {
    return indices[variable] == 0 ? 0 : table.shifts()[indices[variable] - 1];
  }

  /** How far a unit change of a coefficient can move the margins against each other. */
  double reach(int variable) {
    return indices[variable] == 0 ? 1 : table.range(indices[variable] - 1);
  }

  boolean atBound(int variable, Coefficients model) {
    int index = indices[variable];
    double value = index == 0 ? model.intercepts()[0] : model.get(0, feature(variable));
    return value <= net.lower()[index] || value >= net.upper()[index];
  }

  /** Turns a change in the stored columns' coefficients into one in the data's, in place. */
  double[] unshift(double[] change) {
    for (int v = 1; hasIntercept() && v < change.length; v++) {
      change[0] -= shift(v) * change[v];
    }
    return change;
  }
}
