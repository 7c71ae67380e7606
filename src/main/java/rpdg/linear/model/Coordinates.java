package rpdg.linear.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.Interleaving;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.linalg.WideSums;
import rpdg.problem.BadInputException;
import rpdg.problem.Bounds;
import rpdg.problem.Coefficients;
import rpdg.problem.Finding;
import rpdg.problem.Layout;
import rpdg.problem.penalty.ElasticNet;
import rpdg.problem.penalty.ParameterBlock;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.problem.penalty.SparseQuadratic;

/**
 * The solver's vector x, between the user's model and the stored blocks. Coefficients keep the
 * data's units, so zeros and bounds are exact. With a free intercept the columns count as centred:
 * the intercept's parameter holds the margin of the mean row, and no row is rewritten for that.
 */
public final class Coordinates {
  /** Below this, the terms of a sum of squares have lost digits. */
  private static final double LEAST_SQUARES = 1e-300;

  private final ColumnStatistics table;
  private final ModelSpec model;
  private final Layout layout;
  private final FixedColumns fixed;
  private final boolean centred;

  /** The centre of each parameter's stored column; 0 for the intercept's. */
  private final double[] centres;

  private final ElasticNet net;
  private final Penalty penalty;
  private final BitSet coupled;
  private final Map<Integer, Integer> indexOf;

  public Coordinates(ColumnStatistics table, ModelSpec model) {
    this.table = table;
    this.model = model;
    int stride = table.columns().length + 1;
    int outputs = model.family().outputs();
    if ((long) stride * outputs > Integer.MAX_VALUE / 4) {
      throw new BadInputException(
          outputs + " classes times " + stride + " columns in use are too many coefficients");
    }
    this.layout = new Layout(outputs, stride, model.intercept(), model.family().hasScale());
    this.fixed = new FixedColumns(table, model);
    this.centred = model.intercept() && model.bounds().interceptsFree();
    if (!centred && Arrays.stream(table.shifts()).anyMatch(shift -> shift != 0)) {
      throw new IllegalStateException("The data was read for models with a free intercept");
    }
    this.centres = new double[stride];
    Arrays.setAll(centres, j -> centred && j > 0 ? table.mean(j - 1) : 0);
    this.indexOf = blockIndices();
    this.net = ElasticNet.blank(layout.dimension(), fixed.penalty()).withCoupling(coupling());
    this.coupled = new BitSet();
    net.ridge().coupling().indices().forEach(coupled::set);
    for (int k = 0; k < outputs; k++) {
      regularise(k);
      regulariseBlocks(k);
    }
    if (layout.scale()) {
      net.lower()[layout.scaleIndex()] = 0;
    }
    this.penalty = model.penalty().form().factory().make(net, layout, table.columns());
  }

  private Coordinates(Coordinates other, ElasticNet net, Penalty penalty) {
    this.table = other.table;
    this.model = other.model;
    this.layout = other.layout;
    this.fixed = other.fixed;
    this.coupled = other.coupled;
    this.indexOf = other.indexOf;
    this.centred = other.centred;
    this.centres = new double[other.centres.length];
    this.net = net;
    this.penalty = penalty;
  }

  /** The same problem, with the stored rows' own intercept in the intercept's parameter. */
  public Coordinates uncentred() {
    return new Coordinates(this, net, penalty);
  }

  /** The same, under another penalty. */
  public Coordinates uncentred(ElasticNet other) {
    return new Coordinates(this, other, other);
  }

  public double[] toUncentred(double[] x) {
    return centred ? toStoredByIndex(x) : x;
  }

