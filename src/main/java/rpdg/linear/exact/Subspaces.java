package rpdg.linear.exact;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.exact.ScreeningSweep.Screening;
import rpdg.data.exact.Subspace;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;

/** Chooses the variables of the exact steps: all if they fit, and else the likeliest to mislead. */
final class Subspaces {
  /** The most variables of a subspace over all columns. Its curvature takes 32 MB. */
  static final int MOST = 2048;

  /** The variables of a subspace over some columns. */
  private static final int SOME = 512;

  /** Columns agree too nearly for the ordinary steps within this share, and exactly within that. */
  private static final double NEAR = 1e-5;

  private static final double EQUAL = 1e-13;
  private static final int NEIGHBOURS = 32;

  private final Coordinates coordinates;
  private final Layout layout;
  private final ElasticNet net;

  Subspaces(Coordinates coordinates) {
    this.coordinates = coordinates;
    this.layout = coordinates.layout();
    this.net = coordinates.net();
  }

  private IntStream indices(int column) {
    return IntStream.range(0, layout.outputs()).map(k -> k * layout.stride() + column);
  }

  private IntStream columns(IntPredicate someIndex) {
    return IntStream.range(1, layout.stride()).filter(j -> indices(j).anyMatch(someIndex));
  }

  private boolean unfixed(int index) {
    return net.lower()[index] < net.upper()[index];
  }

  private IntStream unconfined() {
    return columns(index -> !net.confines(index));
  }

  private int room() {
    return Math.max(1, SOME / layout.outputs() - 1);
  }

  /** Whether one subspace holds every coefficient that can move, so that its proof is the fit's. */
  boolean complete() {
    return coordinates.penalty().elasticNet().isPresent()
        && (columns(this::unfixed).limit(MOST).count() + 1) * layout.outputs() <= MOST;
  }

  /**
   * Whether a subspace can check an estimate. At a kink, no screening tells which columns to take.
   */
  boolean canCheck() {
    return complete()
        || (coordinates.penalty().elasticNet().isPresent()
            && 2 * layout.outputs() <= MOST
            && (!coordinates.model().family().piecewiseLinear() || unconfined().count() <= room()));
  }

  Subspace all() {
    return of(columns(this::unfixed));
  }

  Subspace of(IntStream columns) {
    IntStream always = layout.scale() ? IntStream.of(0, layout.stride()) : IntStream.of(0);
    return new Subspace(layout, IntStream.concat(always, columns).distinct().sorted().toArray());
  }

  /** The most frequent free columns, then those that the screening puts in doubt. */
  Subspace some(Screening screening, double[] x) {
    int room = room();
    double[] gradient = net.ridge().plusGradient(screening.gradient(), x);
    double[] gains = new double[layout.stride()];
    Arrays.setAll(
        gains, j -> indices(j).mapToDouble(p -> gain(p, x, gradient, screening.diagonal())).sum());
    return of(
        Stream.of(
                unconfined().limit(unconfined().count() <= room ? room : room / 2),
                twins(screening.sketches()).limit(room / 4),
                columns(p -> !net.confines(p) && screening.diagonal()[p] == 0).limit(room / 8),
                sorted(columns(this::unfixed), j -> -gains[j]))
            .flatMapToInt(columns -> columns)
            .distinct()
            .limit(room));
  }

  /** About what moving one parameter alone would gain. */
  private double gain(int index, double[] x, double[] gradient, double[] diagonal) {
    double curvature = diagonal[index] + net.ridge().weights()[index];
    double step =
        net.maximiser(index, curvature * x[index] - gradient[index], curvature) - x[index];
    return curvature > 0 ? curvature * step * step : 0;
  }

  /** The columns that nearly agree with another, but for a factor and a constant. */
  private IntStream twins(double[][] sketches) {
    double[][] units = new double[layout.stride()][];
    Arrays.setAll(units, j -> unit(sketches, j));
    int[] order = sorted(columns(this::unfixed), j -> units[j][0]).toArray();
    IntStream.Builder twins = IntStream.builder();
    for (int i = 0; i < order.length; i++) {
      for (int other = Math.max(0, i - NEIGHBOURS); other < i; other++) {
        double apart = Vectors.norm(Vectors.minus(units[order[i]], units[order[other]]));
        if (apart > EQUAL && apart < NEAR) {
          twins.add(order[i]).add(order[other]);
        }
      }
    }
    return twins.build().distinct().sorted();
  }

  private double[] unit(double[][] sketches, int column) {
    double mean = layout.intercept() && column > 0 ? coordinates.columns().mean(column - 1) : 0;
    double[] sketch = Arrays.stream(sketches).mapToDouble(s -> s[column] - mean * s[0]).toArray();
    return Vectors.times(Math.copySign(1 / Vectors.norm(sketch), sketch[0]), sketch);
  }

  private static IntStream sorted(IntStream columns, IntToDoubleFunction key) {
    return columns.boxed().sorted(Comparator.comparingDouble(key::applyAsDouble)).mapToInt(j -> j);
  }

  /** Whether a softmax leaves a column free to move in all classes alike, which changes nothing. */
  private boolean floats(int column) {
    return layout.outputs() > 1
        && indices(column)
            .allMatch(index -> net.unbounded(index) && coordinates.unpenalised(index));
  }

  /** Moves the classes of each column that floats to a mean of 0. */
  void centreFloating(Subspace subspace, double[] x) {
    for (int column : subspace.columns()) {
      if (floats(column)) {
        double mean = indices(column).mapToDouble(index -> x[index]).average().orElseThrow();
        indices(column).forEach(index -> x[index] -= mean);
      }
    }
  }

  /**
   * The penalty on a subspace's variables, with bounds that hold those that a step must not move:
   * an intercept that is not fitted, and the heaviest class of each column that floats.
   */
  ElasticNet netOf(Subspace subspace, double[] start) {
    double[] weights = coordinates.columns().summary().classWeights();
    int heaviest =
        sorted(IntStream.range(0, weights.length), k -> -weights[k]).findFirst().orElse(0);
    ElasticNet own = net.restrictedTo(subspace.indices());
    for (int v = 0; v < start.length; v++) {
      int column = subspace.column(v);
      if ((column == 0 && !layout.intercept())
          || (v / subspace.columns().length == heaviest && floats(column))) {
        own.lower()[v] = start[v];
        own.upper()[v] = start[v];
      } else if (column == layout.stride()) {
        // The scale's barrier stands in for its bound.
        own.lower()[v] = Double.NEGATIVE_INFINITY;
      }
    }
    return own;
  }
}
