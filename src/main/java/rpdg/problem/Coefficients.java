package rpdg.problem;

import java.io.Serializable;
import java.util.Arrays;

/**
 * A linear model in the data's units. Columns that are not listed have coefficient 0.
 *
 * @param width the number of columns of the data
 * @param columns the listed columns, ascending
 * @param values for each output (one, or one a class), the coefficients of the listed columns
 * @param intercepts one for each output
 * @param scale Huber's scale, or the negative binomial's theta; 1 for every other loss
 */
public record Coefficients(
    int width, int[] columns, double[][] values, double[] intercepts, double scale)
    implements Serializable {

  public int outputs() {
    return intercepts.length;
  }

  public Coefficients withScale(double other) {
    return new Coefficients(width, columns, values, intercepts, other);
  }

  /** How many coefficients are not 0, the intercepts aside. */
  public long nonZero() {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).filter(v -> v != 0).count();
  }

  public double get(int output, int column) {
    int at = Arrays.binarySearch(columns, column);
    return at < 0 ? 0 : values[output][at];
  }
}
