package rpdg.job.input.text;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.hadoop.fs.BlockLocation;
import org.apache.hadoop.fs.Path;
import rpdg.spark.storage.Storage;
import rpdg.terms.cell.Place;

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

  /** The hosts that store the piece's middle; none if the store has no such thing. */
  List<String> hosts(Storage storage) {
    Path path = new Path(file.uri());
    long middle = (start + Math.min(end, file.length())) / 2;
    try {
      BlockLocation[] blocks = storage.fileSystem(path).getFileBlockLocations(path, middle, 1);
      // Hadoop's default, which Spark's own readers pass over too.
      return blocks.length == 0
          ? List.of()
          : Stream.of(blocks[0].getHosts()).filter(host -> !host.equals("localhost")).toList();
    } catch (IOException e) {
      // The task then runs anywhere, and meets the fault itself if that stays.
      return List.of();
    }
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
