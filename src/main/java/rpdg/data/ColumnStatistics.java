package rpdg.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.block.Interleaving;
import rpdg.data.block.Moments;
import rpdg.data.block.ReadStatistics;
import rpdg.data.block.Renumbering;
import rpdg.linalg.Vectors;
import rpdg.linalg.WideSums;
import rpdg.problem.BadInputException;
import rpdg.problem.Coefficients;

/**
 * The training data as the driver knows it. Only columns that vary are stored, the most frequent
 * first. A column far from zero is stored less its least value, which subtracts exactly.
 */
public final class ColumnStatistics {
  /** A column is far from zero when its range is below this share of its least magnitude. */
  private static final double FAR = 1.0 / 16;

  /** Fewer dense columns than this keep their order, so that no block need be rewritten. */
  private static final int MOST_UNSORTED = 1024;

  private final ReadStatistics totals;
  private final Moments moments;

  /** For each stored column, where it is in the moments. */
  private final int[] entries;

  private final int[] columns;
  private final double[] shifts;
  private final DataSummary summary;
  private final ConstantColumn[] idle;

  /**
   * Takes the totals of all rows, and refuses bad or empty data.
   *
   * @param shift whether columns may be shifted, which only a free intercept can make up for
   */
  public ColumnStatistics(ReadStatistics totals, boolean shift) {
    totals.requireNoFault();
    if (totals.rows() == 0) {
      throw new BadInputException(
          totals.seen() == 0 ? "No rows to train on" : "No rows to train on: every weight is 0");
    }
    this.totals = totals;
    this.moments = totals.features().includeZeros(totals.rows());
    this.entries = storedOrder();
    this.columns = Arrays.stream(entries).map(moments::column).toArray();
    this.shifts = Arrays.stream(entries).mapToDouble(i -> shift ? shiftOf(i) : 0).toArray();
    this.summary = summarise();
    this.idle = new ConstantColumn[0];
  }

  private ColumnStatistics(ColumnStatistics all, ReadStatistics some) {
    Moments own = some.features().withZeros(some.rows());
    this.totals = some;
    this.moments = own.onColumnsOf(all.moments, (double) some.rows() / (double) all.totals.rows());
    this.entries = all.entries;
    this.columns = all.columns;
    this.shifts = all.shifts;
    this.summary = summarise();
    this.idle =
        IntStream.range(0, columns.length)
            .filter(j -> !own.columnVaries(columns[j]))
            .mapToObj(j -> new ConstantColumn(columns[j], moments.mean(entries[j])))
            .toArray(ConstantColumn[]::new);
  }

  private ColumnStatistics(ColumnStatistics all, int[] kept) {
    this.totals = all.totals;
    this.moments = all.moments;
    this.entries = Arrays.stream(kept).map(j -> all.entries[j]).toArray();
    this.columns = Arrays.stream(kept).map(j -> all.columns[j]).toArray();
    this.shifts = Vectors.gather(all.shifts, kept);
    this.summary = all.summary;
    this.idle = new ConstantColumn[0];
  }

  /** As if only some of the stored columns were stored. */
  public ColumnStatistics only(int[] kept) {
    return new ColumnStatistics(this, kept);
  }

  /** The statistics of some of the rows, which stay stored as they are. */
  public ColumnStatistics over(ReadStatistics some) {
    return new ColumnStatistics(this, some);
  }

  /** The stored columns that hold one value in these rows. Only {@link #over} leaves any. */
  public ConstantColumn[] idle() {
    return idle;
  }

  private DataSummary summarise() {
    Moments targets = totals.targets();
    boolean constant = targets.min(0) == targets.max(0);
    double squares = constant ? 0 : targets.squares(0);
    return new DataSummary(
        totals.rows(),
        totals.width(),
        totals.weight(),
        constant ? targets.min(0) : targets.mean(0),
        sampleStd(squares),
        Math.sqrt(squares / totals.weight()),
        targets.min(0),
        targets.max(0),
        totals.classWeights());
  }

