package rpdg.linear.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.linalg.WideSums;
import rpdg.linear.model.Coordinates;
import rpdg.linear.model.ModelSpec;
import rpdg.problem.Coefficients;
import rpdg.problem.penalty.ElasticNet;

/** The coefficients that a fit estimates: the intercept, then features in the data's order. */
final class Variables {
  private final ColumnStatistics table;
  private final ElasticNet net;
  private final int[] places;

  /** All that the bounds do not fix, and whose columns vary. */
  Variables(ColumnStatistics table, ModelSpec model) {
    this.table = table;
    this.net = new Coordinates(table, model).net();
    this.places =
        IntStream.rangeClosed(model.intercept() ? 0 : 1, table.columns().length)
            .filter(place -> net.lower()[place] < net.upper()[place])
            .boxed()
            .sorted(Comparator.comparingInt(place -> place == 0 ? -1 : table.columns()[place - 1]))
            .mapToInt(place -> place)
            .toArray();
  }

  private Variables(Variables all, IntPredicate wanted) {
    table = all.table;
    net = all.net;
    places = all.where(wanted).map(v -> all.places[v]).toArray();
  }

  /** Those without a penalty or a bound, which the data alone must determine. */
  Variables unconfined() {
    return new Variables(this, v -> ridge(v) == 0 && net.unbounded(places[v]));
  }

  IntStream where(IntPredicate test) {
    return IntStream.range(0, size()).filter(test);
  }

  int size() {
    return places.length;
  }

  /** Where they are in a stored model. */
  int[] places() {
    return places;
  }

  /** The length of a stored model. */
  int stride() {
    return table.columns().length + 1;
  }

  boolean hasIntercept() {
    return places.length > 0 && places[0] == 0;
  }

  /** A variable's column in the data. The intercept counts as one past the last. */
  int feature(int variable) {
    return places[variable] == 0 ? table.summary().width() : table.columns()[places[variable] - 1];
  }

  /** The penalty's curvature, on the scale of the weighted sum of losses. */
  double ridge(int variable) {
    return table.summary().weight() * net.ridge().weights()[places[variable]];
  }

  /** The penalty's slope at a stored model, on the same scale. */
  double pull(int variable, double[] stored) {
    int place = places[variable];
    return ridge(variable) * (stored[place] - net.ridge().centre()[place]);
  }

  /** What storing took off a variable's column. */
  double shift(int variable) {
    return places[variable] == 0 ? 0 : table.shifts()[places[variable] - 1];
  }

  /** How far a unit change of a coefficient can move the margins against each other. */
  double reach(int variable) {
    return places[variable] == 0 ? 1 : table.range(places[variable] - 1);
  }

  /** 1 for an indicator, and else two standard deviations, which is about as much. */
  double spread(int variable) {
    return reach(variable) == 1 ? 1 : 2 * table.sampleStd(places[variable] - 1);
  }

  boolean atBound(int variable, Coefficients model) {
    int place = places[variable];
    double value = place == 0 ? model.intercepts()[0] : model.get(0, feature(variable));
    return value <= net.lower()[place] || value >= net.upper()[place];
  }

  /** Turns a change in the stored columns' coefficients into one in the data's, in place. */
  double[] unshift(double[] change) {
    for (int v = 1; hasIntercept() && v < change.length; v++) {
      change[0] -= shift(v) * change[v];
    }
    return change;
  }

  /** The model that gives the same margins on the stored rows. */
  double[] stored(Coefficients model) {
    double[] stored = new double[stride()];
    Arrays.setAll(stored, place -> place == 0 ? 0 : model.get(0, table.columns()[place - 1]));
    WideSums intercept = new WideSums(1);
    intercept.set(0, model.intercepts()[0]);
    for (int place = 1; place < stored.length; place++) {
      intercept.add(0, table.shifts()[place - 1], stored[place]);
    }
    for (ColumnStatistics.ConstantColumn constant : table.constants()) {
      intercept.add(0, constant.value(), model.get(0, constant.column()));
    }
    stored[0] = intercept.value(0);
    return stored;
  }
}
