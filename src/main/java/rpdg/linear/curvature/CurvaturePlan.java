package rpdg.linear.curvature;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import rpdg.data.ColumnStatistics;
import rpdg.data.block.ReadStatistics;
import rpdg.data.sweep.CurvatureSweep;
import rpdg.data.sweep.Gram;
import rpdg.data.sweep.Thinning;
import rpdg.linear.model.CostModel;
import rpdg.linear.model.LinearSum;
import rpdg.linear.model.LossEvaluation;
import rpdg.problem.Layout;
import rpdg.problem.loss.Family;

/**
 * Which parameters the metric's dense block covers, which rows it is summed over, and at what cost.
 */
public final class CurvaturePlan {
  /** The most entries in all blocks together. */
  private static final double MAX_ENTRIES = 1 << 24;

  /** The most parameters in an output's block, unless a slow fit widens it. */
  private static final int MAX_SUBSPACE = 1024;

  private static final int LEAST_SUBSPACE = 8;

  /** Each tile takes two passes to build. */
  private static final int MOST_TILES = 8;

  /** The most parameters of a block that is widened to all columns. It takes 42 MB. */
  private static final int WIDEST_SUBSPACE = 2304;

  /** A block over only some columns may cost this many iterations. */
  private static final double PARTIAL_COST = 7;

  /** The most classes of a block over all of them, which takes a Gram matrix for each pair. */
  private static final int MOST_TIED = 64;

  /**
   * A block over all classes may cost this many iterations of a fit with a block for each class.
   */
  private static final double TIED_GAIN = 5;

  /** The same under L1 or bounds, where blocks for each class take ten times the passes. */
  private static final double TIED_GAIN_ON_FACES = 50;

  private static final double ITERATIONS_A_BUILD = 3;

  /** The passes that least squares saves if its metric is exact. */
  private static final double SAVED_BY_EXACT = 3;

  /** The long rows that are drawn for each column of the subspace. */
  private static final int ROWS_A_COLUMN = 20;

  /** Tall data is thinned to this many rows for each entry of a row, and as many in each column. */
  private static final int THINNED_ROWS = 1000;

  /** A column with light tails spans about this many standard deviations. */
  private static final double LIGHT_RANGE = 10;

  private static final int LEAST_ROWS_A_TASK = 6000;

  /** Nanoseconds to consider a long row for the sample of one Gram matrix. */
  private static final double DRAW = 10;

  private final LinearSum sum;
  private final CostModel costs;
  private final ColumnStatistics table;
  private final Layout layout;
  private final double rows;
  private final int[] subspace;
  private final List<Gram> grams;

  /** The mean number of entries that a row has in the subspace. */
  private final double length;

  private final double batchShare;
  private final double longRowShare;

  private CurvaturePlan(LinearSum sum, int[] subspace) {
    this(sum, subspace, Gram.ofOutputs(sum.layout().outputs()));
  }

  private CurvaturePlan(LinearSum sum, int[] subspace, List<Gram> grams) {
    this(sum, subspace, grams, THINNED_ROWS);
  }

  /** Takes the rows that thinning must leave in the rarest column; infinity keeps every row. */
  private CurvaturePlan(LinearSum sum, int[] subspace, List<Gram> grams, double rareRows) {
    boolean everyRow = Double.isInfinite(rareRows);
    this.grams = grams;
    this.sum = sum;
    this.costs = sum.costs();
    this.table = sum.coordinates().columns();
    this.layout = sum.layout();
    this.rows = (double) table.summary().rows();
    this.subspace = subspace;
    double[] densities =
        Arrays.stream(subspace).skip(1).mapToDouble(j -> table.density(j - 1)).toArray();
    this.length = 1 + Arrays.stream(densities).sum();
    double rarest =
        Arrays.stream(subspace).skip(1).mapToDouble(this::carryingShare).min().orElse(1);
    double needed = Math.max(THINNED_ROWS * length, rareRows / rarest);
    // At a kink nearly all of the curvature is in a few rows, which thinning would lose.
    boolean kinked = sum.coordinates().model().family().kinked().isPresent();
    this.batchShare =
        kinked || everyRow
            ? 1
            : rounded(Math.max(needed, LEAST_ROWS_A_TASK * (double) costs.tasks()) / rows);
    double cheap = costs.sweep() / (grams.size() * CostModel.DENSE_PAIR * pairs());
    this.longRowShare =
        everyRow
            ? 1
            : batchShare
                * rounded(Math.max(ROWS_A_COLUMN * subspace.length, cheap) / (batchShare * rows));
  }

