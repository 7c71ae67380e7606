package rpdg.terms.cell;

import org.jspecify.annotations.Nullable;

/**
 * A text cell such as -12.50, parsed. It stands for its text in every way, and gives that back.
 *
 * @param digits without the point
 * @param scale how many of them follow the point
 */
public record PlainNumber(long digits, int scale, double value) {
  private static final int MOST_DIGITS = 18;
  private static final long EXACT = 1L << 53;
  private static final double[] POWERS = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17
  };

  /** Null for any text that digits and scale could not spell again, such as 007 or +1. */
  public static @Nullable PlainNumber of(String text) {
    int length = text.length();
    int start = length > 0 && text.charAt(0) == '-' ? 1 : 0;
    long digits = 0;
    int point = length;
    for (int at = start; at < length; at++) {
      char c = text.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == '.' && point == length && at < length - 1) {
        point = at;
      } else {
        return null;
      }
    }
    int whole = point - start;
    int scale = Math.max(0, length - point - 1);
    boolean padded = whole > 1 && text.charAt(start) == '0';
    if (whole == 0 || whole + scale > MOST_DIGITS || padded || (start == 1 && digits == 0)) {
      return null;
    }
    digits = start == 1 ? -digits : digits;
    return exact(digits)
        ? of(digits, scale)
        : new PlainNumber(digits, scale, Numbers.plain(text, 0, length));
  }

  /** Whether a double holds the digits, so that one division gives the nearest value. */
  public static boolean exact(long digits) {
    return Math.abs(digits) <= EXACT;
  }

  public static PlainNumber of(long exactDigits, int scale) {
    return new PlainNumber(exactDigits, scale, (double) exactDigits / POWERS[scale]);
  }

  /** Where the decimal mark is a comma, a point can only stand before a group of three. */
  double withDecimalComma() {
    return scale == 0 ? value : scale == 3 ? Numbers.parse(toString(), true) : Double.NaN;
  }

  @Override
  public String toString() {
    if (scale == 0) {
      return Long.toString(digits);
    }
    String all = Long.toString(Math.abs(digits));
    all = "0".repeat(Math.max(0, scale + 1 - all.length())) + all;
    int point = all.length() - scale;
    return (digits < 0 ? "-" : "") + all.substring(0, point) + "." + all.substring(point);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PlainNumber that && digits == that.digits && scale == that.scale;
  }

  /** That of the text, which decides whether a row is held out. */
  @Override
  public int hashCode() {
    return toString().hashCode();
  }
}