  private int[] storedOrder() {
    int[] varying =
        IntStream.range(0, moments.size()).filter(i -> moments.min(i) < moments.max(i)).toArray();
    if (varying.length < MOST_UNSORTED && totals.denseEntries() > totals.sparseEntries()) {
      return varying;
    }
    return Arrays.stream(varying)
        .mapToLong(i -> (long) -Math.min(moments.nonZeros(i), Integer.MAX_VALUE) << 32 | i)
        .sorted()
        .mapToInt(key -> (int) key)
        .toArray();
  }

  private double shiftOf(int i) {
    double nearest = Math.min(Math.abs(moments.min(i)), Math.abs(moments.max(i)));
    return moments.max(i) - moments.min(i) < FAR * nearest ? moments.min(i) : 0;
  }

  private double sampleStd(double squares) {
    return totals.degreesOfFreedom() > 0 ? Math.sqrt(squares / totals.degreesOfFreedom()) : 0;
  }

  public DataSummary summary() {
    return summary;
  }

  public ReadStatistics totals() {
    return totals;
  }

  /** The data's column for each stored one. */
  public int[] columns() {
    return columns;
  }

  /** What was subtracted from each stored column. */
  public double[] shifts() {
    return shifts;
  }

  public Renumbering renumbering() {
    return new Renumbering(totals.width(), columns, shifts);
  }

  /** The mean of stored column j, as it is stored. */
  public double mean(int j) {
    return moments.mean(entries[j]) - shifts[j];
  }

  public double populationVariance(int j) {
    return moments.squares(entries[j]) / totals.weight();
  }

  public double sampleStd(int j) {
    return sampleStd(moments.squares(entries[j]));
  }

  public double range(int j) {
    return moments.max(entries[j]) - moments.min(entries[j]);
  }

  /** The greatest size of a value of column j, before it was shifted. */
  public double magnitude(int j) {
    return Math.max(moments.max(entries[j]), -moments.min(entries[j]));
  }

  /** The root mean square of the offsets. */
  public double offsetSize() {
    return Math.hypot(meanOffset(), Math.sqrt(totals.targets().squares(1) / totals.weight()));
  }

  /** The share of rows in which stored column j is not 0. */
  public double density(int j) {
    return moments.nonZeros(entries[j]) / (double) totals.rows();
  }

  public double meanOffset() {
    return totals.targets().mean(1);
  }

  /** The vector that gives a model's margins on the stored rows. */
  public double[] stored(Coefficients model) {
    int stride = columns.length + 1;
    double[] stored = new double[model.outputs() * stride];
    ConstantColumn[] constants = constants();
    WideSums intercepts = new WideSums(model.outputs());
    for (int k = 0; k < model.outputs(); k++) {
      intercepts.set(k, model.intercepts()[k]);
      for (int j = 0; j < columns.length; j++) {
        stored[k * stride + 1 + j] = model.get(k, columns[j]);
        intercepts.add(k, shifts[j], stored[k * stride + 1 + j]);
      }
      for (ConstantColumn constant : constants) {
        intercepts.add(k, constant.value, model.get(k, constant.column));
      }
      stored[k * stride] = intercepts.value(k);
    }
    return Interleaving.applies(model.outputs(), stride)
        ? Interleaving.interleave(stored, model.outputs())
        : stored;
  }

  /** A column that holds one value. */
  public record ConstantColumn(int column, double value) {}

  /** The columns that are not stored, and are not 0. */
  public ConstantColumn[] constants() {
    return IntStream.range(0, moments.size())
        .filter(i -> moments.min(i) == moments.max(i) && moments.min(i) != 0)
        .mapToObj(i -> new ConstantColumn(moments.column(i), moments.min(i)))
        .toArray(ConstantColumn[]::new);
  }
}
