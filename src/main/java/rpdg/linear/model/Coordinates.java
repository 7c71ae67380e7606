package rpdg.linear.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Interleaving;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.Shape;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.PenaltySpec;

/**
 * The solver's vector x, between the user's model and the stored blocks. Coefficients keep the
 * data's units, so zeros and bounds are exact. With a free intercept the columns count as centred:
 * the intercept's place holds the margin of the mean row, and no row is rewritten for that.
 */
public final class Coordinates {
  private final ColumnStatistics table;
  private final ModelSpec model;
  private final Shape shape;
  private final FixedColumns fixed;
  private final boolean centred;

  /** The centre of each place's stored column; 0 for the intercept's. */
  private final double[] centres;

  private final ElasticNet net;
  private final Penalty penalty;

  public Coordinates(ColumnStatistics table, ModelSpec model) {
    this.table = table;
    this.model = model;
    int stride = table.columns().length + 1;
    int outputs = model.family().outputs();
    if ((long) stride * outputs > Integer.MAX_VALUE / 4) {
      throw new BadInputException(
          outputs + " classes times " + stride + " columns in use are too many coefficients");
    }
    this.shape = new Shape(outputs, stride, model.intercept(), model.family().hasScale());
    this.fixed = new FixedColumns(table, model);
    this.centred = model.intercept() && model.bounds().interceptsFree();
    if (!centred && Arrays.stream(table.shifts()).anyMatch(shift -> shift != 0)) {
      throw new IllegalStateException("The data was read for models with a free intercept");
    }
    this.centres = new double[stride];
    Arrays.setAll(centres, j -> centred && j > 0 ? table.mean(j - 1) : 0);
    this.net = ElasticNet.blank(shape.dimension(), fixed.penalty());
    for (int k = 0; k < outputs; k++) {
      regularise(k);
    }
    if (shape.scale()) {
      net.lower()[shape.scalePlace()] = 0;
    }
    this.penalty = model.penalty().form().factory().apply(net, shape);
  }

  record Interval(double lower, double upper) {
    double clamp(double value) {
      return Math.max(lower, Math.min(upper, value));
    }

    boolean isEmpty() {
      return !(lower <= upper)
          || lower == Double.POSITIVE_INFINITY
          || upper == Double.NEGATIVE_INFINITY;
    }

    BadInputException refusal(String what) {
      return new BadInputException(
          "No value of " + what + " lies between its bounds " + lower + " and " + upper);
    }
  }

  static Interval interval(Bounds bounds, int output, int column) {
    Interval interval =
        new Interval(bounds.lower().get(output, column), bounds.upper().get(output, column));
    if (interval.isEmpty()) {
      throw interval.refusal("the coefficient of feature " + column);
    }
    return interval;
  }

  private void regularise(int output) {
    PenaltySpec spec = model.penalty();
    Coefficients prior = spec.prior();
    int start = output * shape.stride();
    if (model.intercept()) {
      Bounds bounds = model.bounds();
      Interval interval =
          new Interval(bounds.lowerIntercept(output), bounds.upperIntercept(output));
      if (interval.isEmpty()) {
        throw interval.refusal("the intercept");
      }
      net.lower()[start] = interval.lower;
      net.upper()[start] = interval.upper;
    }
    for (int j = 0; j < shape.stride() - 1; j++) {
      int column = table.columns()[j];
      int place = start + 1 + j;
      double scale =
          switch (spec.scaling()) {
            case NONE -> 1;
            case SAMPLE -> table.sampleStd(j);
            case POPULATION -> Math.sqrt(table.populationVariance(j));
          };
      net.l1()[place] = spec.l1() * spec.factor(column) * scale;
      net.ridge().weights()[place] = spec.l2() * spec.factor(column) * scale * scale;
      net.ridge().centre()[place] = prior == null ? 0 : prior.get(output, column);
      Interval interval = interval(model.bounds(), output, column);
      net.lower()[place] = interval.lower;
      net.upper()[place] = interval.upper;
    }
  }

  public ColumnStatistics columns() {
    return table;
  }

  public ModelSpec model() {
    return model;
  }

  public Shape shape() {
    return shape;
  }

  public Penalty penalty() {
    return penalty;
  }

  /** The user's weights and bounds for each place, from which the penalty is made. */
  public ElasticNet net() {
    return net;
  }

