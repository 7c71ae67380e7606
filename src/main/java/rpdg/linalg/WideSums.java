package rpdg.linalg;

/**
 * Sums of products in twice a double's precision, as in Ogita, Rump and Oishi's Dot2. Each is a
 * double and the rounding errors that it has left behind.
 */
public final class WideSums {
  private final double[] sums;
  private final double[] errors;

  public WideSums(int count) {
    sums = new double[count];
    errors = new double[count];
  }

  public void set(int i, double value) {
    sums[i] = value;
    errors[i] = 0;
  }

  public void set(int i, WideSums other) {
    sums[i] = other.sums[i];
    errors[i] = other.errors[i];
  }

  /** Adds {@code a b} to sum i. */
  public void add(int i, double a, double b) {
    double product = a * b;
    double sum = sums[i] + product;
    errors[i] += Math.fma(a, b, -product) + error(sums[i], product, sum);
    sums[i] = sum;
  }

  /** Sum i, rounded. */
  public double value(int i) {
    return sums[i] + errors[i];
  }

  /** What {@link #value} leaves out. */
  public double rest(int i) {
    return error(sums[i], errors[i], value(i));
  }

  /** Sum i less sum j, rounded once. */
  public double difference(int i, int j) {
    return (value(i) - value(j)) + (rest(i) - rest(j));
  }

  private static double error(double a, double b, double sum) {
    double taken = sum - a;
    return (a - (sum - taken)) + (b - taken);
  }
}
