package rpdg.data.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import rpdg.problem.loss.Labels;

/**
 * Checks the rows of one source partition, packs them into blocks and takes their statistics, all
 * in one read. Rows of weight 0 are dropped. After a bad row, {@link #failed} holds.
 */
public final class PartitionReader {
  /** The most classes that a label column may have. */
  public static final int MAX_CLASSES = 10_000;

  /** Past this, a sum of squares could overflow. */
  private static final double MAX_MAGNITUDE = 1e140;

  private final Labels labels;
  private final ReadStatistics statistics = new ReadStatistics();
  private final ReadStatistics.Part part = new ReadStatistics.Part();
  private final List<Block> blocks = new ArrayList<>();
  private final GradedMoments targets = new GradedMoments(2);
  private final double[] target = new double[2];
  private GradedMoments features = new GradedMoments(0);
  private BlockBuilder builder = new BlockBuilder(0, this::keep);

  public PartitionReader(Labels labels) {
    this.labels = labels;
    statistics.parts = new ReadStatistics.Part[] {part};
  }

  /** Adds a dense row: the first {@code width} values. */
  public void addDense(double[] values, int width, double label, double weight, double offset) {
    if (!admit(width, label, weight, offset)) {
      return;
    }
    long hash = 0;
    for (int j = 0; j < width; j++) {
      double value = values[j];
      if (!(Math.abs(value) <= MAX_MAGNITUDE)) {
        rejectFeature(j, value);
        return;
      }
      hash += hash(j, value);
    }
    features.of(weight).addDense(values, 0, weight);
    builder.addDense(values, label, weight, offset);
    count(hash, label, weight, offset);
  }

  /** Adds a sparse row: the first {@code length} columns and values, which may be overwritten. */
  public void addSparse(
      int[] columns,
      double[] values,
      int length,
      int width,
      double label,
      double weight,
      double offset) {
    if (!admit(width, label, weight, offset)) {
      return;
    }
    long hash = 0;
    int kept = 0;
    int previous = -1;
    for (int e = 0; e < length; e++) {
      int column = columns[e];
      double value = values[e];
      if (column <= previous || column >= width) {
        statistics.fault = "its feature index " + column + " is out of order or out of range";
        return;
      }
      if (!(Math.abs(value) <= MAX_MAGNITUDE)) {
        rejectFeature(column, value);
        return;
      }
      previous = column;
      if (value != 0) {
        hash += hash(column, value);
        columns[kept] = column;
        values[kept++] = value;
      }
    }
    features.of(weight).addSparse(columns, values, 0, kept, weight);
    builder.addSparse(columns, values, kept, label, weight, offset);
    count(hash, label, weight, offset);
  }

  /** Counts a row that cannot be read, for a reason that completes "Row N: ...". */
  public void reject(String fault) {
    part.seen++;
    statistics.fault = fault;
  }

  /** Counts a row of weight 0, whatever else it holds. */
  public void skip() {
    part.seen++;
  }

  public boolean failed() {
    return statistics.fault != null;
  }

  private boolean admit(int width, double label, double weight, double offset) {
    part.seen++;
    if (weight == 0) {
      return false;
    }
    if (statistics.width == ReadStatistics.NO_WIDTH) {
      statistics.width = width;
      features = new GradedMoments(width);
      builder = new BlockBuilder(width, this::keep);
    }
    if (!(weight > 0 && weight <= MAX_MAGNITUDE)) {
      statistics.fault =
          weight < 0
              ? "the weight is " + weight + ", but cannot be negative"
              : badValue("the weight", weight);
    } else if (!labels.accepts(label)) {
      statistics.fault = "the label is " + label + ", but must be " + labels.requirement();
    } else if (labels == Labels.CLASSES && label >= MAX_CLASSES) {
      statistics.fault =
          "the label is " + label + ", but there can be only " + MAX_CLASSES + " classes";
    } else if (Math.abs(label) > MAX_MAGNITUDE) {
      statistics.fault = badValue("the label", label);
    } else if (!(Math.abs(offset) <= MAX_MAGNITUDE)) {
      statistics.fault = badValue("the offset", offset);
    } else if (width != statistics.width) {
      statistics.fault = ReadStatistics.widthFault(width, statistics.width);
    }
    return !failed();
  }

  private void rejectFeature(int feature, double value) {
    statistics.fault = badValue("%s", value);
    statistics.faultyFeature = feature;
  }

  private static String badValue(String what, double value) {
    String rule = Double.isFinite(value) ? "within " + MAX_MAGNITUDE + " of 0" : "a finite number";
    return what + " is " + value + ", but must be " + rule;
  }

  private void count(long featureHash, double label, double weight, double offset) {
    long hash = mix(featureHash + hash(-1, label) + hash(-2, weight) + hash(-3, offset));
    part.rows++;
    part.setHash += hash;
    part.sequenceHash = mix(part.sequenceHash + hash);
    statistics.addWeight(weight, 0);
    statistics.leastWeight = Math.min(statistics.leastWeight, weight);
    statistics.greatestWeight = Math.max(statistics.greatestWeight, weight);
    statistics.labelSample.offer(hash, labels == Labels.REAL ? label - offset : label, weight);
    target[0] = label;
    target[1] = offset;
    targets.of(weight).addDense(target, 0, weight);
    if (labels == Labels.CLASSES || labels == Labels.BINARY) {
      if (label >= statistics.classWeights.length) {
        statistics.classWeights = Arrays.copyOf(statistics.classWeights, (int) label + 1);
      }
      statistics.classWeights[(int) label] += weight;
    }
  }

  private static long hash(int column, double value) {
    long bits = Double.doubleToRawLongBits(value);
    long product = (bits ^ (bits >>> 32)) * (0x9E3779B97F4A7C15L + 2L * column);
    return product ^ (product >>> 29);
  }

  private static long mix(long value) {
    long product = (value ^ (value >>> 31)) * 0xBF58476D1CE4E5B9L;
    return product ^ (product >>> 27);
  }

  private void keep(Block block) {
    blocks.add(block);
    statistics.denseEntries += block.dense() ? block.entries() : 0;
    statistics.sparseEntries += block.dense() ? 0 : block.entries();
  }

  /** The rows that have been kept. */
  public long rows() {
    return part.rows;
  }

  /** Packs the last rows and returns the statistics. Call it once. */
  public ReadStatistics finish() {
    builder.flush();
    statistics.targets = targets.finish();
    statistics.features = features.finish();
    return statistics;
  }

  /** The blocks that are packed and not yet taken. */
  public List<Block> blocks() {
    return blocks;
  }

  /** Hands over {@link #blocks}, and forgets them. */
  public List<Block> takeBlocks() {
    List<Block> taken = List.copyOf(blocks);
    blocks.clear();
    return taken;
  }
}
