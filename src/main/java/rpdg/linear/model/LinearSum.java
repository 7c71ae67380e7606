package rpdg.linear.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import rpdg.data.Partitions;
import rpdg.data.SomeColumns;
import rpdg.data.sweep.ChangeSweep;
import rpdg.data.sweep.DualSweep;
import rpdg.data.sweep.GradientSweep;
import rpdg.data.sweep.LineSweep;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Kernels;
import rpdg.linalg.Vectors;
import rpdg.problem.BadInputException;
import rpdg.problem.Components;
import rpdg.problem.Layout;
import rpdg.problem.loss.Centre;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Loss;
import rpdg.problem.loss.Smoothable;
import rpdg.problem.penalty.Penalty;
import rpdg.problem.penalty.PenaltySpec;
import rpdg.solver.Work;

/**
 * A linear model's mean loss as a sum of components. Of m components, the i-th is partitions i, i +
 * m, i + 2m and so on, which spreads sorted data over them. It counts every read.
 */
public final class LinearSum implements Components, AutoCloseable {
  private static final AtomicLong CENTRE_KEYS = new AtomicLong();

  private final Coordinates coordinates;
  private final Partitions data;
  private final int components;
  private final Scales scales;
  private final CostModel costs;
  private final Work work;
  private Family family;
  private @Nullable SomeColumns narrow;

  public LinearSum(Coordinates coordinates, Partitions data, int components) {
    this(coordinates, data, components, new Work());
  }

