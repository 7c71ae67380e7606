package rpdg.job.input;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The words of free text. Stored models rely on this rule: never change it. */
public final class Tokens {
  /** A run of letters and digits, or one ideograph, since Chinese has no spaces between words. */
  public static final String WORD = "\\p{IsHan}|[\\p{L}\\p{M}\\p{N}&&\\P{IsHan}]++";

  private static final Pattern PATTERN = Pattern.compile(WORD);

  private Tokens() {}

  /** Hands over each word of a cell, in lower case, as often as it occurs. */
  public static void each(Object cell, Consumer<String> consumer) {
    Matcher word = PATTERN.matcher(Cells.composed(Cells.text(cell).toLowerCase(Locale.ROOT)));
    while (word.find()) {
      consumer.accept(word.group());
    }
  }
}
