package rpdg.data.block;

import java.nio.Buffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The rows, or the columns, of a sparse matrix. Values are floats, which is exact enough for a
 * metric; all sums are in doubles.
 */
public final class SparseLines {
  private final int[] starts;
  private final int[] indices;
  private final float[] values;

  SparseLines(int[] starts, int[] indices, float[] values) {
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  public int count() {
    return starts.length - 1;
  }

  public int entries(int line) {
    return starts[line + 1] - starts[line];
  }

  /** The greatest index in a line, or -1 if it is empty. */
  public int lastIndex(int line) {
    int last = -1;
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      last = Math.max(last, indices[e]);
    }
    return last;
  }

  /** The same lines, with only the entries whose index has a weight above 0. */
  public SparseLines where(double[] weights) {
    int[] keptStarts = new int[starts.length];
    int count = (int) Arrays.stream(indices).filter(index -> weights[index] > 0).count();
    int[] keptIndices = new int[count];
    float[] keptValues = new float[count];
    for (int line = 0, at = 0; line < count(); line++) {
      for (int e = starts[line]; e < starts[line + 1]; e++) {
        if (weights[indices[e]] > 0) {
          keptIndices[at] = indices[e];
          keptValues[at++] = values[e];
        }
      }
      keptStarts[line + 1] = at;
    }
    return new SparseLines(keptStarts, keptIndices, keptValues);
  }

  /** For each line, the first that equals it. */
  public int[] firstEquals() {
    Map<List<Buffer>, Integer> seen = new HashMap<>();
    int[] firsts = new int[count()];
    for (int line = 0; line < firsts.length; line++) {
      List<Buffer> content =
          List.of(
              IntBuffer.wrap(indices, starts[line], entries(line)),
              FloatBuffer.wrap(values, starts[line], entries(line)));
      firsts[line] = Objects.requireNonNullElse(seen.putIfAbsent(content, line), line);
    }
    return firsts;
  }

  /** The line that halves the work, if each costs its entries and a fixed amount more. */
  public int middle(int fixed) {
    long total = starts[count()] + (long) fixed * count();
    int line = 0;
    while (2 * (starts[line] + (long) fixed * line) < total) {
      line++;
    }
    return line;
  }

  /** A line's product with a vector. */
  public double dot(int line, double[] v) {
    double even = 0;
    double odd = 0;
    int e = starts[line];
    int end = starts[line + 1];
    for (; e < end - 1; e += 2) {
      even += values[e] * v[indices[e]];
      odd += values[e + 1] * v[indices[e + 1]];
    }
    return even + odd + (e < end ? values[e] * v[indices[e]] : 0);
  }

  /** A line's product with the entrywise product of two vectors. */
  public double dot(int line, double[] v, double[] w) {
    double sum = 0;
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      sum += values[e] * v[indices[e]] * w[indices[e]];
    }
    return sum;
  }

  /** The product of a line's squares with a vector. */
  public double squaresDot(int line, double[] v) {
    double sum = 0;
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      sum += (double) values[e] * values[e] * v[indices[e]];
    }
    return sum;
  }

  /** {@code v += factor * line}. */
  public void addTo(int line, double factor, double[] v) {
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      v[indices[e]] += factor * values[e];
    }
  }

  /** {@code v += factor * line * weights}, entry by entry. */
  public void addTo(int line, double factor, double[] weights, double[] v) {
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      v[indices[e]] += factor * values[e] * weights[indices[e]];
    }
  }

  /** Makes a line the present one of a {@link RunRow}. */
  public void load(int line, RunRow row) {
    row.clear(entries(line));
    for (int e = starts[line], end = starts[line + 1]; e < end; e++) {
      row.add(indices[e], values[e]);
    }
  }
}
