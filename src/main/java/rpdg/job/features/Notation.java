package rpdg.job.features;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.problem.BadInputException;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Numbers;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Words;

/**
 * How an input writes numbers and dates. It settles a column that could be read in two ways.
 *
 * @param decimal null where nothing shows it; likewise {@code dateOrder}
 */
public record Notation(
    String delimiter,
    @JsonSetter(nulls = Nulls.SET) @Nullable CellFormat decimal,
    @JsonSetter(nulls = Nulls.SET) @Nullable CellFormat dateOrder)
    implements Serializable {

  /** Takes the user's word, else what the columns prove, else what a like training file showed. */
  static Notation of(
      String delimiter, TableProfile profile, InputOptions options, @Nullable Notation training) {
    List<CellProfile> columns =
        profile.needed().stream()
            .mapToObj(profile::column)
            .filter(CellProfile.class::isInstance)
            .map(CellProfile.class::cast)
            .filter(column -> column.words == 0)
            .toList();
    CellFormat decimal = either(options.decimal(), proven(columns, CellFormat.POINT));
    CellFormat dateOrder = either(options.dateOrder(), proven(columns, CellFormat.DAY_FIRST));
    return training == null || !training.delimiter.equals(delimiter)
        ? new Notation(delimiter, decimal, dateOrder)
        : new Notation(
            delimiter, either(decimal, training.decimal), either(dateOrder, training.dateOrder));
  }

  private static @Nullable CellFormat either(
      @Nullable CellFormat first, @Nullable CellFormat second) {
    return first != null ? first : second;
  }

  private static @Nullable CellFormat proven(List<CellProfile> columns, CellFormat one) {
    CellFormat other = one.rival();
    boolean forOne = columns.stream().anyMatch(c -> fits(c, one) && !fits(c, other));
    boolean forOther = columns.stream().anyMatch(c -> fits(c, other) && !fits(c, one));
    return forOne == forOther ? null : forOne ? one : other;
  }

  /** The order of a column of dates, before it is known whether {@link #reading} refuses it. */
  CellFormat likeliestOrder(CellProfile column) {
    CellFormat order = dateOrder == null ? CellFormat.DAY_FIRST : dateOrder;
    return fits(column, order) ? order : order.rival();
  }

  /**
   * A column's spelling, with the reading that its cells needed or else that which the input has.
   */
  Spelling settled(Spelling spelling, CellProfile column, CellFormat reading) {
    boolean needed = !fits(column, reading.rival()) || column.ambiguous != null;
    if (reading.isDate()) {
      return spelling.readAs(needed ? reading : dateOrder);
    }
    CellFormat mark = needed || decimal == null ? reading : decimal;
    boolean plain = !column.styled && spelling.expected() == Spelling.Expected.ANYTHING;
    if (mark == CellFormat.POINT) {
      return spelling.readAs(plain ? null : mark);
    }
    boolean dotted =
        spelling.form() == Spelling.Form.PLAIN && !column.styled && column.ambiguous != null;
    return (dotted ? spelling.as(Spelling.Form.THOUSANDS_POINTS) : spelling).readAs(mark);
  }

  private static boolean fits(CellProfile column, CellFormat reading) {
    return column.parsed(reading).rejected == null;
  }

  /**
   * The reading of a column that must hold numbers, or dates.
   *
   * @param remedy ends the refusal of a stray word
   */
  CellFormat reading(
      String name, CellProfile column, boolean dates, InputOptions options, String remedy) {
    CellFormat stated = dates ? options.dateOrder() : options.decimal();
    CellFormat one = stated != null ? stated : dates ? CellFormat.DAY_FIRST : CellFormat.POINT;
    boolean rivalFits = stated == null && fits(column, one.rival());
    if (!fits(column, one) && !rivalFits) {
      throw unreadable(name, column, one, stated != null, remedy);
    }
    Example ambiguous = column.ambiguous;
    if (!fits(column, one) || !rivalFits || ambiguous == null) {
      return fits(column, one) ? one : one.rival();
    }
    // Where the decimal mark is a comma, a spreadsheet separates cells with semicolons.
    boolean plainPoint = !dates && ambiguous.text().indexOf(',') < 0 && !delimiter.equals(";");
    CellFormat settled = either(dates ? dateOrder : decimal, plainPoint ? CellFormat.POINT : null);
    if (settled != null) {
      return settled;
    }
    throw undecided(name, ambiguous, dates);
  }

  /**
   * Programs write plain numbers with a point, but amounts with a unit are written for people, and
   * in many countries 21.500 is then thousands. Only training refuses that; a model has its
   * reading.
   */
  void refuseDoubtfulAmounts(String name, CellProfile column) {
    Example ambiguous = column.ambiguous;
    Spelling spelling = column.cells.spelling();
    boolean amounts =
        spelling.form() == Spelling.Form.AMOUNT
            || !Set.of("", Spelling.PER_CENT).containsAll(column.signs().keySet());
    if (amounts
        && decimal == null
        && ambiguous != null
        && fits(column, CellFormat.POINT)
        && fits(column, CellFormat.COMMA)) {
      throw undecided(name, ambiguous, false);
    }
  }

  private static BadInputException undecided(String name, Example ambiguous, boolean dates) {
    String choice =
        dates
            ? "may have the day or the month first. Say which with --date-order day-first or"
                + " --date-order month-first."
            : "may mean %s or %s. Say which with --decimal point or --decimal comma."
                .formatted(
                    Words.number(CellFormat.POINT.value(ambiguous.text()), 12),
                    Words.number(CellFormat.COMMA.value(ambiguous.text()), 12));
    return ambiguous
        .place()
        .refuse(ambiguous.quoted() + " in column " + Words.quote(name) + " " + choice);
  }

  private static BadInputException unreadable(
      String name, CellProfile column, CellFormat reading, boolean stated, String remedy) {
    Example first = Objects.requireNonNull(column.parsed(reading).rejected);
    Example second = stated ? null : column.parsed(reading.rival()).rejected;
    boolean rivalReads = !Double.isNaN(reading.rival().value(first.text()));
    Example shown = rivalReads && second != null ? second : first;
    String start = "column " + Words.quote(name) + " holds " + shown.quoted();
    if (Numbers.isNotFinite(shown.text())) {
      return shown
          .place()
          .refuse(
              start + ", which is not a finite number. If it marks a gap, give it to --missing.");
    }
    if (Double.isNaN(reading.valueOrRival(shown.text()))) {
      String kind = reading.isDate() ? "date" : "number";
      return shown.place().refuse(start + " where a " + kind + " is expected. " + remedy);
    }
    return shown
        .place()
        .refuse(
            stated
                ? start
                    + ", which does not fit "
                    + (reading.isDate() ? "--date-order." : "--decimal.")
                : "%s, but %s in %s. Write the whole column in one way."
                    .formatted(start, first.quoted(), first.place().describe()));
  }
}
