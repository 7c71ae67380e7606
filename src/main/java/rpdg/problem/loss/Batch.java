package rpdg.problem.loss;

/** A few rows on their way through a sweep. One instance is reused for the whole sweep. */
public final class Batch {
  /** The most rows that a batch holds. */
  public static final int CAPACITY = 256;

  public final double[] labels = new double[CAPACITY];
  public final double[] weights = new double[CAPACITY];

  /** See {@link Family#centre}. */
  public final double[] centres = new double[CAPACITY];

  /** Output k of row r is at {@code k * CAPACITY + r}. A family overwrites it with its result. */
  public final double[] margins;

  /** See {@link Loss#valuesAndSlopes}. */
  public final double[] values = new double[CAPACITY];

  /** For a loss's own use. */
  final double[] scratch = new double[CAPACITY];

  public int count;

  /** The model's scale, for a family that has one. */
  public double scale = 1;

  public Batch(int outputs) {
    margins = new double[outputs * CAPACITY];
  }
}
