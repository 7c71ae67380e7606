package rpdg.job.features;

import java.io.Serializable;
import java.util.List;
import rpdg.job.input.Spelling;

/**
 * How one column becomes features.
 *
 * @param width how many
 * @param fill what stands in for a missing number or date
 * @param levels of a text column, each a feature
 * @param firstIndex the LIBSVM index of the first feature, 0 or 1
 * @param spelling how the cells are written
 */
public record Feature(
    String column,
    Kind kind,
    int width,
    double fill,
    List<String> levels,
    int firstIndex,
    Spelling spelling)
    implements Serializable {

  /** The level that stands in for a missing text. */
  public static final String MISSING_LEVEL = "(missing)";

  /** What the column holds. */
  public enum Kind {
    NUMBER,
    /** Counted in days since 1970-01-01. */
    DATE,
    TEXT,
    VECTOR,
    ARRAY,
    /** The pairs of a LIBSVM line. */
    INDEXED
  }

  static Feature single(String column, Kind kind, double fill) {
    return new Feature(column, kind, 1, fill, List.of(), 0, Spelling.PLAIN);
  }

  static Feature text(String column, List<String> levels) {
    return new Feature(column, Kind.TEXT, levels.size(), 0, levels, 0, Spelling.PLAIN);
  }

  static Feature many(String column, Kind kind, int width, int firstIndex) {
    return new Feature(column, kind, width, 0, List.of(), firstIndex, Spelling.PLAIN);
  }

  Feature spelt(Spelling own) {
    return new Feature(column, kind, width, fill, levels, firstIndex, own);
  }

  /** The name of one of this column's features. */
  String name(int at) {
    return switch (kind) {
      case NUMBER, DATE -> column;
      case TEXT -> column + "=" + levels.get(at);
      case VECTOR, ARRAY -> column + "[" + at + "]";
      case INDEXED -> Integer.toString(at + firstIndex);
    };
  }

  /** Whether the features are known by number, and may be millions. */
  boolean numbered() {
    return kind == Kind.VECTOR || kind == Kind.ARRAY || kind == Kind.INDEXED;
  }
}
