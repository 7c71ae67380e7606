package rpdg.job;

import org.jspecify.annotations.Nullable;
import rpdg.ml.fit.Selection;

/**
 * How a run cross-validates.
 *
 * @param count the folds; 0 for one for each value of the column
 * @param column rows that share its value stay together
 */
public record FoldOptions(int count, @Nullable String column, Selection selection) {}
