package rpdg.job.features;

import java.time.Year;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import rpdg.job.input.InputOptions;
import rpdg.terms.TermRequest.Need;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Spelling;

/**
 * How each training column is to be read. Only a whole column shows that, so the table is profiled
 * again for as long as a profile changes a reading. A table of plain cells is profiled once.
 */
final class ColumnReadings {

  private final InputOptions options;
  private final ColumnRoles roles;
  private final Map<Integer, Spelling> spellings = new HashMap<>();
  private final Set<Integer> mixed = new HashSet<>();
  private final Map<Integer, String> codes = new HashMap<>();

  ColumnReadings(InputOptions options, ColumnRoles roles) {
    this.options = options;
    this.roles = roles;
  }

  Spelling spelling(int at) {
    return spellings.getOrDefault(at, Spelling.PLAIN);
  }

  /** Whether a column's numbers and dates are levels too. */
  boolean levelled(int at) {
    return roles.stated(at) || mixed.contains(at);
  }

  /** Why a column's numbers were taken for codes, as a clause; null if they were not. */
  @Nullable String whyCodes(int at) {
    return codes.get(at);
  }

  /**
   * Decides from a column's first profile whether it is levels, and else its form. Returns whether
   * that changes its reading.
   */
  boolean findForm(int at, CellProfile column) {
    Need need = roles.features.getOrDefault(at, Need.ANY);
    Spelling spelling = Spellings.of(column, options.missing());
    if (spelling.equals(Spelling.PLAIN) && need == Need.DATES) {
      spelling = Spellings.ofCountedTime(column);
    }
    if (roles.lenient(at)) {
      boolean dates = spelling.timed() ? spelling.form() != Spelling.Form.CLOCK : column.dated();
      spelling = spelling.expecting(dates ? Spelling.Expected.DATES : Spelling.Expected.NUMBERS);
    }
    if (!spelling.equals(Spelling.PLAIN)) {
      spellings.put(at, spelling);
      return true;
    } else if (at == roles.time || need.valued()) {
      return false;
    } else if (column.padded()) {
      codes.put(at, "has whole numbers with leading zeros");
    } else if (ColumnKind.codes(column)) {
      codes.put(at, "mixes whole numbers with codes");
    }
    long values = column.numbers + column.dates;
    boolean mostlyWords = values > 0 && column.words > values;
    return (codes.containsKey(at) || mostlyWords) && mixed.add(at);
  }

  /** The same for a label that is a number. */
  boolean findLabelsForm(int at, CellProfile column) {
    spellings.put(at, Spellings.ofLabel(column));
    return !spelling(at).equals(Spelling.PLAIN);
  }

  /**
   * Decides the unit of a column's numbers, or the timeline of its dates. Returns whether that
   * changes how any of its own cells is read.
   */
  boolean findScale(int at, CellProfile column, Notation notation) {
    if (!column.dated()) {
      spellings.put(at, Spellings.withUnit(spelling(at), column));
      return Spellings.mixesUnits(column);
    }
    DateProfile dates = column.parsed(notation.likeliestOrder(column)).dates();
    DateScale timeline = dates.timeline(Year.now(ZoneOffset.UTC).getValue());
    Integer firstYear = options.firstYear();
    spellings.put(at, spelling(at).on(firstYear == null ? timeline : timeline.from(firstYear)));
    return dates.firstShortYear != null;
  }
}
