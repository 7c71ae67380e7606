package rpdg.solver.linalg;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Lanes are added up by hand, because {@code reduceLanes} may change
 * its order when the JIT compiles it. Rows that do not fill a tile go to the plain kernels.
 */
final class VectorKernels extends PlainKernels {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(Math.max(64, 32 * LANES)));

  /** From this width, four rows at once are faster than one. */
  private static final int LONG_ROW = 256;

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
    int end = SPECIES.loopBound(width);
    if (end == 0) {
      super.multiply(rows, from, count, width, x, xFrom, out, outFrom, scratch);
      return;
    }
    // Short rows go one by one, in the order of memory, which the prefetcher can follow.
    int tiled = width < LONG_ROW ? 0 : count / 4 * 4;
    for (int r = 0; r < count; r++) {
      int at = from + r * width;
      if (r >= tiled) {
        multiplyOne(rows, at, end, x, xFrom, scratch);
      } else if (r % 4 == 0) {
        multiplyFour(rows, at, width, x, xFrom, scratch);
      }
      double sum = sumLanes(scratch, r < tiled ? r % 4 * LANES : 0);
      for (int j = end; j < width; j++) {
        sum += rows[at + j] * x[xFrom + j];
      }
      out[outFrom + r] += sum;
    }
  }

  private static void multiplyOne(
      double[] rows, int at, int end, double[] x, int xFrom, double[] lanes) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int j = 0; j < end; j += LANES) {
      sum = load(rows, at + j).fma(load(x, xFrom + j), sum);
    }
    sum.intoArray(lanes, 0);
  }

  private static void multiplyFour(
      double[] rows, int at, int width, double[] x, int xFrom, double[] lanes) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    int end = SPECIES.loopBound(width);
    for (int j = 0; j < end; j += LANES) {
      DoubleVector coefficients = load(x, xFrom + j);
      s0 = load(rows, at + j).fma(coefficients, s0);
      s1 = load(rows, at + width + j).fma(coefficients, s1);
      s2 = load(rows, at + 2 * width + j).fma(coefficients, s2);
      s3 = load(rows, at + 3 * width + j).fma(coefficients, s3);
    }
    s0.intoArray(lanes, 0);
    s1.intoArray(lanes, LANES);
    s2.intoArray(lanes, 2 * LANES);
    s3.intoArray(lanes, 3 * LANES);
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
    int tiled = count / 4 * 4;
    for (int r = 0; r < tiled; r += 4) {
      addFour(rows, from + r * width, width, weights, weightsFrom + r, sum, sumFrom);
    }
    super.addRows(
        rows,
        from + tiled * width,
        count - tiled,
        width,
        weights,
        weightsFrom + tiled,
        sum,
        sumFrom);
  }

  private static void addFour(
      double[] rows, int at, int width, double[] weights, int first, double[] sum, int sumFrom) {
    double w0 = weights[first];
    double w1 = weights[first + 1];
    double w2 = weights[first + 2];
    double w3 = weights[first + 3];
    int end = SPECIES.loopBound(width);
    for (int j = 0; j < end; j += LANES) {
      DoubleVector total = load(rows, at + j).fma(all(w0), load(sum, sumFrom + j));
      total = load(rows, at + width + j).fma(all(w1), total);
      total = load(rows, at + 2 * width + j).fma(all(w2), total);
      load(rows, at + 3 * width + j).fma(all(w3), total).intoArray(sum, sumFrom + j);
    }
    for (int j = end; j < width; j++) {
      sum[sumFrom + j] +=
          (w0 * rows[at + j] + w1 * rows[at + width + j])
              + (w2 * rows[at + 2 * width + j] + w3 * rows[at + 3 * width + j]);
    }
  }

  @Override
  public void gram(double[] rows, int count, int first, int width, int stride, double[] out) {
    for (int j = first; j < width; j += 2 * LANES) {
      for (int i = first; i < j + 2 * LANES; i += 4) {
        gramTile(rows, count * stride, stride, i, j, out);
      }
    }
  }

  /** Four rows of the result by two vectors, held in eight registers. */
  private static void gramTile(double[] rows, int end, int stride, int i, int j, double[] out) {
    int corner = i * stride + j;
    DoubleVector a0 = load(out, corner);
    DoubleVector a1 = load(out, corner + LANES);
    DoubleVector b0 = load(out, corner + stride);
    DoubleVector b1 = load(out, corner + stride + LANES);
    DoubleVector c0 = load(out, corner + 2 * stride);
    DoubleVector c1 = load(out, corner + 2 * stride + LANES);
    DoubleVector d0 = load(out, corner + 3 * stride);
    DoubleVector d1 = load(out, corner + 3 * stride + LANES);
    for (int at = 0; at < end; at += stride) {
      DoubleVector left = load(rows, at + j);
      DoubleVector right = load(rows, at + j + LANES);
      DoubleVector a = all(rows[at + i]);
      DoubleVector b = all(rows[at + i + 1]);
      DoubleVector c = all(rows[at + i + 2]);
      DoubleVector d = all(rows[at + i + 3]);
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
