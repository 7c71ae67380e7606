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

  void clear() {
    size = 0;
  }

  /** Sorts the entries from one on, which are all 1, and keeps one of each index. */
  void sortOnes(int first) {
    Arrays.sort(indices, first, size);
    int kept = Math.min(first + 1, size);
    for (int entry = kept; entry < size; entry++) {
      if (indices[entry] != indices[kept - 1]) {
        indices[kept++] = indices[entry];
      }
    }
    size = kept;
  }

  /** Removes the entries below an index, which becomes 0. */
  void dropBelow(int index) {
    int first = from(index);
    size -= first;
    for (int entry = 0; entry < size; entry++) {
      indices[entry] = indices[first + entry] - index;
      values[entry] = values[first + entry];
    }
  }

  /** Turns a row of some width like a ring, so that an index becomes 0. */
  public void rotate(int index, int width) {
    int first = from(index);
    for (int entry = 0; entry < first; entry++) {
      add(indices[entry] + width, values[entry]);
    }
    dropBelow(index);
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
