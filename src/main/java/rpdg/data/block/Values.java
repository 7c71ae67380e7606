package rpdg.data.block;

import java.io.Serializable;
import java.util.Arrays;
import rpdg.linalg.Kernels;

/**
 * Numbers in the narrowest type that holds them exactly. These are classes and not records, which
 * Spark's Kryo cannot serialise.
 */
public abstract sealed class Values implements Serializable {
  private static final long serialVersionUID = 1;

  /** Copies the first {@code length} numbers. */
  static Values of(double[] source, int length) {
    int ones = 0;
    while (ones < length && source[ones] == 1) {
      ones++;
    }
    if (ones == length) {
      return new Ones();
    }
    for (int bias : new int[] {128, 0}) {
      if (areBytes(source, length, bias)) {
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
          bytes[i] = (byte) ((int) source[i] - bias);
        }
        return new Bytes(bytes, bias);
      }
    }
    for (int i = 0; i < length; i++) {
      if ((float) source[i] != source[i]) {
        return new Doubles(Arrays.copyOf(source, length));
      }
    }
    float[] floats = new float[length];
    for (int i = 0; i < length; i++) {
      floats[i] = (float) source[i];
    }
    return new Floats(floats);
  }

  private static boolean areBytes(double[] source, int length, int bias) {
    for (int i = 0; i < length; i++) {
      int whole = (int) source[i];
      if (whole != source[i] || (byte) (whole - bias) != whole - bias) {
        return false;
      }
    }
    return true;
  }

  /** Writes a range to the start of {@code out}. */
  abstract void widen(Kernels kernels, int from, int length, double[] out);

  abstract Values slice(int from, int to);

  abstract int bytesEach();

  static final class Ones extends Values {
    private static final long serialVersionUID = 1;

    @Override
    void widen(Kernels kernels, int from, int length, double[] out) {
      Arrays.fill(out, 0, length, 1);
    }

    @Override
    Values slice(int from, int to) {
      return this;
    }

    @Override
    int bytesEach() {
      return 0;
    }
  }

  static final class Bytes extends Values {
    private static final long serialVersionUID = 1;
    private final byte[] bytes;
    private final int bias;

    Bytes(byte[] bytes, int bias) {
      this.bytes = bytes;
      this.bias = bias;
    }

    @Override
    void widen(Kernels kernels, int from, int length, double[] out) {
      kernels.widen(bytes, from, length, bias, out);
    }

    @Override
    Values slice(int from, int to) {
      return new Bytes(Arrays.copyOfRange(bytes, from, to), bias);
    }

    @Override
    int bytesEach() {
      return Byte.BYTES;
    }
  }

  static final class Floats extends Values {
    private static final long serialVersionUID = 1;
    private final float[] floats;

    Floats(float[] floats) {
      this.floats = floats;
    }

    @Override
    void widen(Kernels kernels, int from, int length, double[] out) {
      kernels.widen(floats, from, length, out);
    }

    @Override
    Values slice(int from, int to) {
      return new Floats(Arrays.copyOfRange(floats, from, to));
    }

    @Override
    int bytesEach() {
      return Float.BYTES;
    }
  }

  static final class Doubles extends Values {
    private static final long serialVersionUID = 1;
    final double[] doubles;

    Doubles(double[] doubles) {
      this.doubles = doubles;
    }

    @Override
    void widen(Kernels kernels, int from, int length, double[] out) {
      System.arraycopy(doubles, from, out, 0, length);
    }

    @Override
    Values slice(int from, int to) {
      return new Doubles(Arrays.copyOfRange(doubles, from, to));
    }

    @Override
    int bytesEach() {
      return Double.BYTES;
    }
  }
}
