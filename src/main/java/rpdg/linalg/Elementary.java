package rpdg.linalg;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The exponential and logarithm on the ranges that log losses need, within a few units of the last
 * place. Unlike {@link Math}'s, they are inlined, so the work on successive rows overlaps.
 */
public final class Elementary {
  private static final int STEPS = 128;
  private static final double[] POWERS = table(i -> StrictMath.pow(2, i));
  private static final double[] LOGS = table(StrictMath::log1p);
  private static final double[] INVERSES = table(i -> 1 / (1 + i));

  /** Adding this rounds to a whole number, which the low bits of the sum then hold. */
  private static final double ROUNDER = 0x1.8p52;

  // log(2) / STEPS in two parts, the first so short that its multiples are exact.
  private static final double STEP_HIGH = 0x1.62e42feep-1 / STEPS;
  private static final double STEP_LOW = 0x1.a39ef35793c76p-33 / STEPS;

  /** Below this the exponential is no normal number. */
  private static final double UNDERFLOW = -708;

  private Elementary() {}

  private static double[] table(DoubleUnaryOperator function) {
    return IntStream.rangeClosed(0, STEPS)
        .mapToDouble(i -> function.applyAsDouble((double) i / STEPS))
        .toArray();
  }

  /** {@code e^x} for x up to 0. */
  public static double exp(double x) {
    if (x < UNDERFLOW) {
      return 0;
    }
    double shifted = x * (1 / (STEP_HIGH + STEP_LOW)) + ROUNDER;
    int steps = (int) Double.doubleToRawLongBits(shifted);
    double whole = shifted - ROUNDER;
    double r = x - whole * STEP_HIGH - whole * STEP_LOW;
    double square = r * r;
    double growth =
        r + square * ((1.0 / 2 + r * (1.0 / 6)) + square * (1.0 / 24 + r * (1.0 / 120)));
    long bits =
        Double.doubleToRawLongBits(POWERS[steps & (STEPS - 1)]) + ((long) (steps >> 7) << 52);
    double power = Double.longBitsToDouble(bits);
    return power + power * growth;
  }

  /** {@code log(1 + x)} for x from 0. */
  public static double log1p(double x) {
    if (!(x <= 1)) {
      return Math.log(1 + x);
    }
    double shifted = x * STEPS + ROUNDER;
    int step = (int) Double.doubleToRawLongBits(shifted);
    double r = (x - (shifted - ROUNDER) * (1.0 / STEPS)) * INVERSES[step];
    double square = r * r;
    double tail = (-1.0 / 4 + r * (1.0 / 5)) + square * (-1.0 / 6 + r * (1.0 / 7));
    return LOGS[step] + (r + square * ((-1.0 / 2 + r * (1.0 / 3)) + square * tail));
  }

  /** {@link #xLogX} of {@code 1 + excess}, with all the digits of a small excess. */
  public static double xLogXAbove1(double excess) {
    if (!(Math.abs(excess) < 0.5)) {
      return xLogX(1 + excess);
    }
    return (1 + excess) * (excess < 0 ? -log1p(-excess / (1 + excess)) : log1p(excess));
  }

  public static double xLogX(double x) {
    return x <= 0 ? 0 : x * Math.log(x);
  }
}
