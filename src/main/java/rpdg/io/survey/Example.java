package rpdg.io.survey;

import java.io.Serializable;
import rpdg.io.Words;
import rpdg.io.table.Cells;
import rpdg.io.table.Place;

/** A cell to show in a message. */
public record Example(String text, Place place) implements Serializable {
  static Example of(Object cell, Place place) {
    return new Example(Cells.text(cell), place);
  }

  public String quoted() {
    return Words.quote(text);
  }
}
