package rpdg.terms.cell;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import rpdg.problem.BadInputException;

/**
 * Reads a {@link Variable} from the rows of one table.
 *
 * @param position of its cell in a row
 * @param format in which that table writes its numbers or dates
 */
public record CellReader(String column, int position, Cells cells, CellFormat format)
    implements Serializable {

  /** The cell as it is given. */
  public @Nullable Object cell(@Nullable Object[] row) {
    return row[position];
  }

  public boolean missing(@Nullable Object[] row) {
    return cells.present(row[position]) == null;
  }

  /** The number or the date; NaN if there is none. */
  public double value(@Nullable Object[] row) {
    Object cell = cells.present(row[position]);
    return cell == null ? Double.NaN : cells.value(format, cell);
  }

  /** The same, with a stand-in for a gap. Refuses any other cell that has no value. */
  public double valueOr(double fill, @Nullable Object[] row) {
    Object cell = cells.present(row[position]);
    double value = cell == null ? fill : cells.value(format, cell);
    if (Double.isNaN(value)) {
      throw unreadable();
    }
    return value;
  }

  public BadInputException unreadable() {
    return new BadInputException("Column " + Words.quote(column) + " is not as in training.");
  }
}
