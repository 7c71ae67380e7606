package rpdg.data.block;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;
import rpdg.problem.Finding;

/** What was learnt from reading one source partition, or several in order. */
public final class ReadStatistics implements Serializable {
  private static final long serialVersionUID = 1;

  /** The width before any row has been seen. */
  public static final int NO_WIDTH = -1;

  /** One source partition. */
  public static final class Part implements Serializable {
    private static final long serialVersionUID = 1;

    /** The rows that were read, those of weight 0 too. */
    long seen;

    long rows;
    long setHash;
    long sequenceHash;

    private int[] blockRows = new int[0];
    private long bytes;

    /** Notes the blocks that the rows were packed in: the rows of each, and the size of all. */
    public void packedIn(int[] blockRows, long bytes) {
      this.blockRows = blockRows;
      this.bytes = bytes;
    }

    public int[] blockRows() {
      return blockRows;
    }

    public long bytes() {
      return bytes;
    }

    /** The rows that were kept. */
    public long rows() {
      return rows;
    }

    /** A hash of the kept rows, in their order or in any. */
    public long fingerprint(boolean ordered) {
      return ordered ? sequenceHash : setHash;
    }
  }

  Part[] parts = new Part[0];
  int width = NO_WIDTH;
  double weight;
  private double degreesOfFreedom;
  double greatestWeight;
  LabelSample labelSample = new LabelSample();
  double leastWeight = Double.POSITIVE_INFINITY;
  long denseEntries;
  long sparseEntries;
  double[] classWeights = new double[0];

  /** The label is column 0, and the offset column 1. */
  Moments targets = Moments.NONE;

  Moments features = Moments.NONE;

  /** Those of each fold's rows; empty unless the rows are in folds. */
  private ReadStatistics[] folds = new ReadStatistics[0];

  /** What is wrong with the last row that was seen, if anything. Reading stops there. */
  @Nullable String fault;

  /** The feature for which {@code %s} stands in the fault, or -1. */
  int faultyFeature = -1;

  /** The statistics of these rows followed by the other's. */
  public ReadStatistics merge(ReadStatistics other) {
    if (fault != null) {
      return this;
    }
    ReadStatistics both = new ReadStatistics();
    both.parts = Stream.concat(Stream.of(parts), Stream.of(other.parts)).toArray(Part[]::new);
    both.fault = other.fault;
    both.faultyFeature = other.faultyFeature;
    both.width = Math.max(width, other.width);
    if (width != NO_WIDTH && other.width != NO_WIDTH && width != other.width) {
      Part firstRow = new Part();
      firstRow.seen = 1;
      both.parts = Stream.concat(Stream.of(parts), Stream.of(firstRow)).toArray(Part[]::new);
      both.fault = widthFault(other.width, width);
    }
    both.addWeight(weight, degreesOfFreedom);
    both.addWeight(other.weight, other.degreesOfFreedom);
    both.greatestWeight = Math.max(greatestWeight, other.greatestWeight);
    both.labelSample = labelSample.merge(other.labelSample);
    both.leastWeight = Math.min(leastWeight, other.leastWeight);
    both.denseEntries = denseEntries + other.denseEntries;
    both.sparseEntries = sparseEntries + other.sparseEntries;
    both.classWeights =
        Arrays.copyOf(classWeights, Math.max(classWeights.length, other.classWeights.length));
    IntStream.range(0, other.classWeights.length)
        .forEach(k -> both.classWeights[k] += other.classWeights[k]);
    both.targets = targets.merge(other.targets);
    both.features = features.merge(other.features);
    both.folds = new ReadStatistics[other.folds.length];
    Arrays.setAll(
        both.folds, k -> folds.length == 0 ? other.folds[k] : folds[k].merge(other.folds[k]));
    return both;
  }

  /**
   * These statistics of one partition, with those of its folds. The fingerprints then cover each
   * row's fold, so that a row which comes back in another fold counts as another row.
   */
  ReadStatistics withFolds(ReadStatistics[] each) {
    ReadStatistics all = merge(new ReadStatistics());
    Part part = new Part();
    part.seen = parts[0].seen;
    part.rows = parts[0].rows;
    for (int k = 0; k < each.length; k++) {
      part.setHash += (2L * k + 1) * each[k].fingerprint();
    }
    part.sequenceHash = parts[0].sequenceHash + part.setHash;
    all.parts = new Part[] {part};
    all.folds = each;
    return all;
  }

  public ReadStatistics[] folds() {
    return folds;
  }

  /**
   * Adds rows of some weight and degrees of freedom. Those are twice the sum of all products of two
   * weights, over the total; in this form they neither underflow nor cancel.
   */
  void addWeight(double more, double theirDegrees) {
    if (more > 0) {
      double total = weight + more;
      degreesOfFreedom += more * ((2 * weight - degreesOfFreedom + theirDegrees) / total);
      weight = total;
    }
  }

  static String widthFault(int found, int expected) {
    return "it has " + found + " features, but the rows before it have " + expected;
  }

  /** What is wrong with row {@link #seen()}, or null when all rows were good. */
  public @Nullable String fault() {
    return fault;
  }

  /** Refuses the row that has a {@link #fault}, if one has. */
  public void requireNoFault() {
    if (fault != null) {
      List<Integer> about = faultyFeature < 0 ? List.of() : List.of(faultyFeature);
      throw new BadInputException(new Finding("Row " + seen() + ": " + fault, about));
    }
  }

  /** About how large this is when it is sent. */
  public long bytes() {
    return (long) Moments.COLUMN_BYTES * features.size()
        + (long) Double.BYTES * classWeights.length
        + LabelSample.BYTES
        + Stream.of(parts).mapToLong(part -> (long) Integer.BYTES * part.blockRows.length).sum()
        + Stream.of(folds).mapToLong(ReadStatistics::bytes).sum();
  }

  public Part[] parts() {
    return parts;
  }

  /** The size of all partitions' blocks. */
  public long packedBytes() {
    return Stream.of(parts).mapToLong(Part::bytes).sum();
  }

  public long seen() {
    return Stream.of(parts).mapToLong(part -> part.seen).sum();
  }

  public long rows() {
    return Stream.of(parts).mapToLong(Part::rows).sum();
  }

  /** A hash of all kept rows, in any order and in any partitions. */
  public long fingerprint() {
    return Stream.of(parts).mapToLong(part -> part.setHash).sum();
  }

  public int width() {
    return width;
  }

  public double weight() {
    return weight;
  }

  public double leastWeight() {
    return leastWeight;
  }

  public double greatestWeight() {
    return greatestWeight;
  }

  public LabelSample labelSample() {
    return labelSample;
  }

  /** The divisor of the unbiased weighted variance. */
  public double degreesOfFreedom() {
    return degreesOfFreedom;
  }

  public long denseEntries() {
    return denseEntries;
  }

  public long sparseEntries() {
    return sparseEntries;
  }

  public double[] classWeights() {
    return classWeights;
  }

  /** The label's statistics, then the offset's. */
  public Moments targets() {
    return targets;
  }

  public Moments features() {
    return features;
  }
}
