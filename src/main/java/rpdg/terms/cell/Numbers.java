package rpdg.terms.cell;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as programs and spreadsheets write them. Whatever is not a finite number gives NaN. */
public final class Numbers {
  private static final int EXACT_DIGITS = 15;
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[+-]?(nan|inf|infinity|∞|[\\d.]+e\\+?\\d{3,})");
  private static final Pattern WITH_POINT = styled("\\.", ",");
  private static final Pattern WITH_COMMA = styled(",", "\\.");

  /** What {@link #plain} reads, as a pattern. */
  public static final String PLAIN = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?";

  private Numbers() {}

  /** The pattern of a number with thousands marks or a per cent sign, in ASCII. */
  public static String styledPattern(boolean decimalComma) {
    return (decimalComma ? WITH_COMMA : WITH_POINT).pattern();
  }

  /** The per cent or currency sign of a number's cell; empty if it has none. */
  public static String sign(Object cell) {
    if (cell instanceof String text) {
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        if (c == '%' || Character.getType(c) == Character.CURRENCY_SYMBOL) {
          return String.valueOf(c);
        }
      }
    }
    return "";
  }

  /** Reads a number such as -1.5e3 from part of a text. */
  public static double plain(String text, int from, int to) {
    int start = afterSign(text, from, to);
    int at = afterDigits(text, start, to);
    int digits = at - start;
    if (at == to && digits > 0 && digits <= EXACT_DIGITS) {
      return Long.parseLong(text, from, to, 10);
    }
    if (at < to && text.charAt(at) == '.') {
      int fraction = at + 1;
      at = afterDigits(text, fraction, to);
      digits += at - fraction;
    }
    if (at < to && (text.charAt(at) == 'e' || text.charAt(at) == 'E')) {
      int exponent = afterSign(text, at + 1, to);
      int end = afterDigits(text, exponent, to);
      at = end > exponent ? end : at;
    }
    if (digits == 0 || at < to) {
      return Double.NaN;
    }
    double value = NumberInput.parseDouble(text.substring(from, to), true);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Also reads thousands marks, currency and per cent signs, and accountants' negatives. */
  static double parse(String text, boolean decimalComma) {
    if (!decimalComma || text.indexOf('.') < 0) {
      double value = plain(text, 0, text.length());
      if (!Double.isNaN(value)) {
        return value;
      }
    }
    if (text.isEmpty() || Character.isLetter(text.charAt(0))) {
      return Double.NaN;
    }
    String simple = simplified(text);
    boolean bracketed = simple.startsWith("(") && simple.endsWith(")");
    if (bracketed || simple.endsWith("-")) {
      simple = "-" + simple.substring(bracketed ? 1 : 0, simple.length() - 1);
    }
    Matcher parts = (decimalComma ? WITH_COMMA : WITH_POINT).matcher(simple);
    if (!parts.matches()) {
      return Double.NaN;
    }
    String exponent = parts.group("percent") != null ? "e-2" : parts.group("exponent");
    String number =
        parts.group("sign")
            + parts.group("whole").replaceAll("\\D", "")
            + (parts.group("fraction") == null ? "" : "." + parts.group("fraction"))
            + (exponent == null ? "" : exponent);
    return plain(number, 0, number.length());
  }

  /** Whether a cell that is no finite number is NaN, an infinity or an overflow. */
  public static boolean isNotFinite(String text) {
    return NOT_FINITE.matcher(text).matches();
  }

  private static Pattern styled(String decimal, String thousands) {
    String grouped =
        "[1-9]\\d{0,2}(?:(?:" + thousands + "\\d{3}){1,9}|(?: \\d{3}){1,9}|(?:'\\d{3}){1,9})";
    String lakhs = decimal.equals(",") ? "" : "|[1-9]\\d?(?:,\\d\\d){1,8},\\d{3}";
    return Pattern.compile(
        "(?<sign>[+-]?) ?(?<whole>\\d*+|%s%s)(?:%s(?<fraction>\\d*+))?"
                .formatted(grouped, lakhs, decimal)
            + "(?:(?<exponent>[eE][+-]?\\d++)| ?(?<percent>%))?");
  }

  /** Maps other scripts' digits and typographic signs to ASCII, and drops a currency sign. */
  private static String simplified(String text) {
    StringBuilder simple = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean betweenDigits =
          i > 0
              && i + 1 < text.length()
              && Character.isDigit(text.charAt(i - 1))
              && Character.isDigit(text.charAt(i + 1));
      if (Character.isDigit(c)) {
        simple.append(Character.digit(c, 10));
      } else if (Character.getType(c) != Character.CURRENCY_SYMBOL || betweenDigits) {
        simple.append(
            switch (c) {
              case '−', '－' -> '-';
              case '．' -> '.';
              case '，' -> ',';
              case '’' -> '\'';
              default -> Cells.isSpace(c) ? ' ' : c;
            });
      }
    }
    return simple.toString().strip();
  }

  private static int afterSign(String text, int at, int to) {
    return at < to && (text.charAt(at) == '-' || text.charAt(at) == '+') ? at + 1 : at;
  }

  private static int afterDigits(String text, int from, int to) {
    int at = from;
    while (at < to && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    return at;
  }
}
