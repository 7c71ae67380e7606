package rpdg.job.input;

import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputSource.InputKind;
import rpdg.option.InputEntries;
import rpdg.option.Option;
import rpdg.option.Options;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.CellFormat;

/**
 * What the user says about how an input is written. Whatever is null is found from the files.
 *
 * @param given all the options, for those that have no component here
 * @param skipLines the lines above the header, or above the first row
 * @param skipFooter the rows at the end of each file that are not data
 * @param headerRows the rows of the header, of which the first has the names
 * @param columns names to use in place of the header's
 * @param firstYear the earliest year that two digits may mean
 * @param missing further words that mean a missing cell
 */
public record InputOptions(
    Options given,
    InputSource source,
    @Nullable String encoding,
    @Nullable Character delimiter,
    @Nullable Boolean header,
    @Nullable Integer skipLines,
    @Nullable Integer skipFooter,
    @Nullable Integer headerRows,
    List<String> columns,
    @Nullable CellFormat decimal,
    @Nullable CellFormat dateOrder,
    @Nullable Integer firstYear,
    List<String> missing)
    implements Serializable {

  public static final InputOptions DEFAULT = of(Options.NONE, InputSource.FILES);

  /** Refuses what is wrong with the options alone. */
  public static InputOptions of(Options given) {
    InputKind kind = InputKind.PATH;
    if (option(given).equals(InputEntries.TABLE)) {
      kind = InputKind.TABLE;
      TableName.parse(given.get(InputEntries.TABLE));
    } else if (given.has(InputEntries.SQL)) {
      kind = InputKind.QUERY;
      if (given.has(InputEntries.READ_OPTION)) {
        throw new BadInputException("--read-option has no meaning with --sql.");
      }
    }
    // As in Spark, a later one replaces an earlier whatever the case of its key.
    Map<String, String> readers =
        given.pairs(InputEntries.READ_OPTION, new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
    return of(given, new InputSource(kind, format(given.given(InputEntries.FORMAT)), readers));
  }

  private static InputOptions of(Options given, InputSource source) {
    boolean header = given.has(InputEntries.HEADER) || given.has(InputEntries.HEADER_ROWS);
    return new InputOptions(
        given,
        source,
        charset(given.given(InputEntries.ENCODING)),
        delimiter(given.given(InputEntries.DELIMITER)),
        (header || given.has(InputEntries.NO_HEADER)) ? header : null,
        given.given(InputEntries.SKIP_LINES),
        given.given(InputEntries.SKIP_FOOTER),
        given.given(InputEntries.HEADER_ROWS),
        given.list(InputEntries.COLUMNS).stream().map(String::strip).toList(),
        cellFormat(given, InputEntries.DECIMAL),
        cellFormat(given, InputEntries.DATE_ORDER),
        given.given(InputEntries.FIRST_YEAR),
        given.list(InputEntries.MISSING));
  }

  /** The option that names the rows. */
  public static Option<String> option(Options given) {
    return given.oneOf(List.of(InputEntries.INPUT, InputEntries.TABLE, InputEntries.SQL));
  }

  /** The path, the table's name or the query. */
  public String input() {
    return given.get(option(given));
  }

  /** The same for a path that is given beside the input, which may be a table or a query. */
  public InputOptions forPath() {
    return of(given, source.forPath());
  }

  /** A short name of a format in lower case, and a class's name as it is. */
  public static @Nullable String format(@Nullable String name) {
    return name == null || name.contains(".") ? name : name.toLowerCase(Locale.ROOT);
  }

  private static @Nullable CellFormat cellFormat(Options given, Option<String> option) {
    return given.has(option) ? given.constant(option, CellFormat.class) : null;
  }

  private static @Nullable String charset(@Nullable String name) {
    try {
      return name == null ? null : Charset.forName(name).name();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--encoding must name one, such as utf-8 or windows-1252, not '" + name + "'.", e);
    }
  }

  private static @Nullable Character delimiter(@Nullable String text) {
    if (text == null) {
      return null;
    }
    return switch (text) {
      case "tab", "\\t" -> '\t';
      case "space" -> ' ';
      default -> text.charAt(0);
    };
  }
}