  /** The share of rows that carry a column's variance: its non-zeros, or fewer in heavy tails. */
  private double carryingShare(int index) {
    double range = table.range(index - 1);
    double evenness =
        LIGHT_RANGE * LIGHT_RANGE * table.populationVariance(index - 1) / range / range;
    return Math.min(table.density(index - 1), evenness > 0 ? evenness : Double.MIN_NORMAL);
  }

  private static double rounded(double share) {
    return share > 0.7 ? 1 : share;
  }

  /** The plan for all columns if they fit, and else for as many of the first as earn their cost. */
  public static CurvaturePlan usual(LinearSum sum) {
    int size = mostIndices(sum);
    CurvaturePlan plan = new CurvaturePlan(sum, IntStream.range(0, size).toArray());
    while (!plan.complete() && size > LEAST_SUBSPACE && !plan.worthwhile()) {
      size = size * 3 / 4;
      plan = new CurvaturePlan(sum, IntStream.range(0, size).toArray());
    }

    return plan.exact().or(plan::tied).orElse(plan);
  }

  /**
   * For a quadratic loss, the plan that reads every row, if the passes that it saves pay for it.
   */
  private Optional<CurvaturePlan> exact() {
    return Optional.of(this)
        .filter(plan -> sum.family().quadratic() && coversAll())
        .map(plan -> new CurvaturePlan(sum, subspace, grams, Double.POSITIVE_INFINITY))
        .filter(plan -> plan.cost() <= cost() + SAVED_BY_EXACT * costs.pass());
  }

  /**
   * The plan for sampled steps, which aim at fewer digits and so need fewer rows of a rare column.
   */
  public CurvaturePlan rough() {
    return new CurvaturePlan(sum, subspace, grams, THINNED_ROWS / 4.0);
  }

  /** Whether one read gives the loss itself, so that one step solves the problem. */
  public boolean solves() {
    return sum.family().quadratic() && coversAll() && batchShare == 1 && longRowShare == 1;
  }

  /** The plan for one block over all classes, if that fits and earns its cost. */
  private Optional<CurvaturePlan> tied() {
    boolean fits = layout.outputs() <= MOST_TIED && layout.dimension() <= widestSubspace(sum);
    if (layout.outputs() == 1 || !complete() || !fits) {
      return Optional.empty();
    }
    double gain = sum.penalty().smooth() ? TIED_GAIN : TIED_GAIN_ON_FACES;
    return Optional.of(new CurvaturePlan(sum, subspace, Gram.ofPairs(layout.outputs())))
        .filter(plan -> plan.cost() <= gain * (costs.pass() + cost() / ITERATIONS_A_BUILD));
  }

  /**
   * Plans that together cover all columns, where the usual one cannot: one block if memory allows,
   * and else a few tiles of dense columns. None if neither is on offer.
   */
  static List<CurvaturePlan> widened(LinearSum sum) {
    int stride = sum.layout().stride();
    ReadStatistics totals = sum.coordinates().columns().totals();
    int tiles = stride <= widestSubspace(sum) ? 1 : (stride - 2) / (MAX_SUBSPACE - 1) + 1;
    // Each task holds a block, which must be small beside the data.
    long values = totals.denseEntries() + (tiles == 1 ? totals.sparseEntries() : 0);
    if (sum.layout().outputs() > 1
        || stride <= MAX_SUBSPACE
        || tiles > MOST_TILES
        || (long) stride * stride / tiles > sum.memory().blockEntries()
        || 4L * stride * stride / tiles > values) {
      return List.of();
    }
    return IntStream.range(0, tiles)
        .mapToObj(
            t ->
                IntStream.range((stride - 1) * t / tiles, (stride - 1) * (t + 1) / tiles)
                    .map(j -> j + 1))
        .map(tile -> new CurvaturePlan(sum, IntStream.concat(IntStream.of(0), tile).toArray()))
        .toList();
  }

  /** A block with hardly more rows than columns is near singular, and misleads about the rest. */
  private boolean worthwhile() {
    return cost() <= PARTIAL_COST * costs.pass()
        && table.density(subspace.length - 2) * rows >= 2 * subspace.length;
  }

  private static int mostIndices(LinearSum sum) {
    double entries = Math.min(MAX_ENTRIES, (double) sum.memory().blockEntries());
    double affordable = Math.min(MAX_SUBSPACE, Math.sqrt(entries / sum.layout().outputs()));
    return Math.min(sum.layout().stride(), Math.max(LEAST_SUBSPACE, (int) affordable));
  }

  private static int widestSubspace(LinearSum sum) {
    return (int) Math.min(WIDEST_SUBSPACE, Math.sqrt((double) sum.memory().blockEntries()));
  }

