package rpdg.job.input.text;

import java.util.Locale;
import rpdg.job.input.Place;

/**
 * The lines of a file that begin after byte {@code start} and no later than byte {@code end}, as in
 * Hadoop's splits. The piece at 0 has the first line too.
 */
record Piece(TextFile file, long start, long end) implements Place.Origin {
  private static final long LONGEST_COUNT = 1L << 30;

  static Piece whole(TextFile file) {
    return new Piece(file, 0, Long.MAX_VALUE);
  }

  boolean isLast() {
    return end == Long.MAX_VALUE;
  }

  /** The place of a line, counted from 1 within this piece. */
  Place place(long line) {
    return new Place(this, line);
  }

  @Override
  public String describe(long line) {
    if (start > LONGEST_COUNT) {
      return String.format(Locale.ROOT, "%s, line %d after byte %d", file.name(), line, start);
    }
    long before = start == 0 ? 0 : Lines.count(new Piece(file, 0, start));
    return file.name() + ", line " + (before + line);
  }
}