  public double[] fromUncentred(double[] uncentred) {
    double[] x = uncentred.clone();
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      x[start] += Kernels.BEST.dot(centres, 0, uncentred, start, centres.length);
    }
    return x;
  }

  /** Rounds x's intercepts as {@link #toModel} will, which matters for columns far from 0. */
  public double[] representable(double[] x) {
    double[] rounded = x.clone();
    double[] intercepts = intercepts(x);
    for (int k = 0; centred && k < layout.outputs(); k++) {
      rounded[k * layout.stride()] = plusOrigin(intercepts[k], 1, x, k);
    }
    return rounded;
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

    BadInputException refusal(String what, Integer... features) {
      return new BadInputException(
          Finding.of(
              "No value of " + what + " lies between its bounds " + lower + " and " + upper,
              features));
    }
  }

  static Interval interval(Bounds bounds, int output, int column) {
    Interval interval =
        new Interval(bounds.lower().get(output, column), bounds.upper().get(output, column));
    if (interval.isEmpty()) {
      throw interval.refusal("the coefficient of %s", column);
    }
    return interval;
  }

  private void regularise(int output) {
    PenaltySpec spec = model.penalty();
    Coefficients prior = spec.prior();
    int start = output * layout.stride();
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
    for (int j = 0; j < layout.stride() - 1; j++) {
      int column = table.columns()[j];
      int index = start + 1 + j;
      double scale =
          switch (spec.scaling()) {
            case NONE -> 1;
            case SAMPLE -> table.sampleStd(j);
            case POPULATION -> Math.sqrt(table.populationVariance(j));
          };
      requireVariance(
          j,
          spec.scaling() != PenaltySpec.Scaling.NONE
              || spec.factor(column) * (spec.l1() + spec.l2()) == 0);
      net.l1()[index] = spec.l1() * spec.factor(column) * scale;
      net.ridge().weights()[index] = spec.l2() * spec.factor(column) * scale * scale;
      net.ridge().centre()[index] = prior == null ? 0 : prior.get(output, column);
      Interval interval = interval(model.bounds(), output, column);
      net.lower()[index] = interval.lower;
      net.upper()[index] = interval.upper;
    }
  }

  /** The parameter in an output of each stored column that a block may have. */
  private Map<Integer, Integer> blockIndices() {
    int count = model.penalty().blocks().isEmpty() ? 0 : table.columns().length;
    return IntStream.range(0, count)
        .boxed()
        .collect(Collectors.toMap(j -> table.columns()[j], j -> j + 1));
  }

  private SparseQuadratic coupling() {
    List<SparseQuadratic.PenaltyRow> rows = new ArrayList<>();
    for (int k = 0; k < layout.outputs(); k++) {
      for (ParameterBlock block : model.penalty().blocks()) {
        rows.addAll(quadratic(block, k).times(block.strength()).rows());
      }
    }
    return new SparseQuadratic(rows);
  }

  /** A block's quadratic in an output's parameters, at the strength 1. */
  public SparseQuadratic quadratic(ParameterBlock block, int output) {
    int start = output * layout.stride();
    return block
        .quadratic()
        .renumbered(i -> start + indexOf.getOrDefault(block.features()[i], -start - 1));
  }

  /** The parameters in the first output of the features that a block has, and that vary. */
  public IntStream indices(ParameterBlock block) {
    return Arrays.stream(block.features())
        .map(j -> indexOf.getOrDefault(j, -1))
        .filter(j -> j >= 0);
  }

  private void regulariseBlocks(int output) {
    for (ParameterBlock block : model.penalty().blocks()) {
      indices(block).forEach(j -> net.ridge().weights()[output * layout.stride() + j] = block.l2());
    }
  }

  /** Whether nothing in the penalty resists a move of a parameter. */
  public boolean unpenalised(int index) {
    return !penalty.confines(index) && !coupled.get(index);
  }

  /** Refuses a column whose squares overflow, or vanish though the fit depends on its scale. */
  private void requireVariance(int j, boolean scaleMatters) {
    double variance = table.populationVariance(j);
    double least = Math.min(variance, variance * table.summary().weight());
    if (!Double.isFinite(variance) || (scaleMatters && least < LEAST_SQUARES)) {
      throw new BadInputException(
          Finding.of(
              "The values of %s span "
                  + table.range(j)
                  + ", and the weights add up to "
                  + table.summary().weight()
                  + ", so its weighted squares are beyond the range of a double. Rescale it, or the weights",
              table.columns()[j]));
    }
  }

  public ColumnStatistics columns() {
    return table;
  }

  public ModelSpec model() {
    return model;
  }

  public Layout layout() {
    return layout;
  }

  public Penalty penalty() {
    return penalty;
  }

  /** The user's weights and bounds for each parameter, from which the penalty is made. */
  public ElasticNet net() {
    return net;
  }

  /** What the solver's view subtracts from each parameter's stored column; 0 for the intercept. */
  public double[] centres() {
    return centres;
  }

  /** The model that gives x's margins on the stored rows. */
  public double[] toStored(double[] x) {
    double[] stored = toStoredByIndex(x);
    return interleaved() ? Interleaving.interleave(stored, layout.outputs()) : stored;
  }

  /** The same, in the order of the parameters however wide it is. */
  public double[] toStoredByIndex(double[] x) {
    double[] stored = x.clone();
    for (int k = 0; k < layout.outputs(); k++) {
      int start = k * layout.stride();
      stored[start] +=
          centred ? -Kernels.BEST.dot(centres, 0, x, start, centres.length) : fixed.margin(k);
    }
    return stored;
  }

  private boolean interleaved() {
    return Interleaving.applies(layout.outputs(), layout.stride());
  }

  /**
   * A part of a sweep's result that is laid out like a stored model, in the order of the
   * parameters.
   */
  public double[] byIndex(double[] sum, int from) {
    double[] part = Arrays.copyOfRange(sum, from, from + layout.dimension());
    return interleaved() ? Interleaving.separate(part, layout.outputs()) : part;
  }

  /** Turns a sum over the stored rows into the mean gradient in x. */
  public double[] toGradient(double[] sum) {
    double[] gradient = byIndex(sum, 0);
    Vectors.scale(1 / table.summary().weight(), gradient);
    for (int start = 0; start < layout.coefficients(); start += layout.stride()) {
      Kernels.BEST.axpy(-gradient[start], centres, 0, gradient, start, centres.length);
      gradient[start] = layout.intercept() ? gradient[start] : 0;
    }
    return gradient;
  }

  /** The feasible x nearest to a model in the data's units. */
  double[] fromModel(Coefficients start) {
    if (start.outputs() != layout.outputs() || start.width() != table.summary().width()) {
      throw new BadInputException(
          "The starting model has %d features and %d outputs, but the data needs %d and %d"
              .formatted(
                  start.width(), start.outputs(), table.summary().width(), layout.outputs()));
    }
    double[] x = new double[layout.dimension()];
    for (int k = 0; k < layout.outputs(); k++) {
      int first = k * layout.stride();
      for (int j = 1; j < layout.stride(); j++) {
        x[first + j] = net.clamp(first + j, start.get(k, table.columns()[j - 1]));
      }
      double intercept = start.intercepts()[k];
      if (centred) {
        intercept += meanMargin(x, k);
        for (ColumnStatistics.ConstantColumn constant : table.constants()) {
          intercept += constant.value() * start.get(k, constant.column());
        }
      }
      x[first] = layout.intercept() ? net.clamp(first, intercept) : 0;
    }
    if (layout.scale()) {
      x[layout.scaleIndex()] = Math.max(start.scale(), 1e-9 * Starts.usualSpread(this));
    }
    return x;
  }

  /** The varying columns' share in the margin of the mean row. */
  private double meanMargin(double[] x, int output) {
    int start = output * layout.stride();
    return Kernels.BEST.dot(centres, 0, x, start, centres.length)
        + Kernels.BEST.dot(table.shifts(), 0, x, start + 1, centres.length - 1);
  }

  /** A number, plus or less what the row that x counts from adds to an intercept; rounded once. */
  private double plusOrigin(double number, int sign, double[] x, int output) {
    int start = output * layout.stride();
    double[] shifts = table.shifts();
    WideSums sum = new WideSums(1);
    sum.set(0, number);
    sum.add(0, sign, Kernels.BEST.dot(centres, 0, x, start, centres.length));
    sum.add(0, sign, fixed.margin(output));
    for (int j = 0; j < shifts.length; j++) {
      if (shifts[j] != 0) {
        sum.add(0, sign * shifts[j], x[start + 1 + j]);
      }
    }
    return sum.value(0);
  }

  /** In the data's units. Free ones of several classes get the mean 0, but for rounding. */
  private double[] intercepts(double[] x) {
    double[] intercepts = new double[layout.outputs()];
    Arrays.setAll(
        intercepts,
        k -> centred ? plusOrigin(x[k * layout.stride()], -1, x, k) : x[k * layout.stride()]);
    double mean = Arrays.stream(intercepts).average().orElseThrow();
    double size = Arrays.stream(intercepts).map(Math::abs).sum();
    if (centred && intercepts.length > 1 && Math.abs(mean) > Math.ulp(size)) {
      Arrays.setAll(intercepts, k -> intercepts[k] - mean);
    }
    return intercepts;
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
    double[][] values = new double[layout.outputs()][order.length];
    for (int k = 0; k < layout.outputs(); k++) {
      int start = k * layout.stride();
      for (int at = 0; at < order.length; at++) {
        int i = (int) order[at];
        values[k][at] = i < stored ? x[start + 1 + i] : fixed.values(k)[i - stored];
      }
    }
    return new Coefficients(
        table.summary().width(),
        Arrays.stream(order).mapToInt(key -> (int) (key >> 32)).toArray(),
        values,
        intercepts(x),
        layout.scaleOf(x));
  }
}