  /**
   * The plan for a build at x. A lasso leaves few coefficients free, and if a block can cover them
   * all it does, with those that are nearest to being freed.
   */
  CurvaturePlan at(LossEvaluation evaluation) {
    double[] x = evaluation.x();
    double[] gradient = evaluation.gradient();

    if (complete() || mostFree() == 0) {
      return this;
    }
    double[] l1 = sum.coordinates().net().l1();
    double[] pull = new double[layout.stride()];
    Arrays.setAll(
        pull, j -> x[j] != 0 || l1[j] == 0 ? Double.MAX_VALUE : Math.abs(gradient[j]) / l1[j]);
    long free = Arrays.stream(pull).filter(p -> p == Double.MAX_VALUE).count();
    int most = mostFree();
    if (free > most) {
      return this;
    }
    return new CurvaturePlan(
        sum,
        IntStream.range(0, pull.length)
            .filter(j -> pull[j] > 0.5)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -pull[j]))
            .limit(Math.min(most, Math.max(subspace.length, 3 * free / 2)))
            .mapToInt(j -> j)
            .sorted()
            .toArray());
  }

  /** The most free coefficients that a block may cover. Far past the rows, it is too singular. */
  public int mostFree() {
    return layout.outputs() > 1 ? 0 : (int) Math.min(mostIndices(sum), 1.5 * rows);
  }

  public int size() {
    return subspace.length;
  }

  /** Whether one block holds all of the curvature. */
  public boolean coversAll() {
    return complete() && (layout.outputs() == 1 || grams.get(0).tie());
  }

  private boolean complete() {
    return subspace.length == layout.stride();
  }

  private double pairs() {
    return (double) subspace.length * subspace.length / 2;
  }

  private boolean anyLong() {
    return table.totals().denseEntries() > 0
        || subspace.length > CurvatureSweep.shortLength(subspace.length);
  }

  /** The share of rows that the first read of a build takes in. */
  private double readShare() {
    return complete() ? batchShare : 1;
  }

  /** The nanoseconds that a build is reckoned at, its job apart. */
  public double cost() {
    ReadStatistics totals = table.totals();
    boolean mostlyLong =
        totals.denseEntries() > totals.sparseEntries()
            || length > CurvatureSweep.shortLength(subspace.length);
    double perRow =
        mostlyLong
            ? longRowShare * CostModel.DENSE_PAIR * pairs()
            : batchShare * CostModel.SPARSE_PAIR * length * length / 2;
    double drawing = mostlyLong ? batchShare * DRAW : 0;
    double onExecutors = 2 * readShare() * costs.sweep() + grams.size() * (perRow + drawing) * rows;
    boolean tied = grams.get(0).tie();
    double order = tied ? layout.dimension() : subspace.length;
    double factorising =
        (tied ? 1 : grams.size())
            * order
            * order
            / 2
            * (8 * CostModel.SENT_NUMBER + CostModel.DENSE_PAIR * order);
    double onDriver = grams.size() * pairs() * CostModel.SENT_NUMBER * costs.tasks() + factorising;
    return onExecutors / costs.tasks() + onDriver;
  }

  /** The most passes that a build takes. Rounding to whole batches can add to each share. */
  public double passes() {
    return Math.min(1, 1.5 * readShare())
        + (anyLong()
                && !CurvatureSweep.readsOnce(
                    subspace.length, grams.size(), longRowShare < batchShare)
            ? Math.min(1, 1.5 * grams.size() * longRowShare)
            : 0);
  }

  /** Reads the curvature at a point. For the caution, see {@link Family#curvatures}. */
  public HessianBlocks read(LossEvaluation evaluation, double caution, long seed) {
    CurvatureSweep sweep = sweep(evaluation.x(), caution, seed, false);
    double[] sums = sum.sumAll(sweep, 0);
    sum.work().add(sums[sums.length - 1] / rows, 0);
    return CurvatureSums.toCurvature(sum.coordinates(), sweep, sums);
  }

  CurvatureSweep sweep(double[] x, double caution, long seed, boolean gradientToo) {
    boolean draws = anyLong() && longRowShare < batchShare;
    double[] linear = new double[draws ? layout.stride() : 0];
    double[] quadratic = new double[linear.length];
    for (int i = 1; draws && i < subspace.length; i++) {
      int j = subspace[i];
      double variance = table.populationVariance(j - 1);
      double mean = table.mean(j - 1);
      quadratic[j] = variance > Double.MIN_NORMAL ? 1 / variance : 0;
      linear[j] = -2 * mean * quadratic[j];
      linear[0] += mean * mean * quadratic[j];
    }
    Thinning thinning = new Thinning(batchShare, complete(), longRowShare, linear, quadratic, seed);
    return new CurvatureSweep(
        sum.family(),
        sum.coordinates().toStored(x),
        caution,
        subspace,
        grams,
        thinning,
        gradientToo);
  }
}
