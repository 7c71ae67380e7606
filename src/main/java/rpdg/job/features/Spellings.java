package rpdg.job.features;

import java.util.Collection;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Spelling.Form;

/** Finds the spelling that the cells of a profiled column share. */
final class Spellings {
  /** Fewer different cells are no evidence, and lose nothing as levels. */
  private static final int LEAST_CELLS = 3;

  private static final int MONTHS = 12;

  /** A spreadsheet's number for 2050-01-01. */
  private static final int SERIAL_2050 = 54_789;

  private Spellings() {}

  /** The user's own words for a missing cell stay missing. */
  static Spelling of(CellProfile column, Collection<String> missing) {
    Set<String> words = column.levels.keySet();
    if (words.isEmpty()) {
      ParsedValues numbers = column.parsed(CellFormat.POINT);
      boolean dates =
          numbers.rejected == null && numbers.digitDates() && column.numbers >= LEAST_CELLS;
      return dates ? Spelling.of(Form.DIGIT_DATE) : Spelling.PLAIN;
    }
    if (column.dates > 0 || column.numbers > column.words) {
      return Spelling.PLAIN;
    }
    if (column.numbers == 0
        && column.hasNa
        && !missing.contains("NA")
        && allMatch(Form.LETTER_CODES, words)) {
      return Spelling.of(Form.LETTER_CODES);
    }
    return candidates(words)
        .filter(spelling -> column.numbers == 0 || spelling.form() == Form.AMOUNT)
        .filter(spelling -> fits(spelling, withoutStrays(spelling, words)))
        .findFirst()
        .orElse(Spelling.PLAIN);
  }

  /** A label is a plain number, or an amount. */
  static Spelling ofLabel(CellProfile column) {
    Spelling spelling = of(column, List.of());
    return spelling.form() == Form.AMOUNT ? spelling : Spelling.PLAIN;
  }

  /**
   * The way in which a column of numbers could count time: from 1927 or 1973 to this century's end.
   */
  static Spelling ofCountedTime(CellProfile column) {
    ParsedValues values = column.asNumbers();
    if (values.rejected != null || column.numbers == 0) {
      return Spelling.PLAIN;
    }
    if (values.min >= 10_000 && values.max < 73_000) {
      return Spelling.of(Form.SERIAL_DATE);
    }
    return values.min >= 1e8 && values.max < 4.1e9
        ? Spelling.of(Form.EPOCH_SECONDS)
        : Spelling.PLAIN;
  }

  /**
   * Whether numbers could be a spreadsheet's dates: by their name, or as all lie in 1970 to 2049.
   */
  static boolean maybeSerialDates(String name, CellProfile column) {
    ParsedValues values = column.parsed(CellFormat.POINT);
    boolean recent =
        values.min >= Spelling.SERIAL_EPOCH && values.min < values.max && values.max < SERIAL_2050;
    return ofCountedTime(column).form() == Form.SERIAL_DATE && (recent || ColumnNames.date(name));
  }

  /**
   * Among many different cells, a few that are not in a spelling are strays, as words among numbers
   * are. Fewer cells make good levels.
   */
  private static Set<String> withoutStrays(Spelling spelling, Set<String> words) {
    Set<String> inForm = new HashSet<>();
    long strays = 0;
    for (String word : words) {
      if (CellFormat.fitsAny(spelling.plain(word))) {
        inForm.add(word);
      } else if (ColumnKind.RARE * ++strays > words.size()) {
        return words;
      }
    }
    return inForm.size() > ColumnKind.FEW ? inForm : words;
  }

  /** The unit of a column of plain numbers: that which most of them are in. */
  static Spelling withUnit(Spelling spelling, CellProfile column) {
    if (spelling.form() != Form.PLAIN || column.dated() || column.numbers == 0) {
      return spelling;
    }
    Map<String, Long> signs = column.signs();
    boolean bare = signs.containsKey("");
    ParsedValues values = column.asNumbers();
    if (bare && values.min >= -1 && values.max <= 1) {
      return spelling.in(Spelling.SHARE);
    }
    Optional<Map.Entry<String, Long>> commonest =
        signs.entrySet().stream()
            .filter(sign -> !sign.getKey().isEmpty())
            .max(Map.Entry.comparingByValue());
    return spelling.in(
        commonest
            .filter(
                sign ->
                    !sign.getKey().equals(Spelling.PER_CENT)
                        || sign.getValue() >= signs.getOrDefault("", 0L))
            .map(Map.Entry::getKey)
            .orElse(bare ? Spelling.BARE : ""));
  }

  /** Whether some of a column's numbers are not in the unit of the rest. */
  static boolean mixesUnits(CellProfile column) {
    return !column.signs().keySet().stream()
        .allMatch(withUnit(column.cells.spelling(), column)::admits);
  }

  private static Stream<Spelling> candidates(Set<String> words) {
    return Stream.concat(
        Stream.of(Form.MONTH_NAME, Form.YEAR_MONTH, Form.DASHED_DATE, Form.CLOCK).map(Spelling::of),
        words.stream().limit(ColumnKind.FEW).map(Spelling::amount).distinct());
  }

  private static boolean fits(Spelling spelling, Set<String> words) {
    return words.size() >= LEAST_CELLS
        && allMatch(spelling.form(), words)
        && readsAll(spelling, words)
        && !hasLikelierMeaning(spelling, words);
  }

  private static boolean allMatch(Form form, Set<String> words) {
    return words.stream().allMatch(word -> form.matcher(word).matches());
  }

  private static boolean readsAll(Spelling spelling, Set<String> words) {
    return Stream.of(CellFormat.values())
        .anyMatch(
            reading ->
                words.stream()
                    .noneMatch(word -> Double.isNaN(reading.value(spelling.plain(word)))));
  }

  private static boolean hasLikelierMeaning(Spelling spelling, Set<String> words) {
    Form form = spelling.form();
    return switch (form) {
      case AMOUNT -> namesThings(spelling.unit(), words);
      // Days of a month, such as Dec-15.
      case MONTH_NAME -> {
        List<Integer> years = different(form, words, 2);
        yield years.size() > MONTHS && years.stream().allMatch(day -> day >= 1 && day <= 31);
      }
      // Seasons, such as 2009-10.
      case YEAR_MONTH ->
          words.stream().allMatch(word -> (part(form, word, 1) + 1) % 100 == part(form, word, 2));
      // The year first: a table has more days than years.
      case DASHED_DATE ->
          different(form, words, 3).size()
              > Math.max(different(form, words, 1).size(), different(form, words, 2).size());
      default -> false;
    };
  }

  /** Whether cells are a name with a number, such as LOT 12, or a few codes, such as 2A. */
  private static boolean namesThings(String unit, Set<String> words) {
    if (words.stream().anyMatch(word -> word.startsWith(unit))) {
      return Currency.getAvailableCurrencies().stream()
          .noneMatch(money -> money.getCurrencyCode().equals(unit));
    }
    Pattern joined = Pattern.compile(".*\\d" + Pattern.quote(unit));
    return words.size() <= ColumnKind.FEW && words.stream().anyMatch(joined.asMatchPredicate());
  }

  private static List<Integer> different(Form form, Set<String> words, int group) {
    return words.stream().map(word -> part(form, word, group)).distinct().toList();
  }

  private static int part(Form form, String word, int group) {
    Matcher parts = form.matcher(word);
    return parts.matches() ? Integer.parseInt(parts.group(group)) : -1;
  }
}
