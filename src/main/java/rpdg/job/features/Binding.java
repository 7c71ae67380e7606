package rpdg.job.features;

import org.jspecify.annotations.Nullable;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.CellReader;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.DateScale;
import rpdg.terms.cell.Spelling;
import rpdg.terms.cell.Variable;
import rpdg.terms.cell.Variable.Content;
import rpdg.terms.cell.Words;

/**
 * An input that has been profiled, and whose columns can therefore be read.
 *
 * @param cells the rules for a column that has no spelling of its own
 */
record Binding(
    Columns columns, RowFilter filter, TableProfile profile, Notation notation, Cells cells) {
  static final String CORRECT = "Correct it, or give it to --missing if it marks a gap.";

  /**
   * Finds how a profiled input writes numbers and dates.
   *
   * @param training how the training input did, if this is another
   */
  static Binding of(
      Columns columns,
      RowFilter filter,
      TableProfile profile,
      Cells cells,
      @Nullable Notation training) {
    Notation notation = Notation.of(columns.table.delimiter(), profile, columns.options, training);
    return new Binding(columns, filter, profile, notation, cells);
  }

  ColumnProfile profile(String column) {
    return profile.column(columns.find(column));
  }

  /** Refuses a column of numbers or dates that has any other cell. */
  CellReader reader(Variable variable) {
    int at = columns.find(variable.column());
    return variable.valued()
        ? values(at, variable.dated(), CORRECT)
        : new CellReader(variable.column(), at, cells.spelt(variable.spelling()), CellFormat.POINT);
  }

  /**
   * The reader of a column that must hold numbers, or dates.
   *
   * @param remedy ends the refusal of a stray word
   */
  CellReader values(int at, boolean dates, String remedy) {
    String name = columns.names.get(at);
    CellProfile column = profile.cells(at);
    Example foreign = column.foreign;
    CellFormat kind = dates ? CellFormat.DAY_FIRST : CellFormat.POINT;
    if (foreign != null && !Double.isNaN(kind.valueOrRival(foreign.text()))) {
      String objection = objection(column.cells.spelling(), dates);
      throw foreign
          .place()
          .refuse(
              "column %s holds %s, %s".formatted(Words.quote(name), foreign.quoted(), objection));
    }
    CellFormat format = notation.reading(name, column, dates, columns.options, remedy);
    return new CellReader(name, at, column.cells, format);
  }

  /** How a column of numbers or dates is to be read from now on. */
  Variable variable(int at, Spelling spelling, CellFormat format) {
    return new Variable(
        columns.names.get(at),
        format.isDate() ? Content.DATES : Content.NUMBERS,
        notation.settled(spelling, profile.cells(at), format));
  }

  private static String objection(Spelling spelling, boolean dates) {
    if (!dates) {
      String others =
          spelling.unit().equals(Spelling.BARE)
              ? "have no sign"
              : "are in " + Words.quote(spelling.unit());
      return "but the numbers that are trained on "
          + others
          + ". Write the whole column in one unit.";
    }
    return spelling.timeline().firstYear() == DateScale.UNKNOWN
        ? "whose century cannot be told from the column's years. Give the earliest year that two digits may mean with --first-year."
        : "a timestamp that has lost its local hour, as the training rows were of several time zones. Give the column as text.";
  }
}