  /** Counts on from the given work. */
  public LinearSum(Coordinates coordinates, Partitions data, int components, Work work) {
    this.work = work;
    this.coordinates = coordinates;
    this.data = data;
    this.components = components;
    this.family = coordinates.model().family();
    this.scales = Scales.of(coordinates);
    this.costs = CostModel.of(coordinates.columns().totals(), coordinates.layout(), data);
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  public Layout layout() {
    return coordinates.layout();
  }

  public Penalty penalty() {
    return coordinates.penalty();
  }

  /** The family, with its present smoothing. */
  public Family family() {
    return family;
  }

  public Scales scales() {
    return scales;
  }

  public CostModel costs() {
    return costs;
  }

  public MemoryPlan memory() {
    return new MemoryPlan(data.heap(), layout().dimension(), penalty().smooth());
  }

  public Work work() {
    return work;
  }

  public double rows() {
    return (double) coordinates.columns().summary().rows();
  }

  @Override
  public int count() {
    return components;
  }

  public int[] partitionsOf(int component) {
    return IntStream.iterate(component, p -> p < data.count(), p -> p + components).toArray();
  }

  /** The ascending partitions of some components. */
  public int[] partitionsOf(int[] some) {
    return Arrays.stream(some).flatMap(i -> Arrays.stream(partitionsOf(i))).sorted().toArray();
  }

  public double rowsOf(int partition) {
    return (double) data.rows(partition);
  }

  /** A component's share of the rows. */
  public double share(int component) {
    return (double) Arrays.stream(partitionsOf(component)).mapToLong(data::rows).sum() / rows();
  }

  /** Runs a sweep on all partitions, and books it as this many passes. */
  public double[] sumAll(Sweep sweep, double passes) {
    return sum(sweep, IntStream.range(0, data.count()).toArray(), passes);
  }

  /** Runs a sweep on ascending partitions, and books it as this many passes. */
  public double[] sum(Sweep sweep, int[] partitions, double passes) {
    long before = data.jobs();
    double[] sum = data.sum(sweep, partitions);
    work.add(passes, data.jobs() - before);
    return sum;
  }

  @Override
  public Evaluation evaluate(double[] x) {
    LossEvaluation evaluation = lossAt(x);
    return new Evaluation(evaluation.value(), evaluation.gradient());
  }

  @Override
  public double[] gradientChange(int component, double[] from, double[] to) {
    Sweep sweep = new ChangeSweep(family, coordinates.toStored(from), coordinates.toStored(to));
    work.addSampledStep();
    return coordinates.toGradient(sum(sweep, partitionsOf(component), share(component)));
  }

  /** One pass. */
  public LossEvaluation lossAt(double[] x) {
    return lossAt(x, sumAll(new GradientSweep(family, coordinates.toStored(x)), 1));
  }

  /** Takes what a {@link GradientSweep} returned at x. */
  public LossEvaluation lossAt(double[] x, double[] sum) {
    return new LossEvaluation(x, coordinates.toGradient(sum), meansAfterGradient(sum, 0));
  }

  /** One pass. */
  public Point point(double[] x) {
    return Point.at(lossAt(x), penalty());
  }

  /** One pass, for the loss at several multiples of a step. */
  public double[] lossAlong(double[] from, double[] to, double[] lengths) {
    double[] sums =
        sumAll(
            new LineSweep(family, coordinates.toStored(from), coordinates.toStored(to), lengths),
            1);
    return Vectors.times(1 / coordinates.columns().summary().weight(), sums);
  }

  /**
   * What a metric adds to the loss's curvature: the ridge's diagonal, and each row's curvature of
   * damping.
   */
  public double[] addedDiagonal(double damping) {
    Layout layout = layout();
    double[] added = penalty().ridge().weights().clone();
    penalty().ridge().coupling().forEachTerm((i, j, term) -> added[i] += i == j ? term : 0);
    for (int k = 0; k < layout.outputs(); k++) {
      Kernels.BEST.axpy(
          damping, scales.variances(), 0, added, k * layout.stride(), layout.stride());
    }
    Arrays.fill(added, layout.coefficients(), added.length, damping);
    return added;
  }

  /** Each parameter's variance over its ridge, for one output; 0 for the intercept. */
  public double[] reaches() {
    double[] ridge = penalty().ridge().weights();
    double[] reaches = new double[layout().stride()];
    Arrays.setAll(reaches, j -> j == 0 ? 0 : scales.variances()[j] / ridge[j]);
    return reaches;
  }

  /** The first of some points at which the loss is finite, at a pass for each try. */
  public Optional<Point> anyFinite(double[]... starts) {
    return Arrays.stream(starts).map(this::point).filter(Point::finite).findFirst();
  }

  /** The same, but refuses a problem that has none. */
  public Point firstFinite(double[]... starts) {
    return anyFinite(starts)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The loss overflows at the starting point; the offsets or bounds are too large"
                        + " for it"));
  }

  /** Another loss of the same rows within the same bounds, which counts as this one's work. */
  public LinearSum unpenalised(Loss loss) {
    ModelSpec model = coordinates.model();
    PenaltySpec none = PenaltySpec.elasticNet(0, 0, PenaltySpec.Scaling.NONE);
    Coordinates other =
        new Coordinates(
            coordinates.columns(),
            new ModelSpec(Family.of(loss), model.intercept(), none, model.bounds(), null));
    System.arraycopy(coordinates.net().lower(), 0, other.net().lower(), 0, layout().dimension());
    System.arraycopy(coordinates.net().upper(), 0, other.net().upper(), 0, layout().dimension());
    return new LinearSum(other, data, 1, work);
  }

  /**
   * The same smooth loss on some ascending stored columns, which counts as this one's work. It is
   * good until the next is asked for.
   */
  public LinearSum onColumns(int[] columns) {
    releaseNarrow();
    narrow = new SomeColumns(data, columns);
    Coordinates fewer = new Coordinates(coordinates.columns().only(columns), coordinates.model());
    LinearSum sum = new LinearSum(fewer, narrow, 1, work);
    sum.family = family;
    return sum;
  }

  private void releaseNarrow() {
    if (narrow != null) {
      narrow.close();
    }
  }

  /** Replaces a smooth loss with one of the same kind. A schedule must then start anew. */
  public void setLoss(Loss loss) {
    family = Family.of(loss);
  }

  /** One pass, for a dual point near the point's; if balanced, it is flat along the intercepts. */
  public Minorant minorant(LossEvaluation evaluation, boolean balance, double[] levels) {
    double[] factors = balance ? family.balance(evaluation.sums()) : family.unbalanced();
    // The support at level 0 is 0.
    double[] positive = Arrays.copyOf(levels, levels.length - 1);
    double[] sum =
        sumAll(new DualSweep(family, coordinates.toStored(evaluation.x()), factors, positive), 1);
    return new Minorant(
        evaluation.x(), coordinates.toGradient(sum), levels, meansAfterGradient(sum, 1));
  }

  private double[] meansAfterGradient(double[] sum, int zeros) {
    double[] means = Arrays.copyOfRange(sum, layout().dimension(), sum.length + zeros);
    Vectors.scale(1 / coordinates.columns().summary().weight(), means);
    return means;
  }

  /** Sets the smoothing width of a loss with a kink. */
  public void smooth(double width) {
    if (family instanceof Smoothable before) {
      family = before.smoothed(width, before.centre());
    }
  }

  /** Smooths a kink around the slopes that the rows now have at x. */
  public void recentre(double[] x) {
    if (family instanceof Smoothable before) {
      Centre centre =
          new Centre(CENTRE_KEYS.incrementAndGet(), data.share(coordinates.toStored(x)), before);
      family = before.smoothed(before.width(), centre);
    }
  }

  /** Releases what it has shared with the executors. */
  @Override
  public void close() {
    releaseNarrow();
    for (Centre centre = family.centre(); centre != null; centre = centre.previous()) {
      data.unshare(centre.model());
    }
  }
}
