package rpdg.option;

import static rpdg.option.Domain.atLeast;
import static rpdg.option.Domain.matching;
import static rpdg.option.Domain.range;
import static rpdg.option.Draft.choice;
import static rpdg.option.Draft.integer;
import static rpdg.option.Draft.text;
import static rpdg.option.Draft.texts;
import static rpdg.option.Draft.toggle;
import static rpdg.option.Host.COMPARE;
import static rpdg.option.Host.EVALUATE;
import static rpdg.option.Host.PREDICT;
import static rpdg.option.Host.RETRAIN;
import static rpdg.option.Host.TRAIN;
import static rpdg.option.Option.Trait.COMMAS;

/** Where the rows are, and how they are written. */
public final class InputEntries {

  private static final Host[] READERS = {TRAIN, RETRAIN, COMPARE, PREDICT, EVALUATE};

  static final Topic SOURCES =
      new Topic("Input", "A path may be on any Hadoop file system.", READERS);

  public static final Option<String> INPUT =
      SOURCES.add(text("input", "PATH"), "A file, a folder or a quoted glob.");

  public static final Option<String> TABLE =
      SOURCES.add(
          text("table", "NAME"), "A table or view of Spark's catalog, in place of --input.");

  public static final Option<String> SQL =
      SOURCES.add(text("sql", "QUERY"), "A query in Spark SQL, in place of --input.");

  public static final Option<String> FORMAT =
      SOURCES.add(
          text("format", "NAME"),
          "`csv`, `libsvm`, or a source of Spark's such as `parquet`, `json`, `delta` or `jdbc`. By default it is detected.");

  public static final Option<String[]> READ_OPTION =
      SOURCES.add(
          texts("read-option", "K=V"), "An option of Spark's reader, such as `versionAsOf=3`.");

  public static final Option<String> MODEL =
      SOURCES.add(
          text("model", "DIR").onlyFor(PREDICT),
          "A folder that `train` wrote, or a registry for its current model.");
  public static final Option<String[]> MODELS =
      SOURCES.add(
          texts("model", "DIR").orElse(null).onlyFor(EVALUATE),
          "The same. Further models are compared with the first.");

  static final Topic READING =
      new Topic("Reading text", "Whatever is not given is detected.", READERS);

  public static final Option<String> ENCODING =
      READING.add(text("encoding", "NAME"), "The character encoding, such as `gbk`.");

  public static final Option<String> DELIMITER =
      READING.add(
          text("delimiter", "CHAR")
              .in(
                  matching(
                      "[^\"\\r\\n\\x{10000}-\\x{10FFFF}]|\\\\t|tab|space",
                      "one character other than a quote, 'tab' or 'space'")),
          "What separates cells.");

  public static final Option<Boolean> NO_HEADER =
      READING.add(
          toggle("no-header"), "There is no header, and the columns are `c1`, `c2` and so on.");

  public static final Option<Boolean> HEADER =
      READING.add(toggle("header").excludes(NO_HEADER), "There is a header.");

  public static final Option<Integer> HEADER_ROWS =
      READING.add(
          integer("header-rows").in(range(1, 50)).excludes(NO_HEADER),
          "The header's rows, of which the first has the names.");

  public static final Option<String[]> COLUMNS =
      READING.add(
          texts("columns", "A,B").is(COMMAS), "Names for all of a CSV file's columns, in order.");

  public static final Option<Integer> SKIP_LINES =
      READING.add(integer("skip-lines").in(atLeast(0)), "Lines above the header.");

  public static final Option<Integer> SKIP_FOOTER =
      READING.add(
          integer("skip-footer").in(atLeast(0)),
          "Rows to drop from the end of each file, such as totals.");

  public static final Option<String> DECIMAL =
      READING.add(choice("decimal", "point", "comma"), "The decimal mark.");

  public static final Option<String> DATE_ORDER =
      READING.add(choice("date-order", "day-first", "month-first"), "How to read `01/02/2024`.");

  public static final Option<Integer> FIRST_YEAR =
      READING.add(
          integer("first-year").in(range(1000, 9900)),
          "The earliest year that two digits may mean.");

  public static final Option<String[]> MISSING =
      READING.add(
          texts("missing", "WORD"),
          "A further word for a missing cell. A number such as -999 matches in any spelling.");

  static final Topic LIMITS = new Topic("Limits", "An input beyond a limit is refused.", READERS);

  /** The greatest leaves room for arithmetic on a limit. */
  private static final Domain LARGE = range(1, 2_000_000_000);

  private static final Domain MODERATE = range(1, 10_000_000);

  public static final Option<Integer> MAX_LINE_BYTES =
      LIMITS.add(
          integer("max-line-bytes").orElse(64 << 20).in(LARGE),
          "Bytes in a line or a quoted record.");

  public static final Option<Integer> MAX_COLUMNS =
      LIMITS.add(integer("max-columns").orElse(100_000).in(MODERATE), "Columns of a table.");

  public static final Option<Integer> MAX_LEVELS =
      LIMITS.add(integer("max-levels").orElse(100_000).in(LARGE), "Levels of one column.");

  public static final Option<Integer> MAX_CLASSES =
      LIMITS.add(integer("max-classes").orElse(1_000).in(MODERATE), "Classes of the label.");

  public static final Option<Integer> MAX_FEATURES =
      LIMITS.add(
          integer("max-features").orElse(100_000_000).in(LARGE),
          "Features, and the greatest LIBSVM index.");

  private InputEntries() {}
}
