package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import rpdg.job.input.InputRow;
import rpdg.terms.cell.CellFormat;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Words;

/**
 * Which rows count, and how much.
 *
 * @param labels the columns that the label is made from; none where rows need no label
 * @param labelCells which labels are missing
 * @param weight the weight's column, or -1
 * @param weights the reading of a weight that has two
 * @param required the columns in which a gap leaves the row out, each with its way of reading
 */
record RowFilter(
    List<String> columns,
    int[] labels,
    Cells labelCells,
    boolean skipUnlabelled,
    int weight,
    CellFormat weights,
    Map<Integer, Cells> required)
    implements Serializable {

  /** The row's weight, or 0 to leave it out. Refuses a bad weight, and the lack of a label. */
  double weight(InputRow row) {
    double value = 1;
    if (weight >= 0) {
      Object cell = row.cells()[weight];
      value =
          cell == null
              ? Double.NaN
              : weights.valueOrRival(cell instanceof String text ? Cells.trim(text) : cell);
      if (!(value >= 0)) {
        throw row.place()
            .refuse(
                "the weight in column %s is %s, but must be a finite number, 0 or more."
                    .formatted(
                        Words.quote(columns.get(weight)),
                        cell == null ? "null" : Words.quote(Cells.text(cell))));
      }
    }
    if (value > 0 && unlabelled(row) && !skipUnlabelled) {
      throw row.place()
          .refuse(
              "the label in column %s is missing. To leave such rows out, use --skip-unlabelled."
                  .formatted(Words.quote(columns.get(gapInLabel(row)))));
    }
    return unlabelled(row) || incomplete(row) ? 0 : value;
  }

  boolean incomplete(InputRow row) {
    return !required.isEmpty()
        && required.entrySet().stream()
            .anyMatch(each -> each.getValue().present(row.cells()[each.getKey()]) == null);
  }

  /** The positions of the cells that it looks at. */
  IntStream positions() {
    return IntStream.concat(
            IntStream.concat(IntStream.of(labels), IntStream.of(weight)),
            required.keySet().stream().mapToInt(at -> at))
        .filter(at -> at >= 0);
  }

  RowFilter requiring(Map<Integer, Cells> complete) {
    return new RowFilter(columns, labels, labelCells, skipUnlabelled, weight, weights, complete);
  }

  boolean unlabelled(InputRow row) {
    return gapInLabel(row) >= 0;
  }

  /** The first of the label's columns that is missing, or -1. */
  private int gapInLabel(InputRow row) {
    for (int at : labels) {
      if (labelCells.present(row.cells()[at]) == null) {
        return at;
      }
    }
    return -1;
  }

  RowFilter withWeights(CellFormat reading) {
    return new RowFilter(columns, labels, labelCells, skipUnlabelled, weight, reading, required);
  }
}
