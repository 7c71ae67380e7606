package rpdg.problem.linalg;

import java.util.stream.IntStream;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Lanes are added up by hand, because {@code reduceLanes} may change
 * its order when the JIT compiles it. A row ends with a vector that overlaps the one before, in
 * which the lanes that were already taken count as 0.
 */
final class VectorKernels extends PlainKernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int STRIP = 2 * LANES;
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(Math.max(64, 32 * LANES)));

  /** From place n on, this holds a vector whose last n lanes are 1 and whose others are 0. */
  private static final double[] LAST_LANES =
      IntStream.range(0, 2 * LANES).mapToDouble(l -> l < LANES ? 0 : 1).toArray();

  static boolean supported() {
    return LANES >= 2 && 2 * LANES <= TILE;
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  private static double sumLanes(double[] lanes, int from) {
    double even = 0;
    double odd = 0;
    for (int l = 0; l < LANES; l += 2) {
      even += lanes[from + l];
      odd += lanes[from + l + 1];
    }
    return even + odd;
  }

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    if (length < 8 * LANES) {
      return super.dot(a, aFrom, b, bFrom, length);
    }
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = DoubleVector.zero(SPECIES);
    int end = length / (2 * LANES) * (2 * LANES);
    for (int j = 0; j < end; j += 2 * LANES) {
      s0 = load(a, aFrom + j).fma(load(b, bFrom + j), s0);
      s1 = load(a, aFrom + j + LANES).fma(load(b, bFrom + j + LANES), s1);
    }
    double[] lanes = new double[LANES];
    s0.add(s1).intoArray(lanes, 0);
    return sumLanes(lanes, 0) + super.dot(a, aFrom + end, b, bFrom + end, length - end);
  }

  @Override
  public void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    int end = SPECIES.loopBound(length);
    for (int j = 0; j < end; j += LANES) {
      load(x, xFrom + j).fma(all(factor), load(y, yFrom + j)).intoArray(y, yFrom + j);
    }
    for (int j = end; j < length; j++) {
      y[yFrom + j] = Math.fma(factor, x[xFrom + j], y[yFrom + j]);
    }
  }

  @Override
  public void multiply(
      double[] rows,
      int from,
      int count,
      int width,
      double[] x,
      int xFrom,
      double[] out,
      int outFrom,
      double[] scratch) {
    // Four rows at once, one from each quarter, make four streams that the prefetcher can follow.
    int quarter = width < LANES ? 0 : count / 4;
    for (int r = 0; r < quarter; r++) {
      multiplyFour(rows, from + r * width, quarter * width, width, x, xFrom, scratch);
      for (int q = 0; q < 4; q++) {
        out[outFrom + q * quarter + r] += sumLanes(scratch, q * LANES);
      }
    }
    for (int r = 4 * quarter; r < count; r++) {
      out[outFrom + r] += dot(rows, from + r * width, x, xFrom, width);
    }
  }

  private static void multiplyFour(
      double[] rows, int at, int apart, int width, double[] x, int xFrom, double[] lanes) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    int last = width - LANES;
    for (int j = 0; j < last; j += LANES) {
      DoubleVector coefficients = load(x, xFrom + j);
      s0 = load(rows, at + j).fma(coefficients, s0);
      s1 = load(rows, at + apart + j).fma(coefficients, s1);
      s2 = load(rows, at + 2 * apart + j).fma(coefficients, s2);
      s3 = load(rows, at + 3 * apart + j).fma(coefficients, s3);
    }
    DoubleVector tail = load(x, xFrom + last).mul(load(LAST_LANES, (width - 1) % LANES + 1));
    load(rows, at + last).fma(tail, s0).intoArray(lanes, 0);
    load(rows, at + apart + last).fma(tail, s1).intoArray(lanes, LANES);
    load(rows, at + 2 * apart + last).fma(tail, s2).intoArray(lanes, 2 * LANES);
    load(rows, at + 3 * apart + last).fma(tail, s3).intoArray(lanes, 3 * LANES);
  }

  @Override
  public void addRows(
      double[] rows,
      int from,
      int count,
      int width,
      double[] weights,
      int weightsFrom,
      double[] sum,
      int sumFrom) {
    if (width < LANES) {
      super.addRows(rows, from, count, width, weights, weightsFrom, sum, sumFrom);
      return;
    }
    int j = 0;
    for (; j + 4 * LANES <= width; j += 4 * LANES) {
      addStrip(rows, from + j, count, width, weights, weightsFrom, sum, sumFrom + j);
    }
    for (; j < width; j += LANES) {
      int start = Math.min(j, width - LANES);
      DoubleVector total = DoubleVector.zero(SPECIES);
      for (int r = 0, at = from + start; r < count; r++, at += width) {
        total = load(rows, at).fma(all(weights[weightsFrom + r]), total);
      }
      total
          .fma(load(LAST_LANES, start + LANES - j), load(sum, sumFrom + start))
          .intoArray(sum, sumFrom + start);
    }
  }

  /** Four vectors of the sum stay in registers while all rows are added. */
  private static void addStrip(
      double[] rows,
      int from,
      int count,
      int width,
      double[] weights,
      int first,
      double[] sum,
      int to) {
    DoubleVector s0 = load(sum, to);
    DoubleVector s1 = load(sum, to + LANES);
    DoubleVector s2 = load(sum, to + 2 * LANES);
    DoubleVector s3 = load(sum, to + 3 * LANES);
    for (int r = 0, at = from; r < count; r++, at += width) {
      DoubleVector weight = all(weights[first + r]);
      s0 = load(rows, at).fma(weight, s0);
      s1 = load(rows, at + LANES).fma(weight, s1);
      s2 = load(rows, at + 2 * LANES).fma(weight, s2);
      s3 = load(rows, at + 3 * LANES).fma(weight, s3);
    }
    s0.intoArray(sum, to);
    s1.intoArray(sum, to + LANES);
    s2.intoArray(sum, to + 2 * LANES);
    s3.intoArray(sum, to + 3 * LANES);
  }

  @Override
  public void gram(double[] rows, int count, int first, int width, int stride, double[] out) {
    // In strips of columns, each with its rows side by side, a tile reads memory in order.
    double[] strips = new double[count * (width - first)];
    for (int r = 0; r < count; r++) {
      for (int j = first; j < width; j += STRIP) {
        int at = (j - first) * count + r * STRIP;
        load(rows, r * stride + j).intoArray(strips, at);
        load(rows, r * stride + j + LANES).intoArray(strips, at + LANES);
      }
    }
    for (int i = 0; i < width - first; i += 4) {
      for (int j = i - i % STRIP; j < width - first; j += STRIP) {
        int corner = (first + i) * stride + first + j;
        gramTile(
            strips, (i - i % STRIP) * count + i % STRIP, j * count, count, out, corner, stride);
      }
    }
  }

  /** Four rows of the result by two vectors, held in eight registers. */
  private static void gramTile(
      double[] strips, int i, int j, int count, double[] out, int corner, int stride) {
    DoubleVector a0 = load(out, corner);
    DoubleVector a1 = load(out, corner + LANES);
    DoubleVector b0 = load(out, corner + stride);
    DoubleVector b1 = load(out, corner + stride + LANES);
    DoubleVector c0 = load(out, corner + 2 * stride);
    DoubleVector c1 = load(out, corner + 2 * stride + LANES);
    DoubleVector d0 = load(out, corner + 3 * stride);
    DoubleVector d1 = load(out, corner + 3 * stride + LANES);
    for (int at = 0; at < count * STRIP; at += STRIP) {
      DoubleVector left = load(strips, at + j);
      DoubleVector right = load(strips, at + j + LANES);
      DoubleVector a = all(strips[at + i]);
      DoubleVector b = all(strips[at + i + 1]);
      DoubleVector c = all(strips[at + i + 2]);
      DoubleVector d = all(strips[at + i + 3]);
      a0 = left.fma(a, a0);
      a1 = right.fma(a, a1);
      b0 = left.fma(b, b0);
      b1 = right.fma(b, b1);
      c0 = left.fma(c, c0);
      c1 = right.fma(c, c1);
      d0 = left.fma(d, d0);
      d1 = right.fma(d, d1);
    }
    a0.intoArray(out, corner);
    a1.intoArray(out, corner + LANES);
    b0.intoArray(out, corner + stride);
    b1.intoArray(out, corner + stride + LANES);
    c0.intoArray(out, corner + 2 * stride);
    c1.intoArray(out, corner + 2 * stride + LANES);
    d0.intoArray(out, corner + 3 * stride);
    d1.intoArray(out, corner + 3 * stride + LANES);
  }

  @Override
  public void decay(double[] x, int count, double[] out) {
    VectorElementary.decay(x, count, out);
  }

  @Override
  public void log1p(double[] x, int count, double[] out) {
    VectorElementary.log1p(x, count, out);
  }

  @Override
  public void widen(byte[] bytes, int from, int length, double bias, double[] out) {
    // The narrowest byte vector has eight lanes, and only a lane-for-lane cast is compiled well.
    int end = LANES == 8 ? SPECIES.loopBound(length) : 0;
    for (int i = 0; i < end; i += LANES) {
      ByteVector narrow = ByteVector.fromArray(ByteVector.SPECIES_64, bytes, from + i);
      ((DoubleVector) narrow.convertShape(VectorOperators.B2D, SPECIES, 0))
          .add(all(bias))
          .intoArray(out, i);
    }
    for (int i = end; i < length; i++) {
      out[i] = bytes[from + i] + bias;
    }
  }

  @Override
  public void widen(float[] floats, int from, int length, double[] out) {
    int end = SPECIES.loopBound(length);
    for (int i = 0; i < end; i += LANES) {
      FloatVector narrow = FloatVector.fromArray(FLOATS, floats, from + i);
      ((DoubleVector) narrow.convertShape(VectorOperators.F2D, SPECIES, 0)).intoArray(out, i);
    }
    for (int i = end; i < length; i++) {
      out[i] = floats[from + i];
    }
  }

  @Override
  public void addMoments(double[] rows, int from, int width, double weight, double[] moments) {
    int end = SPECIES.loopBound(width);
    for (int j = 0; j < end; j += LANES) {
      DoubleVector deviation = load(rows, from + j).sub(load(moments, j));
      DoubleVector weighted = deviation.mul(all(weight));
      weighted.add(load(moments, width + j)).intoArray(moments, width + j);
      weighted.mul(deviation).add(load(moments, 2 * width + j)).intoArray(moments, 2 * width + j);
    }
    addExtremes(rows, from, width, moments);
    addMomentsFrom(end, rows, from, width, weight, moments);
  }

  /** Apart from the sums, so that each loop stays within the JIT's budget for inlining. */
  private static void addExtremes(double[] rows, int from, int width, double[] moments) {
    int end = SPECIES.loopBound(width);
    for (int j = 0; j < end; j += LANES) {
      DoubleVector value = load(rows, from + j);
      value.min(load(moments, 3 * width + j)).intoArray(moments, 3 * width + j);
      value.max(load(moments, 4 * width + j)).intoArray(moments, 4 * width + j);
      all(1)
          .blend(all(0), value.eq(all(0)))
          .add(load(moments, 5 * width + j))
          .intoArray(moments, 5 * width + j);
    }
  }
}
