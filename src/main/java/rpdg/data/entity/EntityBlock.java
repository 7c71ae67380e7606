package rpdg.data.entity;

import java.io.Serializable;
import rpdg.problem.entity.LevelIndex;

/**
 * A partition's rows, in runs that each belong to one entity of the local term. A row's margin is
 * its offset, the intercept, its features times the head, and each of its effects times a
 * multiplier.
 */
public final class EntityBlock implements Serializable {
  private static final long serialVersionUID = 1;

  final int head;
  final int tail;

  /** How many of a row's effects are local, and how many are in the tail. */
  final int local;

  final int inTail;

  /** Where each run starts, and whose it is. */
  final int[] runs;

  final LevelIndex names;

  final double[] labels;
  final double[] weights;
  final double[] offsets;

  // The features, as compressed sparse rows whose columns are places in the head.
  final int[] starts;
  final int[] columns;
  final double[] values;

  /** For each row, the places of its effects in the tail. */
  final int[] places;

  /** For each row, those of all its effects; empty where all are 1. */
  final double[] multipliers;

  final int ways;
  final long[] clusters;

  /** Makes room for rows that have at most so many entries of features. */
  EntityBlock(EntityLayout layout, int[] runs, LevelIndex names, int ways, int entries) {
    this.runs = runs;
    this.names = names;
    this.ways = ways;
    head = layout.head();
    tail = layout.tail();
    local = layout.localWidth();
    inTail = layout.inTail().size();
    int rows = runs[runs.length - 1];
    labels = new double[rows];
    weights = new double[rows];
    offsets = new double[rows];
    starts = new int[rows + 1];
    columns = new int[entries];
    values = new double[entries];
    places = new int[Math.multiplyExact(rows, inTail)];
    boolean slopes = layout.effects().stream().anyMatch(effect -> effect.slope() >= 0);
    multipliers = new double[slopes ? Math.multiplyExact(rows, local + inTail) : 0];
    clusters = new long[rows * ways];
  }

  int rows() {
    return labels.length;
  }

  int runCount() {
    return runs.length - 1;
  }

  /** What a row multiplies an effect by. The local ones come first. */
  double multiplier(int row, int effect) {
    return multipliers.length == 0 ? 1 : multipliers[row * (local + inTail) + effect];
  }

  /** A row's product with the driver's vector. */
  double times(int row, double[] x) {
    double sum = x[0];
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      sum += values[e] * x[columns[e]];
    }
    for (int k = 0; k < inTail; k++) {
      sum += multiplier(row, local + k) * x[head + places[row * inTail + k]];
    }
    return sum;
  }

  /** A row's product with its entity's part of an array that has local effects. */
  double timesLocal(int row, double[] effects, int from) {
    double sum = 0;
    for (int k = 0; k < local; k++) {
      sum += multiplier(row, k) * effects[from + k];
    }
    return sum;
  }

  /** Adds a multiple of a row to a vector like the driver's. */
  void addTo(double[] sum, int row, double factor) {
    sum[0] += factor;
    for (int e = starts[row]; e < starts[row + 1]; e++) {
      sum[columns[e]] += factor * values[e];
    }
    for (int k = 0; k < inTail; k++) {
      sum[head + places[row * inTail + k]] += factor * multiplier(row, local + k);
    }
  }
}
