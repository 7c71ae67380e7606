package rpdg.job.auto;

import java.util.List;

/**
 * What a search came to.
 *
 * @param choices a loss, if it has changed that; the terms to add; and beside curves, a penalty
 * @param allowance the factor by which their error on folds is too low, as the same rows chose them
 */
public record Discovery(List<Decision> choices, double allowance) {
  public static final Discovery NOTHING = new Discovery(List.of(), 1);
}
