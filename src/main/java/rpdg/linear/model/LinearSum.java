package rpdg.linear.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.Partitions;
import rpdg.data.block.ReadStatistics;
import rpdg.data.sweep.ChangeSweep;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.DualSweep;
import rpdg.data.sweep.GradientSweep;
import rpdg.data.sweep.Sweep;
import rpdg.linalg.Vectors;
import rpdg.linear.adaptive.StagedProblem;
import rpdg.linear.metric.Curvature;
import rpdg.problem.Shape;
import rpdg.problem.loss.Centre;
import rpdg.problem.loss.Family;
import rpdg.problem.loss.Smoothable;

/**
 * A linear model's mean loss as a sum of components. Of m components, the i-th is partitions i, i +
 * m, i + 2m and so on, which spreads sorted data over them.
 */
public final class LinearSum implements StagedProblem, AutoCloseable {
  // Nanoseconds on a typical core.
  private static final double JOB = 1.5e6;
  private static final double TASK = 0.4e6;
  private static final double DENSE_ENTRY = 0.4;
  private static final double SPARSE_ENTRY = 1.5;
  private static final double MARGIN = 20;
  private static final double SENT_NUMBER = 1.5;

  /** A change in gradient takes two margins and one sum for each row. */
  private static final double CHANGE = 1.6;

  private static final AtomicLong CENTRE_KEYS = new AtomicLong();

  private final Coordinates coordinates;
  private final Partitions data;
  private final int components;
  private final int[] everything;
  private final double rows;
  private final CurvaturePlan.Budget budget;
  private final Scales scales;
  private CurvaturePlan plan;
  private Costs costs;
  private Family family;
  private double passes;
  private long jobs;

  public LinearSum(Coordinates coordinates, Partitions data, int components) {
    this.coordinates = coordinates;
    this.data = data;
    this.components = components;
    this.everything = IntStream.range(0, data.count()).toArray();
    this.rows = (double) coordinates.table().summary().rows();
    this.family = coordinates.model().family();
    ReadStatistics census = coordinates.table().census();
    double sweep =
        family.outputs()
            * (DENSE_ENTRY * (double) census.denseEntries()
                + SPARSE_ENTRY * (double) census.sparseEntries()
                + MARGIN * rows);
    double anchor = jobCost(data.count(), sweep);
    this.budget = new CurvaturePlan.Budget(coordinates, sweep, anchor, data.count(), data.cores());
    this.plan = CurvaturePlan.usual(budget);
    this.costs = costsOf(plan, CurvaturePlan.widened(budget));
    this.scales = scalesOf(coordinates);
  }

  private Costs costsOf(CurvaturePlan plan, Optional<CurvaturePlan> wider) {
    return new Costs(
        budget.stage(),
        jobCost(partitionsOf(0).length, CHANGE * budget.sweep()),
        jobCost(data.count(), 0) + plan.cost(),
        wider.map(CurvaturePlan::cost).orElse(Double.POSITIVE_INFINITY),
        Math.max(plan.passes(), wider.orElse(plan).passes()),
        plan.mostFree());
  }

  private double jobCost(int tasks, double sweep) {
    double waves = Math.ceil((double) tasks / data.cores());
    return JOB + tasks * (TASK + SENT_NUMBER * shape().dimension()) + waves * sweep / data.count();
  }

  private static Scales scalesOf(Coordinates coordinates) {
    ColumnStatistics table = coordinates.table();
    double[] variances = new double[coordinates.shape().stride()];
    double[] ranges = new double[variances.length];
    variances[0] = 1;
    ranges[0] = 1;
    for (int j = 1; j < variances.length; j++) {
      double offCentre = table.mean(j - 1) - coordinates.centres()[j];
      variances[j] = table.populationVariance(j - 1) + offCentre * offCentre;
      ranges[j] = table.range(j - 1);
    }
    double leastShare = table.census().leastWeight() / table.summary().weight();
    return new Scales(variances, ranges, Starts.typicalLoss(coordinates), leastShare);
  }

  public Coordinates coordinates() {
    return coordinates;
  }

  public int[] partitionsOf(int component) {
    return IntStream.iterate(component, p -> p < data.count(), p -> p + components).toArray();
  }

  /** Runs a sweep on all partitions, and counts it. */
  public double[] sumAll(Sweep sweep) {
    return sum(sweep, everything, 1);
  }

