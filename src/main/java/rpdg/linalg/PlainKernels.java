package rpdg.linalg;

import java.util.Arrays;

/** The kernels in plain Java, for a JVM without the Vector API. */
public class PlainKernels implements Kernels {
  @Override
  public String name() {
    return "plain " + System.getProperty("os.arch");
  }

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j + 4 <= length; j += 4) {
      s0 += a[aFrom + j] * b[bFrom + j];
      s1 += a[aFrom + j + 1] * b[bFrom + j + 1];
      s2 += a[aFrom + j + 2] * b[bFrom + j + 2];
      s3 += a[aFrom + j + 3] * b[bFrom + j + 3];
    }
    for (; j < length; j++) {
      s0 += a[aFrom + j] * b[bFrom + j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  @Override
  public void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    for (int j = 0; j < length; j++) {
      y[yFrom + j] += factor * x[xFrom + j];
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
    for (int r = 0; r < count; r++) {
      out[outFrom + r] += dot(rows, from + r * width, x, xFrom, width);
    }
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
    for (int r = 0; r < count; r++) {
      if (weights[weightsFrom + r] != 0) {
        axpy(weights[weightsFrom + r], rows, from + r * width, sum, sumFrom, width);
      }
    }
  }

  @Override
  public void gram(double[] rows, int count, int first, int width, int stride, double[] out) {
    for (int i = first; i < width; i += 2) {
      for (int j = i / 4 * 4; j < width; j += 4) {
        double a0 = 0;
        double a1 = 0;
        double a2 = 0;
        double a3 = 0;
        double b0 = 0;
        double b1 = 0;
        double b2 = 0;
        double b3 = 0;
        for (int at = 0; at < count * stride; at += stride) {
          double a = rows[at + i];
          double b = rows[at + i + 1];
          a0 += a * rows[at + j];
          b0 += b * rows[at + j];
          a1 += a * rows[at + j + 1];
          b1 += b * rows[at + j + 1];
          a2 += a * rows[at + j + 2];
          b2 += b * rows[at + j + 2];
          a3 += a * rows[at + j + 3];
          b3 += b * rows[at + j + 3];
        }
        addFour(out, i * stride + j, a0, a1, a2, a3);
        addFour(out, (i + 1) * stride + j, b0, b1, b2, b3);
      }
    }
  }

  private static void addFour(double[] out, int at, double a, double b, double c, double d) {
    out[at] += a;
    out[at + 1] += b;
    out[at + 2] += c;
    out[at + 3] += d;
  }

  @Override
  public void decay(double[] x, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = Elementary.exp(-Math.abs(x[i]));
    }
  }

  @Override
  public void log1p(double[] x, int count, double[] out) {
    for (int i = 0; i < count; i++) {
      out[i] = Elementary.log1p(x[i]);
    }
  }

  @Override
  public void widen(byte[] bytes, int from, int length, double bias, double[] out) {
    for (int i = 0; i < length; i++) {
      out[i] = bytes[from + i] + bias;
    }
  }

  @Override
  public void widen(float[] floats, int from, int length, double[] out) {
    for (int i = 0; i < length; i++) {
      out[i] = floats[from + i];
    }
  }

  @Override
  public void addMoments(double[] rows, int from, int width, double weight, double[] moments) {
    addMomentsFrom(0, rows, from, width, weight, moments);
  }

  static void addMomentsFrom(
      int first, double[] rows, int from, int width, double weight, double[] moments) {
    for (int j = first; j < width; j++) {
      double value = rows[from + j];
      double deviation = value - moments[j];
      moments[width + j] += weight * deviation;
      moments[2 * width + j] += weight * deviation * deviation;
      moments[3 * width + j] = Math.min(moments[3 * width + j], value);
      moments[4 * width + j] = Math.max(moments[4 * width + j], value);
      moments[5 * width + j] += value != 0 ? 1 : 0;
    }
  }

  @Override
  public void gatherRuns(int[] starts, double[] values, int count, double[] runs, double[] out) {
    Arrays.fill(out, 0);
    for (int e = 0; e < count; e++) {
      axpy(values[e], runs, starts[e], out, 0, out.length);
    }
  }

  @Override
  public void scatterRuns(int[] starts, double[] values, int count, double[] run, double[] runs) {
    for (int e = 0; e < count; e++) {
      axpy(values[e], run, 0, runs, starts[e], run.length);
    }
  }
}
