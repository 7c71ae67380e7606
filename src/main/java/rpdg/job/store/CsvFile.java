package rpdg.job.store;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.regex.Pattern;
import rpdg.terms.cell.Numbers;

/** A CSV file that is safe to open in a spreadsheet. Numbers keep every bit, and NaN is empty. */
public final class CsvFile {
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+\\-@＝＋－＠]|[\\t\\r]");

  /** Also the delimiters that a spreadsheet in another locale would split at. */
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,;\\t\"\\r\\n]");

  private final Writer out;

  public CsvFile(Writer out, List<String> header) throws IOException {
    this.out = out;
    row(header.toArray());
  }

  public void row(Object... cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      out.write(cells[i] instanceof String text ? text(text) : number(cells[i]));
      out.write(i == cells.length - 1 ? '\n' : ',');
    }
  }

  private static String number(Object cell) {
    return cell instanceof Double value && value.isNaN() ? "" : cell.toString();
  }

  private static String text(String text) {
    boolean formula =
        FORMULA.matcher(text).lookingAt() && Double.isNaN(Numbers.plain(text, 0, text.length()));
    String inert = formula ? "'" + text : text;
    return NEEDS_QUOTES.matcher(inert).find() ? '"' + inert.replace("\"", "\"\"") + '"' : inert;
  }
}