  /** Runs a sweep on ascending partitions that hold this share of the rows, and counts it. */
  public double[] sum(Sweep sweep, int[] partitions, double share) {
    long before = data.jobs();
    double[] sum = data.sum(sweep, partitions);
    jobs += data.jobs() - before;
    passes += share;
    return sum;
  }

  @Override
  public int count() {
    return components;
  }

  @Override
  public Evaluation evaluate(double[] x) {
    Anchor anchor = anchor(x);
    return new Evaluation(anchor.value(), anchor.gradient());
  }

  @Override
  public double[] gradientChange(int component, double[] from, double[] to) {
    Sweep sweep = new ChangeSweep(family, coordinates.toStored(from), coordinates.toStored(to));
    return coordinates.toGradient(sum(sweep, partitionsOf(component), share(component)));
  }

  @Override
  public Anchor anchor(double[] x) {
    double[] sum = sumAll(new GradientSweep(family, coordinates.toStored(x)));
    return new Anchor(x, coordinates.toGradient(sum), meansAfterGradient(sum, 0));
  }

  @Override
  public Cut cut(Anchor anchor, boolean balance, double[] levels) {
    double[] factors = balance ? family.balance(anchor.sums()) : family.unbalanced();
    // The support at level 0 is 0.
    double[] positive = Arrays.copyOf(levels, levels.length - 1);
    double[] sum =
        sumAll(new DualSweep(family, coordinates.toStored(anchor.x()), factors, positive));
    return new Cut(anchor.x(), coordinates.toGradient(sum), levels, meansAfterGradient(sum, 1));
  }

  private double[] meansAfterGradient(double[] sum, int zeros) {
    double[] means = Arrays.copyOfRange(sum, shape().dimension(), sum.length + zeros);
    Vectors.scale(1 / coordinates.table().summary().weight(), means);
    return means;
  }

  @Override
  public Curvature curvature(Anchor anchor, double caution, long seed) {
    CurvatureSweep sweep =
        plan.at(anchor.x(), anchor.gradient()).sweep(family, anchor.x(), caution, seed);
    double[] sum = sum(sweep, everything, 0);
    passes += sum[sum.length - 1] / rows;
    return CurvatureSums.toCurvature(coordinates, sweep, sum);
  }

  @Override
  public void widen() {
    plan = CurvaturePlan.widened(budget).orElseThrow();
    costs = costsOf(plan, Optional.empty());
  }

  @Override
  public double share(int component) {
    return (double) Arrays.stream(partitionsOf(component)).mapToLong(data::rows).sum() / rows;
  }

  @Override
  public Shape shape() {
    return coordinates.shape();
  }

  @Override
  public Family family() {
    return family;
  }

  @Override
  public void smooth(double width) {
    if (family instanceof Smoothable before) {
      family = before.smoothed(width, before.centre());
    }
  }

  @Override
  public void recentre(double[] x) {
    if (family instanceof Smoothable before) {
      Centre centre =
          new Centre(CENTRE_KEYS.incrementAndGet(), data.share(coordinates.toStored(x)), before);
      family = before.smoothed(before.width(), centre);
    }
  }

  /**
   * The smoothing to start a kink from. Beyond the metric's block only the L2 term keeps the
   * problem well conditioned, so the weaker that is there, the wider the smoothing must be.
   */
  public double firstWidth() {
    double[] l2 = coordinates.regulariser().l2();
    double reach =
        IntStream.range(plan.size(), shape().stride())
            .filter(j -> l2[j] > 0)
            .mapToDouble(j -> scales.variances()[j] / l2[j])
            .sum();
    return Math.max(scales.typicalLoss(), reach / rows);
  }

  /** Releases what the centres have shared. */
  @Override
  public void close() {
    for (Centre centre = family.centre(); centre != null; centre = centre.previous()) {
      data.unshare(centre.model());
    }
  }

  @Override
  public Costs costs() {
    return costs;
  }

  @Override
  public Scales scales() {
    return scales;
  }

  @Override
  public double passes() {
    return passes;
  }

  @Override
  public long jobs() {
    return jobs;
  }

  @Override
  public void restoreCounts(double passes, long jobs) {
    this.passes = passes;
    this.jobs = jobs;
  }
}
