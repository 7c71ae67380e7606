package rpdg.job.input;

import java.io.Serializable;

/**
 * The sizes past which an input is taken for a mistake.
 *
 * @param lineBytes of a line, or of a CSV record that spans lines
 * @param columns of a table
 * @param levels of one text column
 * @param features of the model, so also the greatest LIBSVM index
 */
public record Limits(int lineBytes, int columns, int levels, int classes, int features)
    implements Serializable {
  public static final Limits DEFAULT = new Limits(64 << 20, 100_000, 100_000, 1_000, 100_000_000);
}
