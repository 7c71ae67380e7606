package rpdg.job.features;

import java.io.Serializable;
import rpdg.terms.cell.Cells;
import rpdg.terms.cell.Place;
import rpdg.terms.cell.Words;

/** A cell to show in a message. */
record Example(String text, Place place) implements Serializable {
  static Example of(Object cell, Place place) {
    return new Example(Cells.text(cell), place);
  }

  String quoted() {
    return Words.quote(text);
  }
}
