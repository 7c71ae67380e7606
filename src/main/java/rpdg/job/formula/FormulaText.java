package rpdg.job.formula;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import rpdg.job.formula.Syntax.TextRange;
import rpdg.problem.BadInputException;

/** A formula's characters: how names are spelt in them, and how a mistake is pointed out. */
record FormulaText(String text) {
  /** A name that needs no backticks. */
  static final Pattern NAME =
      Pattern.compile("(?:[\\p{L}_]|\\.(?=[\\p{L}_.]))[\\p{L}\\p{M}\\p{N}_.]*+");

  private static final Pattern ESCAPED = Pattern.compile("[`\\\\\\p{Cc}]");
  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|([`\\\\nt]))");
  private static final Pattern BREAK = Pattern.compile("\\h*+\\R\\s*+");

  /** A terminal gives these two columns, and those none. */
  private static final Pattern WIDE =
      Pattern.compile("[\\p{IsHan}\\p{IsHangul}\\u3000-\\u30FF\\uFF01-\\uFF60]");

  private static final Pattern MARKS = Pattern.compile("[\\p{Mn}\\p{Me}]");

  /** The characters that an excerpt shows on each side of a mistake's start. */
  private static final int CONTEXT = 50;

  /** A column's name as a formula must spell it. */
  static String quoted(String column) {
    if (NAME.matcher(column).matches()) {
      return column;
    }
    String escaped =
        ESCAPED.matcher(column).replaceAll(each -> Matcher.quoteReplacement(escape(each.group())));
    return "`" + escaped + "`";
  }

  private static String escape(String character) {
    return Character.isISOControl(character.charAt(0))
        ? String.format(Locale.ROOT, "\\u%04X", (int) character.charAt(0))
        : "\\" + character;
  }

  /** The name that stands between backticks. A backslash that escapes nothing is itself. */
  static String unescaped(String name) {
    return ESCAPE
        .matcher(name)
        .replaceAll(
            each ->
                Matcher.quoteReplacement(
                    each.group(1) != null
                        ? Character.toString(Integer.parseInt(each.group(1), 16))
                        : each.group(2).replace('n', '\n').replace('t', '\t')));
  }

  /** A part as it is written, on one line. */
  String of(Syntax part) {
    String written = text.substring(part.extent().start(), part.extent().end());
    return written.contains("`") ? written : BREAK.matcher(written).replaceAll(" ");
  }

  /** The cause, and below it the formula with carets under the place. */
  BadInputException refuse(TextRange place, String cause) {
    boolean whole = text.length() <= 2 * CONTEXT;
    int from = whole ? 0 : Math.max(0, place.start() - CONTEXT);
    int to = whole ? text.length() : Math.min(text.length(), place.start() + CONTEXT);
    String before = (from > 0 ? "..." : "") + shown(from, place.start());
    return new BadInputException(
        String.join(
            "\n  ",
            cause,
            before + shown(place.start(), to) + (to < text.length() ? "..." : ""),
            " ".repeat(width(before))
                + "^".repeat(Math.max(1, width(shown(place.start(), Math.min(to, place.end())))))));
  }

  private String shown(int from, int to) {
    return text.substring(from, to).replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
  }

  private static int width(String shown) {
    String cells = WIDE.matcher(MARKS.matcher(shown).replaceAll("")).replaceAll("  ");
    return cells.codePointCount(0, cells.length());
  }
}
