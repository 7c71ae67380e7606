package rpdg.terms;

import java.util.Arrays;
import rpdg.terms.cell.IndexedValues;

/** A feature vector under construction, whose indices come in ascending order. */
public final class SparseRow {
  private int[] indices;
  private double[] values;
  private int size;

  public SparseRow(int capacity) {
    indices = new int[capacity];
    values = new double[capacity];
  }

  public void add(int index, double value) {
    if (size == indices.length) {
      reserve(size + 1);
    }
    indices[size] = index;
    values[size++] = value;
  }

  /** Adds a range of entries, each with a shift of its index. */
  void addAll(IndexedValues entries, int from, int to, int shift) {
    int count = to - from;
    reserve(count);
    System.arraycopy(entries.values(), from, values, size, count);
    System.arraycopy(entries.indices(), from, indices, size, count);
    for (int entry = size; entry < size + count; entry++) {
      indices[entry] += shift;
    }
    size += count;
  }

  private void reserve(int more) {
    if (size + more > indices.length) {
      indices = Arrays.copyOf(indices, size + more);
      values = Arrays.copyOf(values, size + more);
    }
  }

  /** The number of entries. */
  public int size() {
    return size;
  }

  /** The value at an index, which is 0 if it has no entry. */
  public double get(int index) {
    int entry = from(index);
    return entry < size && indices[entry] == index ? values[entry] : 0;
  }

  /** The first entry whose index is at least the given one. */
  int from(int index) {
    int found = Arrays.binarySearch(indices, 0, size, index);
    return found >= 0 ? found : -found - 1;
  }

  int index(int entry) {
    return indices[entry];
  }

  double value(int entry) {
    return values[entry];
  }

  /** Of the finished row, which may share the array. */
  public int[] indices() {
    return size == indices.length ? indices : Arrays.copyOf(indices, size);
  }

  /** Of the finished row, which may share the array. */
  public double[] values() {
    return size == values.length ? values : Arrays.copyOf(values, size);
  }
}
