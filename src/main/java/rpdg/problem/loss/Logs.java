package rpdg.problem.loss;

/** Logarithms that the losses share. */
final class Logs {
  private Logs() {}

  /** As accurate as {@link Math#log1p}, which on Java 17 is a native call several times slower. */
  static double log1p(double x) {
    double rounded = 1 + x;
    return Math.log(rounded) + (x - (rounded - 1)) / rounded;
  }

  static double xLogX(double x) {
    return x <= 0 ? 0 : x * Math.log(x);
  }
}
