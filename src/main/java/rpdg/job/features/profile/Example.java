package rpdg.job.features.profile;

import java.io.Serializable;
import rpdg.job.input.Cells;
import rpdg.job.input.Place;
import rpdg.job.input.Words;

/** A cell to show in a message. */
public record Example(String text, Place place) implements Serializable {
  static Example of(Object cell, Place place) {
    return new Example(Cells.text(cell), place);
  }

  public String quoted() {
    return Words.quote(text);
  }
}
