package rpdg.data;

import java.util.Arrays;
import java.util.stream.IntStream;
import rpdg.data.block.Moments;
import rpdg.data.block.ReadStatistics;
import rpdg.data.block.Renumbering;
import rpdg.problem.BadInputException;

/**
 * The training data as the driver knows it. Only columns that vary are stored, the most frequent
 * first. A column far from zero is stored less its least value, which subtracts exactly.
 */
public final class ColumnStatistics {
  /** A column is far from zero when its range is below this share of its least magnitude. */
  private static final double FAR = 1.0 / 16;

  /** Fewer dense columns than this keep their order, so that no block need be rewritten. */
  private static final int MOST_UNSORTED = 1024;

  private final ReadStatistics census;
  private final Moments moments;

  /** For each stored column, where it is in the moments. */
  private final int[] entries;

  private final int[] columns;
  private final double[] shifts;
  private final DataSummary summary;

  /**
   * Takes the census of all rows, and refuses bad or empty data.
   *
   * @param shift whether columns may be shifted, which only a free intercept can make up for
   */
  public ColumnStatistics(ReadStatistics census, boolean shift) {
    if (census.fault() != null) {
      throw new BadInputException("Row " + census.seen() + ": " + census.fault());
    }
    if (census.rows() == 0) {
      throw new BadInputException(
          census.seen() == 0 ? "No rows to train on" : "No rows to train on: every weight is 0");
    }
    this.census = census;
    this.moments = census.features().withZeros(census.rows(), census.weight());
    this.entries = storedOrder();
    this.columns = Arrays.stream(entries).map(moments::column).toArray();
    this.shifts = Arrays.stream(entries).mapToDouble(i -> shift ? shiftOf(i) : 0).toArray();
    Moments targets = census.targets();
    boolean constant = targets.min(0) == targets.max(0);
    double squares = constant ? 0 : targets.squares(0);
    this.summary =
        new DataSummary(
            census.rows(),
            census.width(),
            census.weight(),
            constant ? targets.min(0) : targets.mean(0),
            sampleStd(squares),
            Math.sqrt(squares / census.weight()),
            targets.min(0),
            targets.max(0),
            census.classWeights());
  }

  private int[] storedOrder() {
    int[] varying =
        IntStream.range(0, moments.size()).filter(i -> moments.min(i) < moments.max(i)).toArray();
    if (varying.length < MOST_UNSORTED && census.denseEntries() > census.sparseEntries()) {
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
    return census.degreesOfFreedom() > 0 ? Math.sqrt(squares / census.degreesOfFreedom()) : 0;
  }

  public DataSummary summary() {
    return summary;
  }

  public ReadStatistics census() {
    return census;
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
    return new Renumbering(census.width(), columns, shifts);
  }

  /** The mean of stored column j, as it is stored. */
  public double mean(int j) {
    return moments.mean(entries[j]) - shifts[j];
  }

  public double populationVariance(int j) {
    return moments.squares(entries[j]) / census.weight();
  }

  public double sampleStd(int j) {
    return sampleStd(moments.squares(entries[j]));
  }

  public double range(int j) {
    return moments.max(entries[j]) - moments.min(entries[j]);
  }

  /** The share of rows in which stored column j is not 0. */
  public double density(int j) {
    return moments.nonZeros(entries[j]) / (double) census.rows();
  }

  public double meanOffset() {
    return census.targets().mean(1);
  }

  /** A column that holds one value other than 0. */
  public record Constant(int column, double value) {}

  public Constant[] constants() {
    return IntStream.range(0, moments.size())
        .filter(i -> moments.min(i) == moments.max(i) && moments.min(i) != 0)
        .mapToObj(i -> new Constant(moments.column(i), moments.min(i)))
        .toArray(Constant[]::new);
  }
}
