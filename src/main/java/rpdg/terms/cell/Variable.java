package rpdg.terms.cell;

import java.io.Serializable;

/** A column, and how training found that its cells are to be read. */
public record Variable(String column, Content content, Spelling spelling) implements Serializable {

  /** What a column holds. */
  public enum Content {
    NUMBERS,
    /** Counted in days since 1970-01-01. */
    DATES,
    LEVELS,
    WORDS,
    VECTORS,
    ARRAYS,
    /** The indices and values of a LIBSVM line. */
    PAIRS
  }

  public boolean dated() {
    return content == Content.DATES;
  }

  /** Whether a cell is one number or one date. */
  public boolean valued() {
    return content == Content.NUMBERS || dated();
  }

  /** Whether a cell is many numbers. */
  public boolean multiple() {
    return content == Content.VECTORS || content == Content.ARRAYS || content == Content.PAIRS;
  }
}