  /** What the solver's view subtracts from each place's stored column; 0 for the intercept. */
  public double[] centres() {
    return centres;
  }

  /** The model that gives x's margins on the stored rows. */
  public double[] toStored(double[] x) {
    double[] stored = x.clone();
    for (int k = 0; k < shape.outputs(); k++) {
      int start = k * shape.stride();
      stored[start] +=
          centred ? -Kernels.BEST.dot(centres, 0, x, start, centres.length) : fixed.margin(k);
    }
    return interleaved() ? Interleaving.interleave(stored, shape.outputs()) : stored;
  }

  private boolean interleaved() {
    return Interleaving.applies(shape.outputs(), shape.stride());
  }

  /**
   * A part of a sweep's result that is laid out like a stored model, in the order of the places.
   */
  public double[] byPlace(double[] sum, int from) {
    double[] part = Arrays.copyOfRange(sum, from, from + shape.dimension());
    return interleaved() ? Interleaving.separate(part, shape.outputs()) : part;
  }

  /** Turns a sum over the stored rows into the mean gradient in x. */
  public double[] toGradient(double[] sum) {
    double[] gradient = byPlace(sum, 0);
    Vectors.scale(1 / table.summary().weight(), gradient);
    for (int start = 0; start < shape.scalePlace(); start += shape.stride()) {
      Kernels.BEST.axpy(-gradient[start], centres, 0, gradient, start, centres.length);
      gradient[start] = shape.intercept() ? gradient[start] : 0;
    }
    return gradient;
  }

  /** The feasible x nearest to a model in the data's units. */
  double[] fromModel(Coefficients start) {
    if (start.outputs() != shape.outputs() || start.width() != table.summary().width()) {
      throw new BadInputException(
          "The starting model has %d features and %d outputs, but the data needs %d and %d"
              .formatted(start.width(), start.outputs(), table.summary().width(), shape.outputs()));
    }
    double[] x = new double[shape.dimension()];
    for (int k = 0; k < shape.outputs(); k++) {
      int first = k * shape.stride();
      for (int j = 1; j < shape.stride(); j++) {
        x[first + j] = net.clamp(first + j, start.get(k, table.columns()[j - 1]));
      }
      double intercept = start.intercepts()[k];
      if (centred) {
        intercept += meanMargin(x, k);
        for (ColumnStatistics.ConstantColumn constant : table.constants()) {
          intercept += constant.value() * start.get(k, constant.column());
        }
      }
      x[first] = shape.intercept() ? net.clamp(first, intercept) : 0;
    }
    if (shape.scale()) {
      x[shape.scalePlace()] = Math.max(start.scale(), 1e-9 * Starts.labelSpread(this));
    }
    return x;
  }

  /** The varying columns' share in the margin of the mean row. */
  private double meanMargin(double[] x, int output) {
    int start = output * shape.stride();
    return Kernels.BEST.dot(centres, 0, x, start, centres.length)
        + Kernels.BEST.dot(table.shifts(), 0, x, start + 1, centres.length - 1);
  }

  /** The model in the data's units. */
  public Coefficients toModel(double[] x) {
    int stored = table.columns().length;
    long[] order =
        IntStream.range(0, stored + fixed.columns().length)
            .mapToLong(
                i ->
                    (long) (i < stored ? table.columns()[i] : fixed.columns()[i - stored]) << 32
                        | i)
            .sorted()
            .toArray();
    double[][] values = new double[shape.outputs()][order.length];
    double[] intercepts = new double[shape.outputs()];
    for (int k = 0; k < shape.outputs(); k++) {
      int start = k * shape.stride();
      for (int at = 0; at < order.length; at++) {
        int i = (int) order[at];
        values[k][at] = i < stored ? x[start + 1 + i] : fixed.values(k)[i - stored];
      }
      intercepts[k] = centred ? x[start] - meanMargin(x, k) - fixed.margin(k) : x[start];
    }
    if (centred && intercepts.length > 1) {
      double mean = Arrays.stream(intercepts).average().orElseThrow();
      Arrays.setAll(intercepts, k -> intercepts[k] - mean);
    }
    return new Coefficients(
        table.summary().width(),
        Arrays.stream(order).mapToInt(key -> (int) (key >> 32)).toArray(),
        values,
        intercepts,
        shape.scale() ? x[shape.scalePlace()] : 1);
  }
}
