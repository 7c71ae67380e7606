package rpdg.job.input.text;

import java.io.Serializable;
import java.util.Locale;
import rpdg.job.input.Place;

/**
 * The lines of a file that begin after byte {@code start} and no later than byte {@code end}, as in
 * Hadoop's splits. The piece at 0 has the first line too.
 */
record Piece(TextFile file, long start, long end) implements Serializable {
  private static final long LONGEST_COUNT = 1L << 30;

  static Piece whole(TextFile file) {
    return new Piece(file, 0, Long.MAX_VALUE);
  }

  boolean isLast() {
    return end == Long.MAX_VALUE;
  }

  /** The place of a line, counted from 1 within this piece. */
  Place place(long line) {
    return new LinePlace(this, line);
  }

  private record LinePlace(Piece piece, long line) implements Place {
    @Override
    public String describe() {
      String name = piece.file.name();
      if (piece.start > LONGEST_COUNT) {
        return String.format(Locale.ROOT, "%s, line %d after byte %d", name, line, piece.start);
      }
      long before = piece.start == 0 ? 0 : Lines.count(new Piece(piece.file, 0, piece.start));
      return name + ", line " + (before + line);
    }
  }
}
