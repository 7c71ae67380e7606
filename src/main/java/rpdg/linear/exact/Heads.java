package rpdg.linear.exact;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import rpdg.data.exact.Head;
import rpdg.data.exact.ScreeningSweep.Screening;
import rpdg.linalg.Vectors;
import rpdg.linear.model.Coordinates;
import rpdg.problem.Shape;
import rpdg.problem.penalty.ElasticNet;

/**
 * Chooses the variables of the exact stages: all if they fit, and else the likeliest to mislead.
 */
final class Heads {
  /** The most variables of a head over all columns. Its curvature takes 32 MB. */
  static final int MOST = 2048;

  /** The variables of a head over some columns. */
  private static final int SOME = 512;

  /**
   * Columns agree too nearly for the ordinary stages within this share, and exactly within that.
   */
  private static final double NEAR = 1e-5;

  private static final double EQUAL = 1e-13;
  private static final int NEIGHBOURS = 32;

  private final Coordinates coordinates;
  private final Shape shape;
  private final ElasticNet net;

  Heads(Coordinates coordinates) {
    this.coordinates = coordinates;
    this.shape = coordinates.shape();
    this.net = coordinates.net();
  }

  private IntStream places(int column) {
    return IntStream.range(0, shape.outputs()).map(k -> k * shape.stride() + column);
  }

  private IntStream columns(IntPredicate somePlace) {
    return IntStream.range(1, shape.stride()).filter(j -> places(j).anyMatch(somePlace));
  }

  private boolean unfixed(int place) {
    return net.lower()[place] < net.upper()[place];
  }

  private IntStream unconfined() {
    return columns(place -> !net.confines(place));
  }

  private int room() {
    return Math.max(1, SOME / shape.outputs() - 1);
  }

  /** Whether one head holds every coefficient that can move, so that its proof is the fit's. */
  boolean complete() {
    return coordinates.penalty().elasticNet().isPresent()
        && (columns(this::unfixed).limit(MOST).count() + 1) * shape.outputs() <= MOST;
  }

  /** Whether a head can check an estimate. At a kink, no screening tells which columns to take. */
  boolean canCheck() {
    return complete()
        || (coordinates.penalty().elasticNet().isPresent()
            && 2 * shape.outputs() <= MOST
            && (!coordinates.model().family().piecewiseLinear() || unconfined().count() <= room()));
  }

  Head all() {
    return of(columns(this::unfixed));
  }

  Head of(IntStream columns) {
    IntStream always = shape.scale() ? IntStream.of(0, shape.stride()) : IntStream.of(0);
    return new Head(shape, IntStream.concat(always, columns).distinct().sorted().toArray());
  }

  /** The most frequent free columns, then those that the screening puts in doubt. */
  Head some(Screening screening, double[] x) {
    int room = room();
    double[] gradient = net.ridge().plusGradient(screening.gradient(), x);
    double[] gains = new double[shape.stride()];
    Arrays.setAll(
        gains, j -> places(j).mapToDouble(p -> gain(p, x, gradient, screening.diagonal())).sum());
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

  /** About what moving one place alone would gain. */
  private double gain(int place, double[] x, double[] gradient, double[] diagonal) {
    double curvature = diagonal[place] + net.ridge().weights()[place];
    double step =
        net.maximiser(place, curvature * x[place] - gradient[place], curvature) - x[place];
    return curvature > 0 ? curvature * step * step : 0;
  }

  /** The columns that nearly agree with another, but for a factor and a constant. */
  private IntStream twins(double[][] sketches) {
    double[][] units = new double[shape.stride()][];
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
    double mean = shape.intercept() && column > 0 ? coordinates.columns().mean(column - 1) : 0;
    double[] sketch = Arrays.stream(sketches).mapToDouble(s -> s[column] - mean * s[0]).toArray();
    return Vectors.times(Math.copySign(1 / Vectors.norm(sketch), sketch[0]), sketch);
  }

  private static IntStream sorted(IntStream columns, IntToDoubleFunction key) {
    return columns.boxed().sorted(Comparator.comparingDouble(key::applyAsDouble)).mapToInt(j -> j);
  }

  /** Whether a softmax leaves a column free to move in all classes alike, which changes nothing. */
  private boolean floats(int column) {
    return shape.outputs() > 1
        && places(column).allMatch(place -> net.unbounded(place) && !net.confines(place));
  }

  /** Moves the classes of each column that floats to a mean of 0. */
  void centreFloating(Head head, double[] x) {
    for (int column : head.columns()) {
      if (floats(column)) {
        double mean = places(column).mapToDouble(place -> x[place]).average().orElseThrow();
        places(column).forEach(place -> x[place] -= mean);
      }
    }
  }

  /**
   * The penalty on a head's variables, with bounds that hold those that a step must not move: an
   * intercept that is not fitted, and the heaviest class of each column that floats.
   */
  ElasticNet netOf(Head head, double[] start) {
    double[] weights = coordinates.columns().summary().classWeights();
    int heaviest =
        sorted(IntStream.range(0, weights.length), k -> -weights[k]).findFirst().orElse(0);
    ElasticNet own = net.restrictedTo(head.places());
    for (int v = 0; v < start.length; v++) {
      int column = head.column(v);
      if ((column == 0 && !shape.intercept())
          || (v / head.columns().length == heaviest && floats(column))) {
        own.lower()[v] = start[v];
        own.upper()[v] = start[v];
      } else if (column == shape.stride()) {
        // The scale's barrier stands in for its bound.
        own.lower()[v] = Double.NEGATIVE_INFINITY;
      }
    }
    return own;
  }
}
