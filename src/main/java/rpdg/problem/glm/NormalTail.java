package rpdg.problem.glm;

/**
 * The upper tail Q of the standard normal distribution, through Mills' ratio {@code M = Q /
 * density}, which never underflows. The error function that Spark ships sums a series of many terms
 * for each call, and underflows at 38.
 */
public final class NormalTail {
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** From here, this many terms of Laplace's continued fraction give all digits. */
  private static final int FAR = 8;

  private static final int FRACTION_TERMS = 20;

  /** Nearer 0, M is a Taylor polynomial about the next node above. */
  private static final int NODES_A_UNIT = 16;

  private static final int TAYLOR_TERMS = 14;
  private static final double[][] TAYLOR = taylor();

  private NormalTail() {}

  public static double density(double x) {
    return Math.exp(-x * x / 2 - LOG_ROOT_TWO_PI);
  }

  /** Q(x). */
  public static double above(double x) {
    double small = density(x) * mills(Math.abs(x));
    return x >= 0 ? small : 1 - small;
  }

  /** The logarithm of Q(x). */
  public static double logAbove(double x) {
    return x >= 0 ? Math.log(mills(x)) - x * x / 2 - LOG_ROOT_TWO_PI : Math.log1p(-above(-x));
  }

  /** The density over Q(x), which is the derivative of {@code -log Q}. */
  public static double hazard(double x) {
    if (x >= 0) {
      return 1 / mills(x);
    }
    double density = density(x);
    return density / (1 - density * mills(-x));
  }

  /** The hazard's derivative, from 0 to 1. */
  public static double hazardSlope(double x) {
    double hazard = hazard(x);
    return Math.min(1, hazard * (x >= FAR ? fraction(x) : hazard - x));
  }

  private static double mills(double x) {
    if (!(x < FAR)) {
      return 1 / (x + fraction(x));
    }
    int node = (int) (x * NODES_A_UNIT) + 1;
    return polynomial(TAYLOR[node], x - (double) node / NODES_A_UNIT);
  }

  /** The hazard less x. */
  private static double fraction(double x) {
    double rest = 0;
    for (int k = FRACTION_TERMS; k > 0; k--) {
      rest = k / (x + rest);
    }
    return rest;
  }

  /** Follows {@code M' = x M - 1} down from the far end, in which direction errors fade. */
  private static double[][] taylor() {
    double[][] table = new double[FAR * NODES_A_UNIT + 1][TAYLOR_TERMS];
    double value = mills(FAR);
    for (int node = table.length - 1; node > 0; node--) {
      double x = (double) node / NODES_A_UNIT;
      double[] terms = table[node];
      terms[0] = value;
      terms[1] = x * value - 1;
      for (int n = 2; n < TAYLOR_TERMS; n++) {
        terms[n] = (x * terms[n - 1] + terms[n - 2]) / n;
      }
      value = polynomial(terms, -1.0 / NODES_A_UNIT);
    }
    return table;
  }

  private static double polynomial(double[] terms, double x) {
    double sum = 0;
    for (int n = terms.length - 1; n >= 0; n--) {
      sum = sum * x + terms[n];
    }
    return sum;
  }
}
