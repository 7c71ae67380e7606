package rpdg.job.features;

import java.util.Set;
import java.util.regex.Pattern;
import rpdg.job.input.InputOptions;
import rpdg.option.InputEntries;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Words;

/**
 * What a column seems to be good for.
 *
 * @param reference what an option calls it by
 * @param evidence completes the sentence "The column ..."; empty for plain numbers and levels
 * @param singles whether some of its values occur in one row only
 * @param strays whether it has cells that must be taken for gaps if it is read as numbers or dates
 */
public record ColumnKind(
    String name, String reference, Use use, String evidence, boolean singles, boolean strays) {
  /** Below this many rows, or distinct numbers, a pattern in them may be chance. */
  static final int FEW = 20;

  /** Words in fewer than one cell of this many are strays. */
  static final long RARE = 10;

  private static final Pattern LETTER = Pattern.compile("\\p{L}");
  private static final Pattern CODE = Pattern.compile("(?=.*\\p{L})(?=.*\\d).*");

  /** Names such as "Ada King" have fewer words. */
  private static final double LEAST_WORDS = 2.5;

  /** Where chance would repeat this many sampled values and none is repeated, that is by design. */
  private static final int EXPECTED_REPEATS = 10;

  /** The uses. */
  public enum Use {
    NUMBERS,
    LEVELS,
    /** Numbers that name things. */
    CODES,
    WORDS,
    DATES,
    IDENTIFIER,
    /** Numbers that all differ, under a name that does not say what they are. */
    SERIAL
  }

  /** Whether most of a column's cells differ from all others, as those of an identifier do. */
  static boolean unrepeated(CellProfile column) {
    DistinctValues distinct = column.distinct();
    return distinct.estimate() >= FEW && distinct.mostlySingle(column.present());
  }

  /** Whether a column is levels that do not repeat, or such whole numbers under a name like id. */
  static boolean identifier(String name, CellProfile column) {
    boolean numbered = ColumnNames.identifier(name) && column.whole();
    return (column.present() == column.words || numbered) && unrepeated(column);
  }

  /**
   * Whether a column of whole numbers has so many words that all are codes: many different ones,
   * such as AB 77 among 1001, or only such as 2A. Words for a gap are not that, nor are ranges.
   */
  static boolean codes(CellProfile column) {
    Set<String> words = column.levels.keySet();
    return column.numbers > 0
        && column.whole()
        && RARE * column.words >= column.present()
        && (words.stream().filter(LETTER.asPredicate()).count() >= FEW
            || words.stream().allMatch(CODE.asMatchPredicate()));
  }

  /** Takes a profile that is {@link CellProfile#countingValues}. */
  static ColumnKind of(String name, String reference, CellProfile cells, InputOptions options) {
    DistinctValues distinct = cells.distinct();
    ColumnKind plain =
        new ColumnKind(name, reference, Use.NUMBERS, "", distinct.single() > 0, false);
    boolean varied = distinct.estimate() >= FEW;
    boolean unique = unrepeated(cells);
    boolean tooMany = distinct.estimate() > 0.85 * options.given().get(InputEntries.MAX_LEVELS);
    double values = cells.distinctValues.estimate();
    // A word for "unknown" may fill most of a column that is numeric all the same.
    boolean valued =
        2 * cells.words <= cells.present() || values > Math.max(FEW, distinct.estimate() - values);
    if (!valued || codes(cells)) {
      boolean rare = varied && RARE * distinct.estimate() > (double) cells.words;
      if (cells.wordsACell() >= LEAST_WORDS && (rare || tooMany)) {
        return plain.as(
            Use.WORDS,
            "is free text, of about %d words a cell".formatted(Math.round(cells.wordsACell())));
      } else if (unique || tooMany) {
        return plain.identifying(unique);
      }
      return cells.numbers > 0
          ? plain.as(Use.CODES, "mixes numbers with words")
          : plain.as(Use.LEVELS, "");
    }
    Spelling spelling = cells.cells.spelling();
    if (spelling.timed() || cells.dated()) {
      return (varied ? plain.as(Use.DATES, "holds dates or times") : plain).withStrays(cells);
    } else if (spelling.form() == Spelling.Form.AMOUNT) {
      return plain.withStrays(cells);
    } else if (cells.words > 0 && values <= FEW) {
      return plain.as(Use.CODES, "mixes a few different numbers with words").withStrays(cells);
    }
    ColumnKind numbers = plain.ofNumbers(cells, unique, tooMany);
    return numbers.use == Use.NUMBERS || numbers.use == Use.DATES
        ? numbers.withStrays(cells)
        : numbers;
  }

  private ColumnKind withStrays(CellProfile cells) {
    CellFormat reading = cells.dated() ? CellFormat.DAY_FIRST : CellFormat.POINT;
    boolean unread =
        cells.parsed(reading).rejected != null && cells.parsed(reading.rival()).rejected != null;
    return new ColumnKind(
        name, reference, use, evidence, singles, unread || Spellings.mixesUnits(cells));
  }

  private ColumnKind ofNumbers(CellProfile cells, boolean unique, boolean tooMany) {
    ParsedValues values = cells.parsed(CellFormat.POINT);
    DistinctValues distinct = cells.distinct();
    if (ColumnNames.date(name) && Spellings.maybeSerialDates(name, cells)) {
      return as(
          Use.DATES, "is named for a date, and holds numbers that a spreadsheet gives to dates");
    } else if (!values.whole || cells.styled || (distinct.estimate() <= 2 && !cells.padded())) {
      return this;
    }
    if (ColumnNames.identifier(name) || ColumnNames.code(name) || cells.padded()) {
      String evidence = cells.padded() ? "holds codes with leading zeros" : "is named as a code";
      return unique || tooMany ? identifying(unique) : as(Use.CODES, evidence);
    }
    double repeats = distinct.sampled() * ((double) cells.numbers / (values.max - values.min + 1));
    return unique
            && distinct.single() == distinct.sampled()
            && repeats >= EXPECTED_REPEATS
            && !ColumnNames.measure(name)
        ? as(Use.SERIAL, "gives each row a whole number of its own")
        : this;
  }

  private ColumnKind identifying(boolean unique) {
    return as(
        Use.IDENTIFIER,
        unique
            ? "differs in most rows, as an identifier does"
            : "has about as many levels as --max-levels allows, or more");
  }

  private ColumnKind as(Use found, String why) {
    return new ColumnKind(name, reference, found, why, singles, strays);
  }

  /** Such as "the column 'id' gives each row a whole number of its own". */
  public String reason() {
    return "the column " + Words.quote(name) + " " + evidence;
  }
}
