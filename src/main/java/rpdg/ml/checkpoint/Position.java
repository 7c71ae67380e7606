package rpdg.ml.checkpoint;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How far a run has come: a fit of its path, counted from 0, and a stage of that fit. */
public record Position(int fit, int stage) implements Comparable<Position> {
  public static final Position START = new Position(0, 0);

  private static final Pattern NAME = Pattern.compile("fit-(\\d{1,9})-stage-(\\d{1,9})\\.ckpt");
  private static final Comparator<Position> ORDER =
      Comparator.comparingInt(Position::fit).thenComparingInt(Position::stage);

  static Optional<Position> ofFile(String name) {
    Matcher parts = NAME.matcher(name);
    if (!parts.matches()) {
      return Optional.empty();
    }
    Position position =
        new Position(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    return position.fileName().equals(name) ? Optional.of(position) : Optional.empty();
  }

  String fileName() {
    return String.format(Locale.ROOT, "fit-%04d-stage-%06d.ckpt", fit, stage);
  }

  @Override
  public int compareTo(Position other) {
    return ORDER.compare(this, other);
  }
}
