package rpdg.terms.cell;

import java.util.StringJoiner;

/**
 * The features of a LIBSVM line.
 *
 * @param indices as written in the file, ascending
 */
public record IndexedValues(int[] indices, double[] values) {
  /** As in a LIBSVM line. */
  public String text() {
    StringJoiner pairs = new StringJoiner(" ");
    for (int i = 0; i < indices.length; i++) {
      pairs.add(indices[i] + ":" + Cells.text(values[i]));
    }
    return pairs.toString();
  }
}
